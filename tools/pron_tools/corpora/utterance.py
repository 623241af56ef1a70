"""The one record that every corpus becomes."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Utterance:
    id: str
    audio: Path
    text: str
    speaker: str


def held_out_speakers(utterances: Iterable[Utterance], one_in: int) -> frozenset[str]:
    """The speakers to choose settings on, the same for every step of a recipe."""
    speakers = sorted({utterance.speaker for utterance in utterances})
    return frozenset(speakers[one_in // 2 :: one_in])
