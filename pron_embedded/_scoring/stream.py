"""Scoring audio as it arrives."""

import json
import threading
from typing import Any

from pron_embedded._core.errors import PronError
from pron_embedded._core.interface import Run
from pron_embedded._core.limits import check_duration
from pron_embedded._scoring.results import Progress, Result, from_dict


def finish_run(run: Run) -> Result:
    return from_dict(Result, json.loads(run.finish().decode("utf-8", "replace")))


class Stream:
    """One recording, fed in chunks of any size. `Scorer.stream` makes one."""

    def __init__(
        self, run: Run, lock: threading.Lock, rate: int, model_rate: int, max_seconds: float
    ) -> None:
        from pron_embedded._audio.samples import Resampler

        self._run: Run | None = run
        self._lock = lock
        self._rate, self._max_seconds = rate, max_seconds
        self._resampler = Resampler(rate, model_rate)
        self._sample_count = 0
        self._half_sample = b""
        self._progress = Progress(None, False, False)

    def _open_run(self) -> Run:
        if self._run is None:
            raise PronError("the stream is finished: start another")
        return self._run

    @property
    def progress(self) -> Progress:
        return self._progress

    def feed(self, chunk: Any) -> Progress:
        """Take int16 samples, floats between -1 and 1, or 16-bit little-endian bytes.

        A chunk that is refused changes nothing: what came before it can still be finished.
        """
        from pron_embedded._audio.samples import chunk_to_floats

        with self._lock:
            run, half_sample = self._open_run(), self._half_sample
            if isinstance(chunk, bytes | bytearray):
                content = half_sample + chunk
                even = len(content) & ~1
                chunk, half_sample = content[:even], content[even:]
            mono = chunk_to_floats(chunk)
            sample_count = self._sample_count + len(mono)
            check_duration(sample_count / self._rate, self._max_seconds, "the recording")
            self._sample_count, self._half_sample = sample_count, half_sample
            run.feed(self._resampler.convert(mono))
            word, started, finished = run.progress()
            self._progress = Progress(None if word < 0 else word, bool(started), bool(finished))
            return self._progress

    def finish(self) -> Result:
        """The result that `Scorer.score` gives for all the chunks joined."""
        with self._lock:
            run, self._run = self._open_run(), None
            run.feed(self._resampler.flush())
            return finish_run(run)
