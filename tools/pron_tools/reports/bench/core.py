"""The C core alone, and the share of each of its stages."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from pron_embedded import PronError
from pron_embedded.internal import read_pack_file
from pron_tools.core import probe
from pron_tools.reports.bench.recordings import Recording

_SPAN_COUNT = 8


class CoreTimer:
    """Keeps the spans that tools/probe/bench.c times."""

    def __init__(self, pack: Path, simd: bool) -> None:
        self._pack = np.frombuffer(read_pack_file(pack), np.uint8).copy()
        self._model = np.zeros(probe.call("model_size") // 8 + 1, np.uint64)
        if probe.call("bench_open", self._model, self._pack, self._pack.size, simd):
            raise PronError(f"the core cannot open {pack}")
        self._passes: list[NDArray[np.float64]] = []

    def run(self, recordings: Sequence[Recording]) -> None:
        seconds = np.zeros((len(recordings), _SPAN_COUNT))
        for (pcm, _, text), spans in zip(recordings, seconds, strict=True):
            if probe.call("bench", self._model, text.encode(), pcm, len(pcm), spans):
                raise PronError(f"the core cannot score {text!r}")
        self._passes.append(seconds)

    def multiply_block(self) -> None:
        """The products of a transformer's layers, for one block of steps."""
        if probe.call("bench_products", self._model):
            raise PronError("the core cannot time this pack's products")

    def arena_size(self, text: str, seconds: int) -> int:
        size = probe.call("bench_arena_size", self._model, text.encode(), 1000 * seconds)
        if size < 0:
            raise PronError(f"the core cannot score {text!r}")
        return size

    @property
    def seconds(self) -> float:
        return float(np.array(self._passes)[:, :, 0].sum(axis=1).min())

    def stage_seconds(self, acoustic_name: str) -> dict[str, float]:
        """Some are differences, so each recording counts with its own fastest pass."""
        spans = np.min(self._passes, axis=0).sum(axis=0).tolist()
        _, begin, features, front_end, search, feeding, ranking, finish = spans
        return {
            "text to graph": begin,
            "features (FFT, bands)": features,
            "pitch": max(front_end - features, 0),
            acoustic_name: max(feeding - search, 0),
            "alignment search": search,
            "ranking": ranking,
            "boundaries, tones, stress, scores": max(finish - ranking, 0),
        }
