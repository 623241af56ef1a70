"""Audio from files, arrays and the microphone."""
