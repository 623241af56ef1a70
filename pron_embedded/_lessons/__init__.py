"""Prompts, lists of recordings, and courses."""
