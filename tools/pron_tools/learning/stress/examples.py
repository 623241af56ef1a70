"""A corpus's words, as the core aligns them, with what is known of their stress."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pron_embedded import PronError
from pron_tools.core import features
from pron_tools.core.rescoring import Assessment, OpenPack
from pron_tools.core.stress import Span, SpokenWord, Track
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.ratings.speechocean import SentenceMarks, WordMarks
from pron_tools.corpora.utterance import Utterance
from pron_tools.learning.stress.moving import Move, any_prominence, move_stress
from pron_tools.lexicon.script import TextReader, Word
from pron_tools.pack.container import Sections
from pron_tools.pack.features import decode_features
from pron_tools.pack.inventory import Inventory
from pron_tools.pack.mlp import ONE
from pron_tools.parallel import in_batches

_GOOD_ACCURACY, _FULL_MARK = 8, 10


@dataclass(frozen=True)
class Example:
    text: str
    word: SpokenWord
    is_settled: bool  # the dictionary gives these phones one pattern, with at most one primary
    marks: WordMarks | None  # None for a native
    fits: NDArray[Any] | None = None  # of every vowel to each syllable's; 0 for other phones
    is_moved: bool = False

    @property
    def is_long(self) -> bool:
        return len(self.word.spans) > 1 and 1 in self.word.expected

    @property
    def is_said_well(self) -> bool:
        marks = self.marks
        return marks is None or (marks.accuracy >= _GOOD_ACCURACY and marks.stress == _FULL_MARK)


def _nucleus(syllable: Mapping[str, Any], inventory: Inventory) -> Any:
    phones = syllable["phones"]
    return next((phone for phone in phones if phone["text"] in inventory.vowels), phones[-1])


def _span(syllable: Mapping[str, Any], inventory: Inventory, frame_seconds: float) -> Span:
    nucleus = _nucleus(syllable, inventory)
    times = syllable["start"], nucleus["start"], nucleus["end"], syllable["end"]
    start, first, last, end = (round(time / frame_seconds) for time in times)
    return Span(start, first, last, end, inventory.phones.index(nucleus["text"]))


def _is_settled(source: Word, expected: Sequence[int]) -> bool:
    readings = [reading for reading in source.slots[0] if len(reading) == len(expected)]
    primaries = {tuple(syllable.stress == 1 for syllable in reading) for reading in readings}
    return not source.guessed and expected.count(1) <= 1 and len(primaries) == 1


class WordFinder:
    def __init__(self, pack: Sections, seed: int = 0) -> None:
        self._model = OpenPack({tag: content for tag, content in pack.items() if tag != "STRS"})
        self._reader, self.settings = TextReader(pack), decode_features(pack)
        self._random = np.random.default_rng(seed)

    def _vowel_fits(self, assessment: Assessment, result: Mapping[str, Any]) -> dict[float, Any]:
        """By the time at which each phone starts. The head's inputs hold them already."""
        inventory = self._reader.inventory
        is_vowel = np.array([phone in inventory.vowels for phone in inventory.phones])
        fits = (
            assessment.head_inputs()[0][:, 1 : 3 * len(is_vowel) : 3] * is_vowel / np.float32(ONE)
        )
        syllables = (syllable for word in result["words"] for syllable in word["syllables"])
        starts = [p["start"] for one in syllables for p in one["phones"] if p["start"] is not None]
        return dict(zip(starts, fits, strict=True))

    def examples(
        self, pcm: NDArray[np.int16], text: str, marks: SentenceMarks | None = None
    ) -> Iterator[Example]:
        """The spoken words. A recording that the core refuses gives none."""
        inventory, frames = self._reader.inventory, features.extract(pcm, self.settings)
        frame_seconds = self.settings.frame_samples / self.settings.sample_rate
        result = (assessment := Assessment(self._model, frames.raw, text)).result()
        words = [word for word in result["words"] if word["error"] != "inserted"]
        rated = marks.words if marks else [None] * len(words)
        if result["status"] != "ok" or len(rated) != len(words):
            return
        track = Track(frames.level_db_q8, frames.pitch_st_q8, frames.voicing_q8)
        fits = self._vowel_fits(assessment, result)
        for word, source, mark in zip(words, self._reader.read(text), rated, strict=True):
            syllables = word["syllables"]
            expected: list[Any] = [(each["stress"] or {}).get("expected") for each in syllables]
            if word["start"] is not None and len(source.slots) == 1 and None not in expected:
                spans = [_span(each, inventory, frame_seconds) for each in syllables]
                spoken = SpokenWord(track, spans, expected, word["score"], result["accuracy"])
                own = np.array([fits[_nucleus(each, inventory)["start"]] for each in syllables])
                yield Example(word["text"], spoken, _is_settled(source, expected), mark, own)

    def moved(
        self, pcm: NDArray[np.int16], text: str, spoken: Sequence[Example], chosen: Sequence[int]
    ) -> Iterator[Example]:
        """The `chosen` of the `spoken` words, aligned again with their stress elsewhere."""
        rate, moves, patterns = self.settings.sample_rate, [], []
        frame_seconds = self.settings.frame_samples / rate
        for word in (spoken[place].word for place in chosen):
            pattern, source = list(word.expected), word.expected.index(1)
            target = self._random.choice([n for n in range(len(pattern)) if n != source])
            pattern[source], pattern[target] = pattern[target], 1
            first, second = (
                (span.nucleus_start * frame_seconds, span.nucleus_end * frame_seconds)
                for span in (word.spans[source], word.spans[target])
            )
            moves.append(Move(first, second, any_prominence(self._random)))
            patterns.append(pattern)
        again = list(self.examples(move_stress(pcm, rate, moves), text)) if moves else []
        if [one.text for one in again] == [one.text for one in spoken]:
            for one, pattern in zip(map(again.__getitem__, chosen), patterns, strict=True):
                if len(one.word.spans) == len(pattern):
                    yield replace(one, word=replace(one.word, expected=pattern), is_moved=True)


def _examples_of(
    pack: Sections,
    marks: Mapping[str, SentenceMarks],
    moved_share: float,
    seed: int,
    utterances: Sequence[Utterance],
) -> Iterator[Example]:
    finder, random = WordFinder(pack, seed), np.random.default_rng([seed, 1])
    for utterance in utterances:
        try:
            pcm = load_audio(utterance, finder.settings.sample_rate)
            spoken = list(finder.examples(pcm, utterance.text, marks.get(utterance.id)))
            yield from spoken
            chosen = [
                place
                for place, one in enumerate(spoken)
                if one.is_long and one.is_settled and not marks and random.random() < moved_share
            ]
            yield from finder.moved(pcm, utterance.text, spoken, chosen)
        except PronError:
            continue


def examples_of(
    pack: Sections,
    utterances: Sequence[Utterance],
    marks: Mapping[str, SentenceMarks],
    moved_share: float = 0,
) -> list[Example]:
    """`moved_share` of natives' longer words come a second time, with their stress moved."""
    return in_batches(partial(_examples_of, pack, marks, moved_share), utterances, "word stress")
