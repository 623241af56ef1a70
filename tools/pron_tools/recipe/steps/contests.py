"""The recipe step that gives a pack its rivals, and weighs the evidence for each."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from pron_embedded import PronError
from pron_tools.corpora.utterance import Corpus
from pron_tools.learning.contests.calibration import fit_rivals
from pron_tools.learning.contests.outcomes import hold_trials, without_mergers
from pron_tools.learning.contests.plans import accent_plans, plans_for
from pron_tools.learning.disturbance import scenes_for
from pron_tools.lexicon.rivals import rivals_of
from pron_tools.lexicon.rivals.mandarin import MERGED_BY_SOME
from pron_tools.pack.container import Sections
from pron_tools.pack.contests import Contests, encode_contests
from pron_tools.pack.features import decode_features
from pron_tools.pack.inventory import decode_inventory


def fit(
    pack: Sections,
    corpora: Sequence[Corpus],
    folder: Path | None = None,
    *,
    recordings: int = 300,
    changed_copies: int = 4,
    among_talkers: bool = False,
    accents: tuple[str, ...] = (),
    accent_texts: int = 180,
) -> Sections:
    """Takes up to so many `recordings` from the held-out natives of each corpus as they are, and
    about as many altered. With `among_talkers`, some are in a room with other people's talk.
    `accents` are Piper voices of natives who sound unlike the corpora. Each says `accent_texts` of
    the first corpus's sentences, and as many words."""
    if min(recordings, changed_copies, accent_texts) < 1:
        raise PronError("the contests need 1 or more recordings, changed_copies and accent_texts")
    inventory = decode_inventory(pack)
    if accents and inventory.syllables:
        raise PronError("the contests take accents for English only")
    rivals, weak_words = rivals_of(inventory)
    contests = Contests(rivals, np.tile([1.0, 0.0], (len(rivals), 1)), weak_words)
    bare = {tag: part for tag, part in pack.items() if tag not in ("JUDG", "HEAD", "STRS", "TONE")}
    plans = [one for one in plans_for(corpora, recordings, changed_copies) if not one.ratings]
    plans += accent_plans(corpora[0], accents, accent_texts)
    scenes = scenes_for(corpora[0].train, decode_features(pack).sample_rate, among_talkers)
    outcomes = hold_trials(bare | encode_contests(contests, inventory), plans, scenes)
    weights = fit_rivals(without_mergers(outcomes, rivals, MERGED_BY_SOME), rivals)
    return encode_contests(replace(contests, weights=weights), inventory)
