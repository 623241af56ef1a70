"""A pack's acoustic model, run by the core."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pron_embedded import PronError
from pron_tools.core import probe
from pron_tools.pack.container import Sections, encode_pack

ACOUSTIC_TAGS = ("GMMS", "NNET", "XFMR")


class AcousticModel:
    """For many recordings, as laying out a large network takes longer than hearing a word."""

    def __init__(self, sections: Sections, *, simd: bool = True) -> None:
        self._pack = encode_pack({tag: sections[tag] for tag in ACOUSTIC_TAGS if tag in sections})
        self._simd = simd

    def _run(self, features_q7: NDArray[np.int16], raw: bool) -> NDArray[Any]:
        if features_q7.dtype != np.int16 or features_q7.ndim != 2:
            raise PronError("the core's acoustic model takes frames of int16 features")
        frame_count, feature_count = features_q7.shape
        model = (self._pack, len(self._pack), feature_count)
        shape = np.zeros(2, np.int32)
        if probe.call("acoustic_shape", *model, shape) == 0:
            emission_count, frames_per_step = shape.tolist()
            step_count = -(-frame_count // frames_per_step)
            rows = np.empty((step_count, emission_count), np.int8 if raw else np.int32)
            frames = (np.ascontiguousarray(features_q7), frame_count)
            if probe.call("acoustic_run", *model, self._simd, raw, *frames, rows) == step_count:
                return rows
        raise PronError(f"the core refuses this acoustic model for {feature_count} features")

    def log_scores(self, features_q7: NDArray[np.int16]) -> NDArray[np.float32]:
        """Nats, for each step and emission."""
        return self._run(features_q7, raw=False).astype(np.float32) / np.float32(256)

    def int8_logits(self, features_q7: NDArray[np.int16]) -> NDArray[np.int8]:
        """The output of a network's last layer."""
        return self._run(features_q7, raw=True)


def log_scores(
    sections: Sections, features_q7: NDArray[np.int16], *, simd: bool = True
) -> NDArray[np.float32]:
    return AcousticModel(sections, simd=simd).log_scores(features_q7)
