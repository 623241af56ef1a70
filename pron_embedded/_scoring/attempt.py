"""A live attempt, which ends by itself."""

from dataclasses import dataclass, replace

from pron_embedded._audio.samples import Pcm
from pron_embedded._core.limits import MAX_SECONDS
from pron_embedded._scoring.live_times import DEFAULT_WAIT
from pron_embedded._scoring.request import Text
from pron_embedded._scoring.results import Progress, Result, Sentence
from pron_embedded._scoring.scorer import Scorer
from pron_embedded._scoring.session import Session

_FREE_SPEECH_SECONDS = 60


def _speaking_seconds(text: Text) -> float:
    """Enough for the slowest reader, and still an end in a room that never falls quiet."""
    if text is None:
        return _FREE_SPEECH_SECONDS
    texts = [text] if isinstance(text, str) else text
    return 10 + 0.5 * max((len(one.encode(errors="replace")) for one in texts), default=0)


@dataclass(frozen=True)
class Leeway:
    """How patient and how strict to be. None is the core's default."""

    wait_seconds: float = DEFAULT_WAIT
    pause_seconds: float | None = None
    strictness: str | None = None


class Attempt:
    """Ends when the speaker has finished, has not begun in time, or has run out of time."""

    def __init__(
        self,
        scorer: Scorer,
        text: Text,
        rate: int,
        session: Session,
        leeway: Leeway,
        *,
        max_seconds: float = MAX_SECONDS,
        pitch: bool = False,
        by_sentence: bool = False,
    ) -> None:
        seconds = min(_speaking_seconds(text), max_seconds)
        self._stream = scorer.stream(
            text,
            sample_rate=rate,
            max_seconds=seconds,
            wait_seconds=leeway.wait_seconds,
            pause_seconds=leeway.pause_seconds,
            strictness=leeway.strictness,
            pitch=pitch,
            session=session,
        )
        self._samples_left = int((leeway.wait_seconds + seconds) * rate) - 1
        self._wait_left = leeway.wait_seconds * rate
        self._passage = None
        if by_sentence and isinstance(text, str):
            passage = scorer.passage(text, sample_rate=rate, strictness=leeway.strictness)
            self._passage = passage if passage.sentence_count > 1 else None

    @property
    def sentences(self) -> list[Sentence]:
        """With `by_sentence`, those judged so far of a text that has several."""
        return self._passage.sentences if self._passage else []

    def feed(self, chunk: Pcm) -> Progress:
        chunk = chunk[: self._samples_left]
        progress = self._stream.feed(chunk)
        if self._passage:
            self._passage.feed(chunk)
        self._samples_left -= len(chunk)
        self._wait_left -= len(chunk)
        given_up = self._samples_left == 0 or (self._wait_left <= 0 and not progress.started)
        return replace(progress, finished=progress.finished or given_up)

    def finish(self) -> Result:
        return self._stream.finish()
