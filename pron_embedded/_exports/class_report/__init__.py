"""`pron report`: which sounds and tones a class gets wrong."""
