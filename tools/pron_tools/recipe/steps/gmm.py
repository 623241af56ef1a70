"""From recordings to a GMM-HMM, and to its alignments of them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from tqdm import tqdm

from pron_tools.core.features import extract
from pron_tools.corpora.audio import load_audio
from pron_tools.learning.acoustic.clips import FRAMES_PER_STEP
from pron_tools.learning.acoustic.gmm import Example, GmmHmm, GmmSettings, align_with_gmm, train_gmm
from pron_tools.learning.acoustic.scenes import Scenes
from pron_tools.learning.disturbance import scenes_for
from pron_tools.pack.features import FeatureSettings
from pron_tools.pack.inventory import Inventory
from pron_tools.parallel import in_batches
from pron_tools.recipe.recordings import Recording
from pron_tools.reference.alignment import Alignment


def _example(recording: Recording, pcm: NDArray[np.int16], features: FeatureSettings) -> Example:
    frames = extract(pcm, features, pitch=False)
    steps = slice(None, None, FRAMES_PER_STEP)
    level_db = (frames.level_db_q8[steps] / 256).astype(np.float32)
    return Example(frames.features[steps].copy(), level_db, recording.transcript)


def _plain(recording: Recording, features: FeatureSettings) -> Example:
    return _example(recording, load_audio(recording.utterance, features.sample_rate), features)


def _augmented(
    random: Generator, scenes: Scenes, recording: Recording, features: FeatureSettings
) -> Example:
    pcm = scenes.rerecorded(random, load_audio(recording.utterance, features.sample_rate))
    warp = round(float(np.exp(random.uniform(*np.log(recording.corpus.warp)))), 2)
    return _example(recording, pcm, replace(features, warp=warp))


def fit_gmm(
    recordings: Sequence[Recording],
    inventory: Inventory,
    features: FeatureSettings,
    settings: GmmSettings,
    seed: int,
) -> GmmHmm:
    """Each recording is used its corpus's `weight` times, or less to stay within `max_hours`."""
    random = np.random.default_rng(seed)
    weights = np.array([recording.corpus.weight for recording in recordings])
    hours = weights @ [recording.seconds for recording in recordings] / 3600
    ends = np.rint(np.cumsum(weights * min(1, settings.max_hours / hours))).astype(int)
    chosen = np.repeat(np.arange(len(recordings)), np.diff(ends, prepend=0)).tolist()
    scenes = scenes_for([one.utterance for one in recordings], features.sample_rate)
    examples = [
        _augmented(random, scenes, recordings[number], features)
        if random.random() < settings.augmented_share
        else _plain(recordings[number], features)
        for number in tqdm(chosen, "MFCCs", unit=" recordings", disable=None)
    ]
    return train_gmm(examples, inventory, settings, seed)


def align_recordings(
    model: GmmHmm, recordings: Sequence[Recording], features: FeatureSettings
) -> list[Alignment | None]:
    return in_batches(
        lambda _, batch: align_with_gmm(model, (_plain(one, features) for one in batch)),
        recordings,
        "aligning",
    )
