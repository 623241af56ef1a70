"""Recordings against their own texts and changed ones, with what is known of each phone."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from pron_embedded import PronError
from pron_tools.core import features
from pron_tools.core.rescoring import Assessment, Hearing, OpenPack
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.ratings.speechocean import SentenceMarks
from pron_tools.corpora.utterance import Utterance
from pron_tools.learning.acoustic.scenes import Scenes
from pron_tools.learning.acoustic.voices import in_another_voice
from pron_tools.learning.errors import UNRELATED, Change, ErrorMaker, SpokenText, Unit
from pron_tools.learning.labels import from_experts
from pron_tools.lexicon.script import TextReader
from pron_tools.pack.container import Sections
from pron_tools.pack.contests import Contests
from pron_tools.pack.features import decode_features

Group = Literal["sentences", "words", "learners"]
_PERFECT, _POOR_WORD, _POOR_PHONE = 10, 6, 0.5
_SHORTEST_WORD_ALONE_SECONDS = 0.4
_MOST_SLOTS_OF_A_WORD = 2
_UNRELATED_SHARE = 0.2
# The shares of a text's units that are changed: mostly a slip or two, sometimes a beginner's many.
_DENSITIES, _DENSITY_CHANCES = (0.12, 0.5), (0.85, 0.15)


class Source(NamedTuple):
    group: Group
    speaker: str
    is_held_out: bool
    is_disturbed: bool
    is_revoiced: bool = False


@dataclass(frozen=True)
class Trial:
    """Every phone was said well, but in the slots that are `changed` or `rated`. The second gives
    the places of the phones that raters marked down, if any are known; guessed words have none."""

    source: Source
    frames: Hearing
    text: str
    changed: Mapping[int, Change] = field(default_factory=dict)
    rated: Mapping[int, tuple[int, ...]] = field(default_factory=dict)


def _guessed_slots(spoken: SpokenText) -> dict[int, tuple[int, ...]]:
    words = enumerate(spoken.slot_words)
    return {slot: () for slot, word in words if spoken.words[word]["guessed"]}


def _rated_slots(spoken: SpokenText, marks: SentenceMarks) -> dict[int, tuple[int, ...]]:
    rated: dict[int, tuple[int, ...]] = {
        slot: ()
        for slot, word in enumerate(spoken.slot_words)
        if marks.words[word].accuracy < _PERFECT
    }
    labels = from_experts(marks).words
    for unit in spoken.units:
        if marks.words[unit.word].accuracy <= _POOR_WORD:
            phone_marks = labels[unit.word].marks_for(unit.phones)
            rated[unit.slot] = tuple(n for n, mark in enumerate(phone_marks) if mark <= _POOR_PHONE)
    return rated


class TrialMaker:
    def __init__(
        self, pack: Sections, contests: Contests, random: Generator, scenes: Scenes
    ) -> None:
        self._pack, self._reader = OpenPack(pack), TextReader(pack)
        self._settings = replace(decode_features(pack), pitch_cues=False)  # the core adds those
        self._contests, self._random = contests, random
        self._errors = ErrorMaker(self._reader, contests.rivals, random)
        self._scenes = scenes
        self._made: Counter[tuple[Group, int]] = Counter()

    def _listen(self, pcm: NDArray[np.int16], text: str) -> tuple[Any, SpokenText]:
        frames = self._pack.hear(features.extract(pcm, self._settings).raw)
        result = Assessment(self._pack, frames, text).result()
        return frames, SpokenText(self._reader, text, result, self._contests.weak_words)

    def _change(self, spoken: SpokenText, unit: Unit, group: Group) -> Change | None:
        """The rivals that have been tested least come first."""
        if self._random.random() < _UNRELATED_SHARE:
            change = self._errors.unrelated(unit)
        elif changes := self._errors.near(unit):
            chances = np.array([1 / (10 + self._made[group, one.rival]) for one in changes])
            change = changes[self._random.choice(len(changes), p=chances / chances.sum())]
        else:
            return None
        if change is None or spoken.allows(change):
            return None
        self._made[group, change.rival] += change.rival != UNRELATED
        return change

    def _changed(self, trial: Trial, spoken: SpokenText, copies: int) -> Iterator[Trial]:
        units = [unit for unit in spoken.units if unit.slot not in trial.rated]
        for density in self._random.choice(_DENSITIES, copies, p=_DENSITY_CHANCES):
            chosen = self._random.permutation(len(units))[: int(density * len(units)) + 1]
            tried = (self._change(spoken, units[index], trial.source.group) for index in chosen)
            if changes := [change for change in tried if change]:
                text = spoken.text(changes, self._contests.rivals)
                by_slot = {change.unit.slot: change for change in changes}
                yield Trial(trial.source, trial.frames, text, by_slot, trial.rated)

    def _words_alone(
        self, pcm: NDArray[np.int16], spoken: SpokenText
    ) -> Iterator[tuple[NDArray[np.int16], str]]:
        """A word that is long and ends at a pause is nearly as it would be said by itself."""
        rate = self._settings.sample_rate
        for unit in spoken.units:
            if unit.end - unit.start >= _SHORTEST_WORD_ALONE_SECONDS and unit.after == "sil":
                piece = pcm[round(unit.start * rate) : round((unit.end + 0.05) * rate)]
                yield np.pad(piece, rate // 5), spoken.words[unit.word]["text"]

    def trials(
        self, utterance: Utterance, source: Source, copies: int, marks: SentenceMarks | None = None
    ) -> Iterator[Trial]:
        """None of a recording that the core cannot read, or refuses."""
        try:
            pcm = load_audio(utterance, self._settings.sample_rate)
            if source.is_revoiced:
                pcm = in_another_voice(self._random, pcm, self._settings.sample_rate)
            pcm = self._scenes.rerecorded(self._random, pcm) if source.is_disturbed else pcm
            frames, spoken = self._listen(pcm, utterance.text)
            if not spoken.units or (marks and len(marks.words) != len(spoken.words)):
                return
            if source.group == "sentences" and len(spoken.slot_words) <= _MOST_SLOTS_OF_A_WORD:
                source = source._replace(group="words")
            rated = _guessed_slots(spoken) | (_rated_slots(spoken, marks) if marks else {})
            trial = Trial(source, frames, utterance.text, {}, rated)
            yield trial
            yield from self._changed(trial, spoken, copies)
            if source.group == "sentences" and not self._reader.inventory.syllables:
                for piece, word in self._words_alone(pcm, spoken):
                    frames, alone = self._listen(piece, word)
                    yield (trial := Trial(source._replace(group="words"), frames, word))
                    yield from self._changed(trial, alone, 2)
        except PronError:
            return
