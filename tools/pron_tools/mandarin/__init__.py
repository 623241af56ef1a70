"""What makes the `zh` pack: a teacher, the small network that learns from it, and the tones."""
