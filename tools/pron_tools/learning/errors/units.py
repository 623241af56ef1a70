"""What an error is made in, and what it changes."""

from dataclasses import dataclass
from typing import NamedTuple

from pron_tools.pack.inventory import SILENCE

UNRELATED = -1  # in the place of a rival's number


class Sound(NamedTuple):
    phone: str
    stress: int | None  # of its syllable


@dataclass(frozen=True)
class Unit:
    """An English word or a Mandarin syllable, as it was spoken."""

    sounds: tuple[Sound, ...]
    slot: int = 0
    word: int = 0
    before: str = SILENCE  # the phone, or silence for a pause
    after: str = SILENCE
    is_weak: bool = False
    start: float = 0
    end: float = 0

    @property
    def phones(self) -> tuple[str, ...]:
        return tuple(sound.phone for sound in self.sounds)


class Change(NamedTuple):
    """What the text will ask for in a unit, and the places in that where it was not said."""

    unit: Unit
    sounds: tuple[Sound, ...]
    places: tuple[int, ...]
    rival: int
