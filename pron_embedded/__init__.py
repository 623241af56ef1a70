"""Offline pronunciation scoring for Mandarin and English."""

from pron_embedded._errors import PronError

__all__ = ["PronError"]
