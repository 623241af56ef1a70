"""Distillation: a large network hears each batch, and a small one follows its posteriors."""

import pickle
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import softmax

from pron_embedded.internal import atomic_path
from pron_tools.core.acoustic import AcousticModel
from pron_tools.learning.acoustic.batches import Batch, BatchMaker
from pron_tools.learning.acoustic.clips import FRAMES_PER_STEP
from pron_tools.pack.features import FEATURE_SCALE
from pron_tools.pack.transformer import Transformer
from pron_tools.pack.transformer_section import encode_transformer


class Teacher:
    """It is run by the core, which on a CPU is twice as fast as torch."""

    def __init__(self, network: Transformer) -> None:
        self._model = AcousticModel(encode_transformer(network))
        self._outputs = len(network.output.bias)
        self._states = self._outputs - network.tone_count

    def _posteriors(self, features: NDArray[Any]) -> NDArray[Any]:
        scores = self._model.log_scores(np.rint(features * FEATURE_SCALE).astype(np.int16))
        groups = np.split(scores, [self._states], axis=1)
        return np.hstack([softmax(group, axis=1) for group in groups if group.size])

    def taught(self, batch: Batch) -> Batch:
        """Each piece is heard alone, as the student hears it."""
        posteriors = np.zeros((len(batch.mask), self._outputs), np.float16)
        edges = np.flatnonzero(np.diff(batch.mask, prepend=0, append=0))
        for start, end in edges.reshape(-1, 2).tolist():
            frames = batch.features[start * FRAMES_PER_STEP : end * FRAMES_PER_STEP]
            posteriors[start:end] = self._posteriors(frames)
        return batch._replace(posteriors=posteriors)


def replay_order(rounds: Sequence[int], replays: int, seed: int) -> NDArray[np.int64]:
    """The numbers of the last round's batches: its new ones, and then any so far. The teacher
    costs many times what the student does, so a batch is learnt from several times."""
    *earlier, new = (-(-updates // replays) for updates in rounds)
    random, count = np.random.default_rng(seed), sum(earlier) + new
    again = (random.permutation(count) for _ in range(replays))
    return np.concatenate([np.arange(count - new, count), *again])[: rounds[-1]]


def kept_batches(
    maker: BatchMaker, teacher: Teacher, folder: Path, seed: int
) -> Callable[[int], Batch]:
    """Gives a batch by its number. Each is taught once, and kept in `folder`."""

    def batch(number: int) -> Batch:
        path = folder / f"{number}.pickle"
        if not path.exists():
            taught = teacher.taught(maker.make(np.random.default_rng([seed, number])))
            with atomic_path(path) as scratch:
                scratch.write_bytes(pickle.dumps(taught))
        return Batch(*pickle.loads(path.read_bytes()))

    return batch
