"""The recipe step that sets a Mandarin pack's scale and thresholds from constructed labels."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.random import Generator

from pron_embedded import PronError
from pron_tools.core.scorer import scorer_of
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.ratings.rated import Rated
from pron_tools.corpora.utterance import Corpus, Utterance
from pron_tools.learning.errors import ErrorMaker, PinyinText, SyllableError
from pron_tools.learning.tuning.tune import tune
from pron_tools.lexicon import TextReader
from pron_tools.pack.container import Sections
from pron_tools.pack.scoring import Scoring, decode_scoring, encode_scoring
from pron_tools.statistics import sample

# The constructed rating of a syllable with each error; one without has 100.
_RATINGS: dict[SyllableError, float] = {"tone": 55, "initial": 45, "final": 45, "unrelated": 30}
# Constructed ratings count every syllable alike, so they say nothing about the duration weights.
_KEPT = (
    "p_sound",
    "p_tone",
    "gain",
    "offset",
    "rank_gain",
    "rank_offset",
    "sound_centre",
    "tone_centre",
)
_PROBE_WIDTH = 8.0  # so wide that no score saturates, and margins can be read back


def constructed_ratings(
    reader: TextReader, utterance: Utterance, random: Generator
) -> Iterator[Rated]:
    """The recording against its own text, and against one with some syllables changed."""
    script, changes, lost = PinyinText(reader, utterance.text), {}, 0.0
    count, errors = len(script.slots), ErrorMaker(reader, (), random)
    for number in random.permutation(count)[: random.integers(1, count // 2 + 2)].tolist():
        change = list(_RATINGS)[random.choice(len(_RATINGS), p=[0.4, 0.2, 0.2, 0.2])]
        if spelling := errors.in_syllable(script, number, change):
            changes[number] = spelling
            lost += 100 - _RATINGS[change]
    yield Rated(utterance, 100)
    if changes:
        changed = replace(utterance, id=f"{utterance.id}-changed", text=script.text(changes))
        yield Rated(changed, 100 - lost / count)


def _margins(pack: Sections, utterances: Sequence[Utterance]) -> tuple[list[float], list[float]]:
    """How far natives' syllables, and their tones, lead the best rival."""
    wide = replace(decode_scoring(pack), sound_centre=0, tone_centre=0)
    wide = replace(wide, sound_width=_PROBE_WIDTH, tone_width=_PROBE_WIDTH)
    scorer = scorer_of(pack | encode_scoring(wide))

    def margin(score: float) -> float:
        score = min(max(score, 0.1), 99.9)
        return _PROBE_WIDTH * math.log(score / (100 - score))

    results = (scorer.score(load_audio(one), one.text, sample_rate=16000) for one in utterances)
    words = [word for result in results if result.status == "ok" for word in result.words]
    spoken = [one for word in words for one in word.syllables if one.start is not None]
    tones = [one.tone.score for one in spoken if one.tone and one.tone.score is not None]
    return [margin(one.score) for one in spoken], list(map(margin, tones))


def _with_centres(
    pack: Sections, groups: Sequence[Sequence[Utterance]], sound_share: float, tone_share: float
) -> Scoring:
    """A score of 50, where flags begin, goes where that share of natives' syllables fall below;
    each corpus counts the same. The best sound or tone always scores above it."""
    scoring = replace(decode_scoring(pack), sound_flag_below=50, tone_flag_below=50)
    margins = zip(*(_margins(pack, group) for group in groups), strict=True)
    for name, share, by_corpus in zip(
        ("sound_centre", "tone_centre"), (sound_share, tone_share), margins, strict=True
    ):
        if values := [value for one in by_corpus for value in one]:
            weights = np.array([1 / len(one) for one in by_corpus for _ in one])
            order = np.argsort(values)
            place = np.searchsorted(np.cumsum(weights[order]), share * weights.sum())
            scoring = replace(scoring, **{name: min(values[order[place]], -0.5)})
    return scoring


def fit(
    pack: Sections,
    corpora: Sequence[Corpus],
    folder: Path,
    *,
    recordings: int = 250,
    sounds_flagged: float = 0.025,
    tones_flagged: float = 0.035,
) -> Sections:
    """Uses the held-out voices if there are any, since voices that the models have heard score
    too well. `recordings` is the most to take from each corpus. The shares flagged are for a
    pack without a judge, which sets its own."""
    if not (0 < sounds_flagged < 1 and 0 < tones_flagged < 1):
        raise PronError("the shares of natives' sounds and tones to flag lie between 0 and 1")
    voices = [corpus.held_out for corpus in corpora if corpus.held_out]
    groups = [sample(group, recordings) for group in voices or [one.train for one in corpora]]
    if "JUDG" not in pack:
        pack = pack | encode_scoring(_with_centres(pack, groups, sounds_flagged, tones_flagged))
    reader, random = TextReader(pack), np.random.default_rng(0)
    ratings = [
        rated
        for group in groups
        for utterance in group
        for rated in constructed_ratings(reader, utterance, random)
    ]
    # Constructed ratings are all or nothing, and would make a judge's curves into steps.
    kept = (*_KEPT, "sound_width", "tone_width") if "JUDG" in pack else _KEPT
    return tune(pack, ratings, ("default", "rank"), hold_out=0, keep=kept).sections
