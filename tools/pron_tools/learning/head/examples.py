"""The head's training examples: what the real core shows it, with the marks to give."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from pron_embedded import PronError
from pron_tools.core import features
from pron_tools.core.rescoring import Assessment, Hearing, OpenPack
from pron_tools.learning.acoustic.scenes import Scenes
from pron_tools.learning.head.constructed import TextChanger
from pron_tools.learning.labels import NATIVE_SENTENCE, Labelled, LabelledWord, native_word
from pron_tools.pack.container import Sections
from pron_tools.pack.features import decode_features
from pron_tools.pack.inputs import CONTEST_CUES
from pron_tools.pack.scoring import decode_scoring, encode_scoring

Pcm = NDArray[np.int16]
Source = Literal["rated", "changed learner", "learner's word", "native", "slow native"]
SHORTEST_WORD_ALONE_SECONDS = 0.3
WORDS_ALONE = 2  # from each sentence
CHANGED_COPIES = 2
# Of natives' constructed errors: a learner's near sound is too uncertain to change.
NEAR_SHARE = 0.5
# Of readings that are slowed, or the head would take any slow reader for a poor one.
SLOW_SHARE, SLOW_PACES, WORD_BY_WORD_SHARE = 0.3, (0.5, 0.85), 0.15


@dataclass(frozen=True)
class Example:
    """Spoken words and their phones only."""

    phone_inputs: NDArray[np.int16]
    sentence_inputs: NDArray[np.int16]
    word_lengths: NDArray[np.int64]
    phone_marks: NDArray[np.float32]
    word_marks: NDArray[np.float32]
    sentence_marks: NDArray[np.float32]
    completeness: float
    source: Source


def _phones(word: dict[str, Any]) -> list[dict[str, Any]]:
    phones = (phone for syllable in word["syllables"] for phone in syllable["phones"])
    return [phone for phone in phones if phone["start"] is not None]


def _with_stress(word: dict[str, Any], vowels: frozenset[str]) -> list[str]:
    return [
        phone["text"] + (str(syllable["stress"]["expected"]) if is_marked else "")
        for syllable in word["syllables"]
        for phone in syllable["phones"]
        for is_marked in [phone["text"] in vowels and syllable["stress"] is not None]
    ]


def _is_excused(example: Example, is_constructed: Sequence[bool]) -> bool:
    """Whether a changed word came out as natives say it, such as with its last stop unreleased."""
    cues = dict(zip(CONTEST_CUES, example.phone_inputs.T[-len(CONTEST_CUES) :], strict=True))
    is_accepted = (cues["accepted"] > 0) & (np.maximum(cues["near_odds"], cues["any_odds"]) < 0)
    ends = np.cumsum(example.word_lengths)[:-1]
    words = np.split(example.phone_marks == 0, ends), np.split(is_accepted, ends), is_constructed
    return any(
        is_changed and is_wrong.any() and accepted[is_wrong].all()
        for is_wrong, accepted, is_changed in zip(*words, strict=True)
    )


def _not_fluent(labelled: Labelled) -> Labelled:
    return replace(labelled, sentence=(*labelled.sentence[:2], np.nan, np.nan))


class ExampleMaker:
    def __init__(
        self,
        pack: Sections,
        vowels: frozenset[str],
        random: Generator,
        scenes: Scenes,
    ) -> None:
        # Refusing nothing lets the head learn from the worst readings too.
        trusting = pack | encode_scoring(replace(decode_scoring(pack), off_text_fit=0))
        unused = ("HEAD", "JUDG")
        self._pack = OpenPack({tag: part for tag, part in trusting.items() if tag not in unused})
        self._settings = decode_features(pack)
        self._rate = self._settings.sample_rate
        self._vowels = vowels
        self._random = random
        self.disturbed = partial(scenes.rerecorded, random)

    def frames(self, pcm: Pcm, pace: float = 1) -> Hearing:
        frames = features.extract(pcm, self._settings).raw
        return self._pack.hear(frames[np.arange(0, len(frames) - 0.01, pace).astype(int)])

    def _frames_perhaps_disturbed(self, pcm: Pcm, pace: float = 1) -> Hearing:
        return self.frames(self.disturbed(pcm) if self._random.random() < 0.5 else pcm, pace)

    def example(self, frames: Hearing, labelled: Labelled, source: Source) -> Iterator[Example]:
        """None where the core refuses the recording or reads the text as other words."""
        try:
            assessment = Assessment(self._pack, frames, labelled.text)
        except PronError:
            return
        result = assessment.result()
        words = [word for word in result["words"] if word["error"] != "inserted"]
        if result["status"] != "ok" or len(words) != len(labelled.words):
            return
        spoken = [
            ([phone["text"] for phone in _phones(word)], label)
            for word, label in zip(words, labelled.words, strict=True)
            if word["error"] != "omitted"
        ]
        example = Example(
            *assessment.head_inputs(),
            np.array([len(phones) for phones, _ in spoken]),
            np.concatenate([label.marks_for(phones) for phones, label in spoken], dtype=np.float32),
            np.array([label.mark for _, label in spoken], np.float32),
            np.array(labelled.sentence, np.float32),
            result["completeness"] / 100,
            source,
        )
        is_constructed = [label.is_constructed for _, label in spoken]
        if not _is_excused(example, is_constructed):
            yield example

    def of_learner(
        self, pcm: Pcm, labelled: Labelled, changer: TextChanger, copies: int
    ) -> Iterator[Example]:
        frames = self.frames(pcm)
        yield from self.example(frames, labelled, "rated")
        yield from self.example(frames, labelled.forced(), "rated")
        for _ in range(CHANGED_COPIES):
            yield from self.example(
                frames, changer.changed(self._random, labelled), "changed learner"
            )
        for copy in range(copies):
            text = labelled if copy % 2 else labelled.forced()
            yield from self.example(self.frames(self.disturbed(pcm)), text, "rated")
        if self._random.random() < SLOW_SHARE:
            slow = replace(labelled, sentence=(np.nan, labelled.sentence[1], np.nan, np.nan))
            yield from self.example(
                self.frames(pcm, self._random.uniform(*SLOW_PACES)), slow, "rated"
            )

    def _aligned(self, pcm: Pcm, text: str) -> list[dict[str, Any]]:
        """The words, if just those were said."""
        try:
            result = Assessment(self._pack, pcm, text).result()
        except PronError:
            return []
        words: list[dict[str, Any]] = result["words"]
        has_miscue = any(word["error"] in ("omitted", "inserted") for word in words)
        return words if result["status"] == "ok" and not has_miscue else []

    def _cut(self, pcm: Pcm, words: Sequence[dict[str, Any]]) -> Pcm:
        piece = pcm[round(words[0]["start"] * self._rate) : round(words[-1]["end"] * self._rate)]
        return np.pad(piece, self._random.integers(0, self._rate // 4, 2))

    def _to_stand_alone(self, words: Sequence[dict[str, Any]]) -> list[int]:
        lengths = np.array([word["end"] - word["start"] for word in words])
        long = np.flatnonzero(lengths >= SHORTEST_WORD_ALONE_SECONDS)
        return list(self._random.permutation(long)[:WORDS_ALONE])

    def _as_native(self, words: Sequence[dict[str, Any]]) -> Labelled:
        labels = (native_word(word["text"], _with_stress(word, self._vowels)) for word in words)
        return Labelled(tuple(labels), NATIVE_SENTENCE)

    def of_learners_words(
        self, pcm: Pcm, labelled: Labelled, changer: TextChanger
    ) -> Iterator[Example]:
        """Cut out to stand alone, a word deserves the mark that it had in its sentence."""
        words = self._aligned(pcm, labelled.text)
        for index in self._to_stand_alone(words) if len(words) == len(labelled.words) else ():
            piece, alone = self._cut(pcm, [words[index]]), labelled.word_alone(index)
            frames = self._frames_perhaps_disturbed(piece)
            yield from self.example(frames, alone, "learner's word")
            changed = changer.changed(self._random, alone)
            yield from self.example(frames, changed, "changed learner")

    def native_pieces(self, pcm: Pcm, text: str) -> Iterator[tuple[Pcm, Labelled]]:
        """A phrase of a learner's length, and words cut out to stand alone."""
        if words := self._aligned(pcm, text):
            length = int(self._random.integers(2, 17))
            first = self._random.integers(max(len(words) - length, 0) + 1)
            alone = ([words[index]] for index in self._to_stand_alone(words))
            for piece in (words[first : first + length], *alone):
                labelled = self._as_native(piece)
                if len(piece) > 1 and self._random.random() < WORD_BY_WORD_SHARE:
                    apart = [np.pad(self._cut(pcm, [word]), self._rate // 20) for word in piece]
                    yield np.concatenate(apart), _not_fluent(labelled)
                else:
                    yield self._cut(pcm, piece), labelled

    def of_native(self, pcm: Pcm, labelled: Labelled, changer: TextChanger) -> Iterator[Example]:
        pace = self._random.uniform(*SLOW_PACES) if self._random.random() < SLOW_SHARE else 1
        labelled = _not_fluent(labelled) if pace < 1 else labelled
        frames = self._frames_perhaps_disturbed(pcm, pace)
        is_slow = np.isnan(labelled.sentence[-1])
        yield from self.example(frames, labelled, "slow native" if is_slow else "native")
        for _ in range(CHANGED_COPIES):
            changed = changer.changed(self._random, labelled, NEAR_SHARE)
            yield from self.example(frames, changed, "native")


def vocabulary(labelled: Sequence[Labelled]) -> list[LabelledWord]:
    return [word for sentence in labelled for word in sentence.words]
