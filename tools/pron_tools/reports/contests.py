"""For each kind of contest: the constructed errors that are caught, and the false alarms."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from pron_embedded import Phone, Result
from pron_tools.learning.errors import Change, ErrorMaker, SpokenText
from pron_tools.lexicon.rivals import rivals_of
from pron_tools.lexicon.script import TextReader
from pron_tools.pack.container import read_pack
from pron_tools.pack.contests import OWN, Rival, Role
from pron_tools.reports.readings import Reading, text_words
from pron_tools.reports.table import Cell, Table
from pron_tools.statistics import Percent, share

_TEXTS = 4  # changed ones, for each recording
_UNITS_A_CHANGE = 12
_LISTED = "all near sounds"


class _Outcome(NamedTuple):
    is_flagged: bool
    is_placed: bool
    is_named: bool


def _is_swap(rival: Rival) -> bool:
    """One sound for another, of the pairs that are taught."""
    return len(rival.said) == 1 and not rival.kind.startswith("other")


def _names(rival: Rival, phone: Phone) -> bool:
    said = [phone.text if name == OWN else name for name in rival.said]
    heard = " ".join(filter(None, (phone.added_before, phone.heard, phone.added_after)))
    return phone.verdict == "wrong" and phone.text in rival.phones and heard.split() == said


class NearSounds:
    def __init__(self, pack: Path) -> None:
        self._reader, self._random = TextReader(read_pack(pack)), np.random.default_rng(0)
        self._rivals, self._weak_words = rivals_of(self._reader.inventory)
        self._errors = ErrorMaker(self._reader, self._rivals, self._random)
        self._outcomes: dict[str, list[_Outcome]] = defaultdict(list)
        self._alarms: Counter[str] = Counter()
        self._units = 0

    def _phones(self, result: Result, spoken: SpokenText, slot: int) -> list[Phone]:
        number = spoken.slot_words[slot]
        syllables = text_words(result)[number].syllables
        if self._reader.inventory.syllables:
            syllables = [syllables[slot - spoken.slot_words.index(number)]]
        return [phone for syllable in syllables for phone in syllable.phones]

    def _count_alarms(self, result: Result, spoken: SpokenText) -> None:
        near = [rival for rival in self._rivals if rival.role == Role.NEAR]
        for unit in spoken.units:
            crossed = [p for p in self._phones(result, spoken, unit.slot) if p.verdict == "wrong"]
            kinds = [next((r for r in near if _names(r, phone)), None) for phone in crossed]
            self._alarms.update({rival.kind for rival in kinds if rival})
            self._alarms[_LISTED] += any(rival and _is_swap(rival) for rival in kinds)
            self._units += 1

    def _changes(self, spoken: SpokenText, wants_swaps: bool) -> Iterator[Change]:
        """Swaps are drawn as they come; of the other kinds, the least tested comes first."""
        for index in self._random.permutation(len(spoken.units)):
            changes = [
                change
                for change in self._errors.near(spoken.units[index])
                if _is_swap(self._rivals[change.rival]) == wants_swaps and not spoken.allows(change)
            ]
            changes = [changes[place] for place in self._random.permutation(len(changes))]
            if not wants_swaps:
                changes.sort(key=lambda one: len(self._outcomes[self._rivals[one.rival].kind]))
            yield from changes[:1]

    def add(self, reading: Reading) -> None:
        text, result = reading.utterance.text, reading.result
        spoken = SpokenText(self._reader, text, result.to_dict(), self._weak_words)
        self._count_alarms(result, spoken)
        for copy in range(_TEXTS):
            limit = range(len(spoken.units) // _UNITS_A_CHANGE + 1)
            changes = [c for _, c in zip(limit, self._changes(spoken, copy % 2 == 0), strict=False)]
            if changes:
                changed = reading.against(spoken.text(changes, self._rivals))
                for change in changes:
                    self._note(change, self._phones(changed, spoken, change.unit.slot))

    def _note(self, change: Change, phones: Sequence[Phone]) -> None:
        rival, own = self._rivals[change.rival], phones[change.places[0] :][:1]
        outcome = _Outcome(
            any(phone.verdict in ("wrong", None) for phone in phones),
            any(phone.verdict == "wrong" for phone in own),
            any(_names(rival, phone) for phone in own),
        )
        for kind in [rival.kind, _LISTED][: 1 + _is_swap(rival)]:
            self._outcomes[kind].append(outcome)

    def flagged(self, kinds: Sequence[str]) -> Percent:
        return share(outcome.is_flagged for kind in kinds for outcome in self._outcomes[kind])

    @property
    def swaps_flagged(self) -> Percent:
        return self.flagged([_LISTED])

    def table(self) -> Table:
        rows: list[list[Cell]] = [
            [
                kind,
                len(outcomes),
                *map(share, zip(*outcomes, strict=True)),
                Percent(100 * self._alarms[kind] / self._units),
            ]
            for kind in dict.fromkeys([_LISTED, *(rival.kind for rival in self._rivals)])
            if (outcomes := self._outcomes[kind])
        ]
        unit = "syllable" if self._reader.inventory.syllables else "word"
        return Table(
            "Near sounds, by kind of contest",
            ["kind", "errors", "flagged", "on the phone", "and named", "false alarms"],
            rows,
            [
                "The errors are constructed: the text is changed, so that what was said is a rival "
                f"of what it asks for. False alarms are unchanged {unit}s given a cross that names "
                "such a rival."
            ],
        )


def near_sounds(pack: Path, readings: Sequence[Reading]) -> NearSounds:
    found = NearSounds(pack)
    for reading in tqdm(readings, "near sounds", leave=False, disable=None):
        found.add(reading)
    return found
