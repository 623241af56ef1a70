"""Collecting what a decoder gives, within the limits."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pron_embedded._audio.samples import Floats
from pron_embedded._core.errors import PronError
from pron_embedded._core.limits import check_duration, checked_rate

Recording = tuple[NDArray[Any], int]  # frames, and their rate

_MAX_SAMPLES_A_SECOND = 384000  # over all channels: a small FLAC file can hold gigabytes


class Decoded:
    """Refuses a recording as soon as it passes `limit` seconds, whatever its header said."""

    def __init__(self, name: str, limit: float | None) -> None:
        self.name, self.limit = name, limit
        self.seconds = 0.0
        self._sample_count = self._rate = 0
        self._blocks: list[Floats] = []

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
        self._blocks.append(frames)
        self._rate = rate

    def damaged(self, cause: str) -> PronError:
        return PronError(f"{self.name} is damaged: {cause}; copy, export or record it again")

    def recording(self) -> Recording:
        if not self._blocks:
            raise PronError(f"{self.name} holds no sound")
        return np.concatenate(self._blocks), self._rate
