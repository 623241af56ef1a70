"""Collecting what a decoder gives, within the limits."""

from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pron_embedded._audio.samples import Floats, mix_down
from pron_embedded._core.errors import PronError
from pron_embedded._core.limits import check_duration, checked_rate

Recording = tuple[NDArray[Any], int]  # frames, and their rate

_MAX_PARTS = 256  # each starts a resampler
_MAX_SAMPLES_A_SECOND = 384000  # over all channels: a small FLAC file can hold gigabytes


class Decoded:
    """Refuses a recording as soon as it passes `limit` seconds, whatever its header said."""

    def __init__(self, name: str, limit: float | None) -> None:
        self.name, self.limit = name, limit
        self.seconds = 0.0
        self._sample_count = 0
        self._blocks: list[tuple[int, Floats]] = []

    def check_limits(self, seconds: float, sample_count: int = 0) -> None:
        # Less a little for the rounding of the sum, so that exactly the limit is taken.
        check_duration(self.seconds + seconds - 1e-6, self.limit, self.name)
        if self.limit and self._sample_count + sample_count > self.limit * _MAX_SAMPLES_A_SECOND:
            raise PronError(f"{self.name} has too many samples: use fewer channels or a lower rate")

    def add(self, frames: Floats, rate: int) -> None:
        seconds = len(frames) / checked_rate(rate, self.name)
        self.check_limits(seconds, frames.size)
        self.seconds += seconds
        self._sample_count += frames.size
        self._blocks.append((rate, frames))

    def damaged(self, cause: str) -> PronError:
        return PronError(f"{self.name} is damaged: {cause}; copy, export or record it again")

    def recording(self) -> Recording:
        """Parts that differ in rate or in channels are brought to mono at the highest rate."""
        runs = groupby(self._blocks, lambda block: (block[0], block[1].shape[1]))
        parts = [(np.concatenate([frames for _, frames in run]), rate) for (rate, _), run in runs]
        if not parts:
            raise PronError(f"{self.name} holds no sound")
        if len(parts) == 1:
            return parts[0]
        if len(parts) > _MAX_PARTS:
            raise self.damaged("its rate or its channels keep changing")
        import soxr

        highest = max(rate for _, rate in parts)
        monos = [soxr.resample(mix_down(frames), rate, highest) for frames, rate in parts]
        return np.concatenate(monos)[:, None], highest
