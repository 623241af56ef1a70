"""The recipe step that gives a pack its rivals, and calibrates their contests."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pron_embedded import PronError
from pron_tools.corpora.ratings.speechocean import SentenceMarks, find_scores, read_marks
from pron_tools.corpora.synthesized import common_words, short_sentences, synthesized
from pron_tools.corpora.utterance import Corpus, Utterance
from pron_tools.learning.acoustic.scenes import Scenes
from pron_tools.learning.contests import calibration
from pron_tools.learning.contests.outcomes import hold_trials, without_mergers
from pron_tools.learning.contests.tones import fit_tones
from pron_tools.learning.contests.trials import Group, Source, Trial, TrialMaker
from pron_tools.learning.disturbance import scenes_for
from pron_tools.lexicon.rivals import rivals_of
from pron_tools.lexicon.rivals.mandarin import MERGED_BY_SOME
from pron_tools.pack.container import Sections
from pron_tools.pack.contests import NEVER_FORGIVEN, Contests, encode_contests
from pron_tools.pack.features import decode_features
from pron_tools.pack.inventory import decode_inventory
from pron_tools.pack.scoring import decode_scoring, encode_scoring
from pron_tools.parallel import in_batches
from pron_tools.statistics import sample

_DISTURBED_SHARE = 0.5  # of the recordings that the acoustic model has heard
_ACCENT_HEARINGS = 3  # of each text: as said, in another voice, and in a third, disturbed
_BATCH = 150  # recordings, among which the rivals are tested evenly


class _Plan(NamedTuple):
    utterance: Utterance
    source: Source
    copies: int
    ratings: SentenceMarks | None = None


def _hearings(
    corpus: Corpus, group: Group, recordings: int, random: np.random.Generator
) -> Iterator[tuple[Utterance, Source]]:
    for one in sample(corpus.held_out, recordings):
        yield one, Source(group, one.speaker, is_held_out=True, is_disturbed=False)
    for one in sample(corpus.held_out, recordings // 2 + 1):
        yield one, Source(group, one.speaker, is_held_out=True, is_disturbed=True)
    for one in sample(corpus.train, recordings):
        is_disturbed = random.random() < _DISTURBED_SHARE
        yield one, Source(group, one.speaker, is_held_out=False, is_disturbed=is_disturbed)
    # One voice says nothing of how voices differ, so it also stands in for others.
    if len({one.speaker for one in corpus.held_out}) == 1:
        for one in sample(corpus.held_out, recordings // 2):
            yield (
                one,
                Source(group, one.speaker, is_held_out=True, is_disturbed=False, is_revoiced=True),
            )


def _plans(corpora: Sequence[Corpus], recordings: int, copies: int) -> Iterator[_Plan]:
    random = np.random.default_rng(0)
    for corpus in corpora:
        marks = read_marks(corpus.path) if find_scores(corpus.path) else {}
        group: Group = "learners" if marks else "sentences"
        count = min(copies, 1) if marks else copies
        for utterance, source in _hearings(corpus, group, recordings, random):
            if not marks or utterance.id in marks:
                yield _Plan(utterance, source, count, marks.get(utterance.id))


def _in_accents(corpus: Corpus, voices: Sequence[str], count: int) -> list[Utterance]:
    texts = (short_sentences(corpus.train), common_words(corpus.train))
    return [one for own in texts for one in synthesized(voices, own, count)]


def _accent_plans(said: Sequence[Utterance]) -> Iterator[_Plan]:
    """They teach what is right too. None is held out, so only real voices set the lines."""
    for one, hearing in product(said, range(_ACCENT_HEARINGS)):
        source = Source(
            "sentences",
            one.speaker,
            is_held_out=False,
            is_disturbed=hearing == 2,
            is_revoiced=hearing > 0,
        )
        yield _Plan(one, source, copies=1)


def _trials(
    pack: Sections, contests: Contests, plans: Sequence[_Plan], scenes: Scenes
) -> list[Trial]:
    def make(number: int, batch: Sequence[_Plan]) -> list[Trial]:
        maker = TrialMaker(pack, contests, np.random.default_rng(number), scenes)
        return [trial for plan in batch for trial in maker.trials(*plan)]

    return in_batches(make, plans, "trials", _BATCH)


def fit(
    pack: Sections,
    corpora: Sequence[Corpus],
    folder: Path | None = None,
    *,
    recordings: int = 600,
    changed_copies: int = 3,
    sounds_flagged: float = 0.02,
    tones_flagged: float = 0.02,
    words_flagged: float = 0.04,
    learners_flagged: float = 0.08,
    forgiven_from: float = NEVER_FORGIVEN,
    among_talkers: bool = False,
    accents: tuple[str, ...] = (),
    accent_texts: int = 180,
) -> Sections:
    """Takes up to so many `recordings` from the held-out voices of each corpus, and as many from
    the others. The shares flagged are of held-out natives' words (in Mandarin, syllables) and
    tones, of words said alone, and of learners' words that raters found perfect. A word that
    the head scores `forgiven_from` or more gets only a doubt. With `among_talkers`, some trials
    are in a room with other people's talk. `accents` are Piper voices of natives who sound unlike
    the corpora. Each says `accent_texts` of the first corpus's sentences, and as many words."""
    if not all(0 < s < 1 for s in (sounds_flagged, tones_flagged, words_flagged, learners_flagged)):
        raise PronError("the shares to flag lie between 0 and 1")
    if min(recordings, changed_copies, accent_texts) < 1:
        raise PronError("the contests need 1 or more recordings, changed_copies and accent_texts")
    inventory = decode_inventory(pack)
    if accents and inventory.syllables:
        raise PronError("the contests take accents for English only")
    rivals, weak_words = rivals_of(inventory)
    contests = Contests(rivals, np.tile([1.0, 0.0], (len(rivals), 1)), weak_words)
    bare = {tag: part for tag, part in pack.items() if tag not in ("CONT", "HEAD", "STRS")}
    accented = _in_accents(corpora[0], accents, accent_texts)
    plans = [*_plans(corpora, recordings, changed_copies), *_accent_plans(accented)]
    scenes = scenes_for(corpora[0].train, decode_features(pack).sample_rate, among_talkers)
    trials = _trials(bare, contests, plans, scenes)

    # The referee reads the rivals' calibrated odds, so the trials are held again once they are.
    natives = [trial for trial in trials if trial.source.group != "learners"]
    outcomes = hold_trials(bare | encode_contests(contests, inventory), natives)
    weights = calibration.fit_rivals(without_mergers(outcomes, rivals, MERGED_BY_SOME), rivals)
    contests = replace(contests, weights=weights)
    outcomes = hold_trials(bare | encode_contests(contests, inventory), trials)
    distinct = without_mergers(outcomes, rivals, MERGED_BY_SOME)
    flagged = {"sentences": sounds_flagged, "words": words_flagged, "learners": learners_flagged}
    panel, lines = calibration.fit_referee(distinct, rivals, flagged)
    referee, odds = panel.joined(), panel.unbiased_odds(outcomes)
    contests = replace(contests, referee=referee, sound_lines=lines, forgiven_from=forgiven_from)
    for group, units in calibration.right_units(outcomes, odds).items():
        share = np.mean(units >= lines[0].wrong)
        print(
            f"contests: {share:.1%} of {len(units)} right units flagged in {group}", file=sys.stderr
        )
    if len(outcomes.tones):
        tones, tone_lines = fit_tones(outcomes, tones_flagged)
        contests = replace(contests, tones=tones, tone_lines=tone_lines)

    # A margin is now a distance from the line, in log odds.
    centres = dict.fromkeys(("sound_centre", "phone_centre", "tone_centre"), 0.0)
    widths = dict.fromkeys(("sound_width", "phone_width", "tone_width"), 0.8)
    scoring = replace(decode_scoring(pack), **centres, **widths)
    return encode_contests(contests, inventory) | encode_scoring(scoring)
