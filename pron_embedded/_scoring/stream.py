"""Scoring audio as it arrives."""

import json
import threading
from typing import Any, Generic, TypeVar

from pron_embedded._core.errors import PronError
from pron_embedded._core.interface import PassageRun, Run
from pron_embedded._core.limits import check_duration
from pron_embedded._scoring.results import PassageSummary, Progress, Result, Sentence, from_dict

MAX_PASSAGE_SECONDS = 3599  # a second to spare, since resampling rounds the length
_Run = TypeVar("_Run", Run, PassageRun)


def _result(content: bytes) -> Result:
    return from_dict(Result, json.loads(content.decode("utf-8", "replace")))


def finish_run(run: Run) -> Result:
    return _result(run.finish())


class _Fed(Generic[_Run]):
    def __init__(
        self, run: _Run, lock: threading.Lock, rate: int, model_rate: int, max_seconds: float
    ) -> None:
        from pron_embedded._audio.samples import Resampler

        self._run: _Run | None = run
        self._lock = lock
        self._rate, self._max_seconds = rate, max_seconds
        self._resampler = Resampler(rate, model_rate)
        self._sample_count = 0
        self._half_sample = b""
        self._progress = Progress(None, False, False)

    def _open_run(self) -> _Run:
        if self._run is None:
            raise PronError("the stream is finished: start another")
        return self._run

    def _give(self, run: _Run, pcm: Any) -> None:
        run.feed(pcm)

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
            self._give(run, self._resampler.convert(mono))
            word, started, finished = run.progress()
            self._progress = Progress(None if word < 0 else word, bool(started), bool(finished))
            return self._progress


class Stream(_Fed[Run]):
    """One recording, fed in chunks of any size. `Scorer.stream` makes one."""

    def finish(self) -> Result:
        """The result that `Scorer.score` gives for all the chunks joined."""
        with self._lock:
            run, self._run = self._open_run(), None
            run.feed(self._resampler.flush())
            return finish_run(run)


class Passage(_Fed[PassageRun]):
    """A text that is judged sentence by sentence as it is read. `Scorer.passage` makes one.

    `sentences` grows as the reader moves on. One that is read again comes again.
    """

    def __init__(
        self, run: PassageRun, lock: threading.Lock, rate: int, model_rate: int, text: bytes
    ) -> None:
        super().__init__(run, lock, rate, model_rate, MAX_PASSAGE_SECONDS)
        self._text = text
        self.sentences: list[Sentence] = []
        self.sentence_count: int = json.loads(run.summary())["sentence_count"]

    def _keep(self, found: list[tuple[int, int, bytes]]) -> None:
        for index, offset, content in found:
            characters = len(self._text[:offset].decode(errors="replace"))
            self.sentences.append(Sentence(index, characters, _result(content)))

    def _give(self, run: PassageRun, pcm: Any) -> None:
        self._keep(run.feed(pcm))

    def finish(self) -> PassageSummary:
        """Adds the last sentences that were read, and then those that were not."""
        with self._lock:
            run, self._run = self._open_run(), None
            self._give(run, self._resampler.flush())
            self._keep(run.finish())
            return from_dict(PassageSummary, json.loads(run.summary()))
