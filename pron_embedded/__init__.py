"""Offline pronunciation scoring for Mandarin and English."""

from pron_embedded._core.errors import PronError
from pron_embedded._scoring.readings import TextSyllable, TextWord
from pron_embedded._scoring.results import (
    Measures,
    ModelInfo,
    NormalisedGop,
    Phone,
    Progress,
    Result,
    SessionSummary,
    Stress,
    Syllable,
    Tone,
    Word,
)
from pron_embedded._scoring.scorer import Scorer
from pron_embedded._scoring.session import Session
from pron_embedded._scoring.stream import Stream

__version__ = "0.1.0"

__all__ = [
    "Measures",
    "ModelInfo",
    "NormalisedGop",
    "Phone",
    "Progress",
    "PronError",
    "Result",
    "Scorer",
    "Session",
    "SessionSummary",
    "Stream",
    "Stress",
    "Syllable",
    "TextSyllable",
    "TextWord",
    "Tone",
    "Word",
]
