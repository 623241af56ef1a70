"""The core's results, measures included, for many recordings."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pron_embedded import PronError, Result, Scorer
from pron_tools.core.measures import Token
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.ratings.rated import Rated
from pron_tools.corpora.utterance import Utterance
from pron_tools.pack.measures import Floats
from pron_tools.parallel import for_each


class Measured(NamedTuple):
    rated: Rated
    result: Result


def measure(scorer: Scorer, utterance: Utterance) -> tuple[NDArray[np.int16], Result]:
    if utterance.problem:
        raise PronError(utterance.problem)
    rate = scorer.info.sample_rate
    pcm = load_audio(utterance, rate)
    return pcm, scorer.score(pcm, utterance.text, sample_rate=rate, measures=True)


def measure_rated(scorer: Scorer, recordings: Sequence[Rated]) -> tuple[list[Measured], list[str]]:
    """Also returns why the others could not be scored."""

    def attempt(rated: Rated) -> Measured | str:
        try:
            return Measured(rated, measure(scorer, rated.utterance)[1])
        except PronError as error:
            return f"{rated.utterance.id}: {error}"

    outcomes = for_each(attempt, recordings, "measuring")
    measured = [one for one in outcomes if isinstance(one, Measured)]
    problems = [one for one in outcomes if isinstance(one, str)]
    if not measured:
        raise PronError(f"no recording can be scored; {problems[0]}" if problems else "no ratings")
    return measured, problems


def problem_notes(problems: Sequence[str], shown: int = 5) -> Iterator[str]:
    yield from (f"Left out {problem}" for problem in problems[:shown])
    if len(problems) > shown:
        yield f"Left out {len(problems) - shown} more that cannot be scored."


def measure_values(measured: Sequence[Measured], names: Sequence[str]) -> Floats:
    """Sentences x names, with NaN where there is none."""
    rows = [[getattr(one.result.measures, name, None) for name in names] for one in measured]
    return np.array(rows, dtype=np.float64).reshape(len(measured), len(names))


def gop_tokens(result: Result) -> list[Token]:
    tokens = result.measures.gop_tokens if result.measures else []
    return [Token(token.phone, token.expected, token.best) for token in tokens]
