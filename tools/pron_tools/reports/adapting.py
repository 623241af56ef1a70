"""A pack before and after adapting, on the recordings that were held out."""

import math
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pron_tools.core.scorer import ReplayingScorer
from pron_tools.corpora.utterance import Utterance
from pron_tools.learning.errors import ErrorMaker
from pron_tools.learning.judge.moving import FALSE_ALARM_COST
from pron_tools.lexicon import TextReader
from pron_tools.lexicon.rivals import has_rivals
from pron_tools.pack.container import Sections, write_pack
from pron_tools.reports.contests import near_sounds
from pron_tools.reports.english import swap_is_flagged
from pron_tools.reports.readings import read_utterances, text_words
from pron_tools.reports.table import Cell, Table
from pron_tools.reports.verdicts import blamed, tones_caught
from pron_tools.statistics import Percent, share


class Figures(NamedTuple):
    first: Percent
    blamed: Percent
    words_caught: Percent  # in a language whose near sounds are not listed
    sounds_caught: Percent
    tones_caught: Percent

    @property
    def cost(self) -> float:
        caught = [one for one in self[2:] if not math.isnan(one)]
        return FALSE_ALARM_COST * self.blamed - sum(caught) / max(len(caught), 1)

    def fault_beside(self, before: "Figures") -> str | None:
        if self.first < before.first:
            return "the right sound ranks first less often"
        if self.cost > before.cost:
            return "its false alarms and missed errors cost more"
        return None


def measure(pack: Sections, utterances: Sequence[Utterance]) -> Figures:
    reader, random = TextReader(pack), np.random.default_rng(0)
    is_tonal, errors = bool(reader.inventory.syllables), ErrorMaker(reader, (), random)
    with tempfile.TemporaryDirectory() as folder:
        write_pack(path := Path(folder, "pack.pron"), pack)
        readings, _ = read_utterances(ReplayingScorer(path), utterances)
        near = near_sounds(path, readings).swaps_flagged if has_rivals(reader.inventory) else None
    words = (word for one in readings for word in text_words(one.result))
    syllables = [syllable for word in words for syllable in word.syllables]
    ranks = [one.rank for one in syllables if is_tonal] or [
        phone.rank for one in syllables for phone in one.phones
    ]
    tones = (tones_caught(reader, errors, one, random) for one in readings if is_tonal)
    return Figures(
        share(rank == 1 for rank in ranks),
        share(flag for one in readings for flag in blamed(one.result, is_tonal)),
        share(() if near is not None else swap_is_flagged(readings)),
        Percent(math.nan) if near is None else near,
        share(flag for own in tones for flag in own),
    )


def table(before: Figures, after: Figures, is_tonal: bool, notes: Sequence[str]) -> Table:
    names = (
        f"the right {'syllable' if is_tonal else 'sound'} ranks first",
        f"false alarms: a right {'syllable' if is_tonal else 'word'} is blamed",
        "errors caught: another word",
        "errors caught: a near sound",
        "errors caught: a wrong tone",
    )
    rows: list[list[Cell]] = [
        list(row) for row in zip(names, before, after, strict=True) if not math.isnan(row[1])
    ]
    notes = [*notes, "The errors are constructed, by changing the texts."]
    return Table("On the recordings held out", ["measure", "before", "after"], rows, notes)
