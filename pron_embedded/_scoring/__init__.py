"""Scorers, streams, sessions and results."""
