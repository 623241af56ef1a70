"""The recipe step that gives a pack its statistics of native speech."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.special import logsumexp

from pron_embedded import PronError, Result
from pron_tools.core import features
from pron_tools.core.acoustic import log_scores
from pron_tools.core.measures import Token
from pron_tools.core.scorer import scorer_of
from pron_tools.corpora.ratings.sources import has_ratings
from pron_tools.corpora.utterance import Corpus, Utterance
from pron_tools.learning.measures.corpus import gop_tokens, measure
from pron_tools.learning.measures.natives import NativeSpeech
from pron_tools.pack.container import Sections
from pron_tools.pack.features import FEATURE_SCALE, decode_features
from pron_tools.pack.hmms import ANY
from pron_tools.pack.inventory import Inventory, decode_inventory
from pron_tools.pack.measures import encode_natives
from pron_tools.parallel import for_each
from pron_tools.reference.sentence import Frames, Segment
from pron_tools.statistics import sample

_TRIAL_FRAMES = 240  # a multiple of any step's frames


def spoken_segments(result: Result, inventory: Inventory, step_seconds: float) -> list[Segment]:
    syllables = [(w, part) for w, word in enumerate(result.words) for part in word.syllables]
    segments = []
    for number, (word, syllable) in enumerate(syllables):
        stress = syllable.stress.expected if syllable.stress else None
        for phone in syllable.phones:
            if phone.start is not None and phone.end is not None:
                span = round(phone.start / step_seconds), round(phone.end / step_seconds)
                own = stress if stress is not None and phone.text in inventory.vowels else ANY
                segments.append(
                    Segment(inventory.phones.index(phone.text), *span, word, number, own)
                )
    return [segment for segment in segments if segment.steps > 0]


def fit(
    pack: Sections,
    corpora: Sequence[Corpus],
    folder: Path | None = None,
    *,
    recordings: int = 1000,
    skip_next_to_silence: bool = False,
) -> Sections:
    """From up to so many `recordings` of each corpus. Rated corpora are learners', so they are
    passed over, as are recordings in which the core finds a word omitted or inserted."""
    inventory, settings, scorer = decode_inventory(pack), decode_features(pack), scorer_of(pack)
    trial = log_scores(pack, np.zeros((_TRIAL_FRAMES, settings.feature_count), np.int16))
    frames_per_step = round(_TRIAL_FRAMES / len(trial))
    step_seconds = frames_per_step * settings.frame_samples / settings.sample_rate
    vowels = set(map(inventory.phones.index, inventory.vowels))
    speech = NativeSpeech(len(inventory.phones), vowels, skip_next_to_silence)

    def heard_in(utterance: Utterance) -> tuple[list[Segment], list[Token], Frames] | None:
        try:
            pcm, result = measure(scorer, utterance)
        except PronError:
            return None
        if result.status != "ok" or any(w.error in ("omitted", "inserted") for w in result.words):
            return None
        heard = features.extract(pcm, settings)
        cepstra = features.cepstra_q7(heard, settings) / FEATURE_SCALE
        frames = Frames(cepstra, heard.pitch_st_q8 / 256, heard.level_db_q8 / 256, frames_per_step)
        return spoken_segments(result, inventory, step_seconds), gop_tokens(result), frames

    native_corpora = [corpus for corpus in corpora if not has_ratings(corpus.path)]
    utterances = [one for corpus in native_corpora for one in sample(corpus.train, recordings)]
    for sentence in filter(None, for_each(heard_in, utterances, "native statistics")):
        speech.add(*sentence)

    natives = speech.statistics()
    # Scores that sum to one are posteriors already, which priors would weigh a second time.
    if np.abs(logsumexp(trial, axis=1)).max() < 0.02:
        natives = replace(natives, log_priors=np.zeros_like(natives.log_priors))
    return encode_natives(natives)
