"""What a voice is to say, and how the scorer judges what it said."""

import re
from dataclasses import dataclass

import numpy as np

from pron_embedded._audio.samples import Pcm
from pron_embedded._feedback.units import Unit, language_of, units
from pron_embedded._scoring.prompt_reading import unspoken
from pron_embedded._scoring.results import Word
from pron_embedded._scoring.scorer import Scorer

RATE = 32000
_PUNCTUATION = dict(zip(".。!！?？,，、;；:：—\n", "..!!??,,,,,,,,.", strict=True))
_MARGIN_SECONDS = 0.2


@dataclass(frozen=True)
class Line:
    """A word in its usual reading, and the mark that ends its phrase: one of . ! ? , or none."""

    word: Word
    ending: str


@dataclass(frozen=True)
class Take:
    pcm: Pcm
    units: list[Unit]  # one for each of the text's
    score: float

    def spoiled(self) -> list[int]:
        """The places that make it unfit to be a model: unheard, or with a crossed tone."""
        return [
            at
            for at, unit in enumerate(self.units)
            if unit.verdict == "omitted" or "wrong tone" in unit.faults
        ]

    def blemishes(self) -> list[int]:
        return [at for at, unit in enumerate(self.units) if unit.verdict in ("bad", "medium")]

    def crosses(self) -> int:
        return sum(unit.verdict == "bad" for unit in self.units)

    def merit(self) -> tuple[int, int, float]:
        return -self.crosses(), -len(self.blemishes()), self.score


def silence(seconds: float) -> Pcm:
    return np.zeros(round(seconds * RATE), np.int16)


def padded(pcm: Pcm) -> Pcm:
    return np.concatenate([silence(_MARGIN_SECONDS), pcm, silence(_MARGIN_SECONDS)])


class Script:
    def __init__(self, scorer: Scorer, text: str) -> None:
        self.scorer, self._text = scorer, text
        words, rest, gaps = unspoken(scorer, text).words, text, []
        for word in words:
            gap, found, after = rest.partition(word.text)
            gaps.append(gap if found else "")
            rest = after if found else rest
        self.lines = []
        for word, gap in zip(words, [*gaps[1:], rest + "."], strict=True):
            marks = (_PUNCTUATION.get(one) for one in re.sub(r"\{[^}]*\}", "", gap))
            self.lines.append(Line(word, next(filter(None, marks), "")))

    def judge(self, pcm: Pcm) -> Take:
        pcm = padded(pcm)
        result = self.scorer.score(pcm, self._text, sample_rate=RATE)
        found = units(result, language_of(self.scorer.info))
        own = [unit for unit in found if unit.verdict not in ("inserted", "unscored")]
        return Take(pcm, own, result.score)
