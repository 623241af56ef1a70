"""Offline pronunciation scoring for Mandarin and English."""

from pron_embedded._core.errors import PronError
from pron_embedded._scoring.readings import TextSyllable, TextWord
from pron_embedded._scoring.results import (
    Intonation,
    Measures,
    ModelInfo,
    NormalisedGop,
    PassageSummary,
    Phone,
    Phrase,
    Progress,
    Result,
    Sentence,
    SessionSummary,
    Stress,
    Syllable,
    Tone,
    Word,
)
from pron_embedded._scoring.scorer import Scorer
from pron_embedded._scoring.session import Session
from pron_embedded._scoring.stream import Passage, Stream

__all__ = [
    "Intonation",
    "Measures",
    "ModelInfo",
    "NormalisedGop",
    "Passage",
    "PassageSummary",
    "Phone",
    "Phrase",
    "Progress",
    "PronError",
    "Result",
    "Scorer",
    "Sentence",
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


def __getattr__(name: str) -> str:
    if name != "__version__":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from importlib import metadata  # slow to import, and seldom needed

    return metadata.version("pron-embedded")
