"""The core's crosses and doubts, gathered in one form and not yet put into words."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from pron_embedded._scoring.results import Phone, Syllable, Word

DROPPED = "sil"  # heard in the place of a sound that was not said
_ENDINGS = ("S", "Z", "T", "D")


@dataclass(frozen=True)
class Fault:
    kind: Literal["tone", "sound", "added", "stress"]
    expected: str  # a tone's digit, a phone, or the kind of stress error
    heard: str | None  # None where nothing can be named
    is_sure: bool  # a cross, and not a doubt
    stress: int | None = None  # of the syllable, which decides how a vowel is written
    is_ending: bool = False

    @property
    def topics(self) -> tuple[str, ...]:
        """What a drill for it should cover, the most important first."""
        if self.kind in ("added", "stress"):
            return ("ending",) if self.is_ending else (self.kind,)
        if self.is_ending and self.heard == DROPPED:
            return ("ending",)
        return (self.expected, self.heard) if self.heard else (self.expected,)


def phone_faults(phone: Phone, syllable: Syllable, is_last: bool = False) -> Iterator[Fault]:
    if (verdict := phone.verdict) not in ("wrong", "doubtful"):
        return
    stress = syllable.stress.expected if syllable.stress else None
    if added := phone.added_before or phone.added_after:
        is_ending = is_last and not phone.added_before and added.split()[-1] in _ENDINGS
        yield Fault("added", phone.text, added, verdict == "wrong", 0, is_ending)
    if phone.heard != phone.text or not added:
        heard = None if phone.heard == phone.text else phone.heard or DROPPED
        is_ending = is_last and phone.text in _ENDINGS
        yield Fault("sound", phone.text, heard, verdict == "wrong", stress, is_ending)


def tone_fault(syllable: Syllable) -> Fault | None:
    tone = syllable.tone
    if tone is None or tone.expected is None or tone.verdict not in ("wrong", "doubtful"):
        return None
    heard = None if tone.heard in (None, tone.expected) else str(tone.heard)
    return Fault("tone", str(tone.expected), heard, tone.verdict == "wrong")


def syllable_faults(syllable: Syllable, is_last: bool = False) -> Iterator[Fault]:
    if syllable.start is None:
        return
    if fault := tone_fault(syllable):
        yield fault
    for phone in syllable.phones:
        yield from phone_faults(phone, syllable, is_last and phone is syllable.phones[-1])


def word_faults(word: Word) -> Iterator[Fault]:
    for syllable in word.syllables:
        yield from syllable_faults(syllable, syllable is word.syllables[-1])
    if word.stress_error:
        yield Fault("stress", word.stress_error, None, True)
