"""A corpus scored against its own texts, ready to be scored against changed ones."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from pron_embedded import PronError, Result, Scorer, Word
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.layouts import read_corpus
from pron_tools.corpora.utterance import Utterance, try_each
from pron_tools.learning.measures.corpus import problem_notes
from pron_tools.statistics import sample


@dataclass(frozen=True)
class Reading:
    scorer: Scorer
    utterance: Utterance
    features: NDArray[np.int16]
    result: Result

    def against(self, text: str | Sequence[str]) -> Result:
        return self.scorer.score_features(self.features, text)


def read_aloud(scorer: Scorer, corpus: Path, limit: int | None) -> tuple[list[Reading], list[str]]:
    """Also returns notes on the recordings that could not be read."""
    readings, problems = read_utterances(scorer, sample(read_corpus(corpus), limit))
    if not readings:
        raise PronError(f"nothing in {corpus} can be scored. {' '.join(problems[:1])}")
    return readings, list(problem_notes(problems))


def read_utterances(
    scorer: Scorer, utterances: Sequence[Utterance]
) -> tuple[list[Reading], list[str]]:
    rate = scorer.info.sample_rate

    def read(utterance: Utterance) -> Reading:
        features = scorer.extract(load_audio(utterance, rate), sample_rate=rate)
        return Reading(scorer, utterance, features, scorer.score_features(features, utterance.text))

    return try_each(read, utterances, "scoring")


def text_words(result: Result) -> list[Word]:
    return [word for word in result.words if word.error != "inserted"]


def other_text(readings: Sequence[Reading], index: int, skip: int = 0) -> list[str]:
    """The words of a different text from far away in the corpus; none if there is no such text."""
    count, own = len(readings), readings[index].utterance.text
    for offset in range(count):
        other = readings[(index + (skip + 1) * count // 4 + offset) % count]
        if other.utterance.text != own:
            return [word.text for word in text_words(other.result)]
    return []
