"""Choosing what the text will ask for in the place of what was said."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal, TypeVar

from numpy.random import Generator

from pron_tools.learning.errors.pinyin import PinyinText, Spelling, without_erhua
from pron_tools.learning.errors.units import UNRELATED, Change, Sound, Unit
from pron_tools.lexicon.rivals.mandarin import ERHUA
from pron_tools.lexicon.script import TextReader
from pron_tools.pack.contests import OWN, Place, Rival, Role
from pron_tools.pack.inventory import SILENCE

SyllableError = Literal["tone", "initial", "final", "near", "unrelated"]
_Item = TypeVar("_Item")

# Whether the initial and the final stay.
_KEPT_PARTS = {"final": (True, False), "initial": (False, True), "unrelated": (False, False)}
_ENDINGS = ("S", "Z", "T", "D")
_ENDING_SHARE, _ADDED_SHARE = 0.6, 0.22


class ErrorMaker:
    def __init__(self, reader: TextReader, rivals: Sequence[Rival], random: Generator) -> None:
        self._inventory, self._rivals, self._random = reader.inventory, rivals, random
        self._syllables = sorted(self._inventory.syllables.values())
        self._is_syllable = set(self._syllables).__contains__
        self._by_first: dict[str | None, list[int]] = defaultdict(list)
        self._accepted: dict[str, list[int]] = defaultdict(list)
        for number, rival in enumerate(rivals):
            if rival.role == Role.ACCEPTED and not rival.spelling and OWN not in rival.said:
                for phone in rival.phones:
                    self._accepted[phone].append(number)
            if rival.role == Role.NEAR:
                firsts = rival.phones if rival.said[:1] == (OWN,) else rival.said[:1] or [None]
                for first in firsts:
                    self._by_first[first].append(number)

    def _pick(self, items: Sequence[_Item]) -> _Item:
        return items[int(self._random.integers(len(items)))]

    def _is_writable(self, phones: Sequence[str]) -> bool:
        if not self._syllables:
            return not self._inventory.vowels.isdisjoint(phones)
        parts, is_erhua = without_erhua(phones)
        return self._is_syllable(parts) and not (is_erhua and parts == (ERHUA,))

    def _undone(self, unit: Unit, place: int, number: int, phone: str = "") -> Change | None:
        """The change by which what was said from `place` on is this rival, of `phone` or of any."""
        rival, sounds = self._rivals[number], unit.sounds
        end = place + len(rival.said)
        said = unit.phones[place:end]
        if len(said) < len(rival.said) or any(
            wanted not in (OWN, phone) for wanted, phone in zip(rival.said, said, strict=True)
        ):
            return None
        own = rival.said.index(OWN) if OWN in rival.said else None
        phone = phone or (self._pick(sorted(rival.phones)) if own is None else said[own])
        stress = sounds[min(place + (own or 0), len(sounds) - 1)].stress
        head, tail = list(sounds[:place]), list(sounds[end:])
        for side, at, becomes, needed in (
            (head, -1, rival.before_as, rival.before),
            (tail, 0, rival.after_as, rival.after),
        ):
            if becomes and needed:
                if not side or side[at].phone != becomes:
                    return None
                side[at] = side[at]._replace(phone=min(needed))
        before, after = (
            head[-1].phone if head else unit.before,
            tail[0].phone if tail else unit.after,
        )
        where = Place.NOT_FIRST if head else Place.FIRST
        where |= Place.NOT_LAST if tail else Place.LAST
        is_weak = unit.is_weak and not rival.spelling
        where |= Place.WEAK_WORD if is_weak else Place.UNSTRESSED if stress == 0 else Place.STRESSED
        changed = (*head, Sound(phone, stress), *tail)
        fits = (
            phone in rival.phones
            and not where & rival.barred
            and (rival.before is None or before in rival.before)
            and (rival.after is None or after in rival.after)
            # A doubled sound is said once, so one of the two cannot be missed.
            and (rival.said or phone not in (before, after))
            and self._is_writable([sound.phone for sound in changed])
        )
        return Change(unit, changed, (place,), number) if fits else None

    def _is_error(self, change: Change) -> bool:
        """Not if natives say the changed text that way too."""
        (place,), phones = change.places, [sound.phone for sound in change.sounds]
        others = (
            self._undone(change.unit, place, number, phones[place])
            for number in self._accepted[phones[place]]
        )
        return all([sound.phone for sound in one.sounds] != phones for one in others if one)

    def near(self, unit: Unit) -> list[Change]:
        """One change for each rival at each place where it can be tested."""
        tries = [
            (place, number)
            for place, phone in enumerate([*unit.phones, SILENCE])
            for number in (*self._by_first[phone], *self._by_first[None])
        ]
        changes = (self._undone(unit, *one) for one in tries)
        return [change for change in changes if change and self._is_error(change)]

    def unrelated(self, unit: Unit) -> Change | None:
        """Another phone of its class; in Mandarin, another initial or final, or both."""
        phones, vowels = unit.phones, self._inventory.vowels
        if self._syllables:
            kept = self._pick(list(_KEPT_PARTS.values()))
            others = self._other_syllables(unit, kept) if self._is_syllable(phones) else []
            return self._pick(others) if others else None
        place = int(self._random.integers(len(phones)))
        phone, stress = unit.sounds[place]
        if phone in vowels and (stress == 0 or unit.is_weak):
            return None
        beside = phones[max(place - 1, 0) : place + 2]
        pool = [p for p in self._inventory.phones[1:] if (p in vowels) == (phone in vowels)]
        other = Sound(self._pick([p for p in pool if p not in beside]), stress)
        sounds = (*unit.sounds[:place], other, *unit.sounds[place + 1 :])
        change = Change(unit, sounds, (place,), UNRELATED)
        return change if self._is_error(change) else None

    def miscounted(self, unit: Unit) -> Change:
        """Mostly the text gains a consonant, so the speaker has dropped one: most often an ending.
        Otherwise it loses one, and no place is at fault."""
        sounds, vowels = list(unit.sounds), self._inventory.vowels
        place = int(self._random.integers(len(sounds)))
        if (
            self._random.random() < _ADDED_SHARE
            and sounds[place].phone not in vowels
            and len(sounds) > 2
        ):
            del sounds[place]
            return Change(unit, tuple(sounds), (), UNRELATED)
        pool = [phone for phone in self._inventory.phones[1:] if phone not in vowels]
        if self._random.random() < _ENDING_SHARE:
            place, pool = len(sounds), list(_ENDINGS)
        beside = unit.phones[max(place - 1, 0) : place + 1]
        sounds.insert(place, Sound(self._pick([p for p in pool if p not in beside]), None))
        return Change(unit, tuple(sounds), (place,), UNRELATED)

    def _other_syllables(self, unit: Unit, kept: tuple[bool, bool]) -> list[Change]:
        said = unit.phones
        return [
            # An initial that the text lacks is laid at the door of the final.
            Change(unit, tuple(Sound(p, None) for p in other), places or (0,), UNRELATED)
            for other in self._syllables
            if (other[:-1] == said[:-1], other[-1] == said[-1]) == kept
            for places in [tuple(n for n, phone in enumerate(other) if phone not in said)]
        ]

    def in_syllable(self, text: PinyinText, number: int, error: SyllableError) -> Spelling | None:
        """None if that syllable of the text can have no such error."""
        if (unit := text.unit(number)) is None:
            return None
        if error == "tone":
            choices = text.wrong_tones(number)
        else:
            changes = (
                self.near(unit)
                if error == "near"
                else self._other_syllables(unit, _KEPT_PARTS[error])
            )
            right = {reading[0].name for reading in text.slots[number]}
            choices = [one for one in map(text.respelled, changes) if one.name not in right]
        return self._pick(choices) if choices else None
