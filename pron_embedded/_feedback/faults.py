"""A cross or a doubt, not yet put into words."""

from dataclasses import dataclass
from typing import Literal

DROPPED = "sil"  # heard in the place of a sound that was not said


@dataclass(frozen=True)
class Fault:
    kind: Literal["tone", "sound", "added", "stress"]
    expected: str  # a tone's digit, a phone, or the kind of stress error
    heard: str | None  # None where nothing can be named
    is_sure: bool  # a cross, and not a doubt
    topics: tuple[str, ...]  # what a drill for it should cover, the most important first
