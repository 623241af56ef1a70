"""What a running station holds. A learner on the page is not among it: the tab keeps that."""

import secrets
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, TypeVar

from werkzeug.exceptions import NotFound

from pron_embedded._audio.samples import Pcm
from pron_embedded._kiosk.kept import Turn
from pron_embedded._lessons.lessons import Lesson
from pron_embedded._playback.voices import Voices
from pron_embedded._scoring.attempt import Attempt, Leeway
from pron_embedded._scoring.scorer import Scorer
from pron_embedded._scoring.scorers import Scorers
from pron_embedded._scoring.session import Session

MAX_LEARNERS = 256
MAX_RECORDINGS = 64
ABANDONED_SECONDS = 60

_T = TypeVar("_T")


class Recent(Generic[_T]):
    """Things under secret keys. When there are too many, the one unused longest is dropped."""

    def __init__(self, most: int, if_unknown: str) -> None:
        self._most, self._if_unknown = most, if_unknown
        self._held: dict[str, tuple[_T, float]] = {}
        self._lock = threading.Lock()

    def add(self, thing: _T) -> str:
        key = secrets.token_urlsafe(16)
        with self._lock:
            self._held[key] = thing, time.monotonic()
            if len(self._held) > self._most:
                del self._held[next(iter(self._held))]
        return key

    def get(self, key: str) -> _T:
        with self._lock:
            if key not in self._held:
                raise NotFound(self._if_unknown)
            thing, _ = self._held.pop(key)
            self._held[key] = thing, time.monotonic()
            return thing

    def drop(self, key: str) -> None:
        with self._lock:
            self._held.pop(key, None)

    def drop_unused(self, seconds: float) -> None:
        with self._lock:
            since = time.monotonic() - seconds
            self._held = {key: held for key, held in self._held.items() if held[1] > since}


@dataclass
class Recording:
    """An attempt that is under way on the page."""

    attempt: Attempt
    scorer: Scorer
    session: Session
    rate: int
    turn: Turn
    offsets: dict[int, int | None] = field(default_factory=dict)  # of the text's words
    kept: list[Pcm] = field(default_factory=list)


@dataclass
class Station:
    scorers: Scorers
    lessons: list[Lesson]
    max_seconds: int
    audio_folder: Path | None
    voices: Voices = field(default_factory=Voices)
    leeway: Leeway = field(default_factory=Leeway)

    def __post_init__(self) -> None:
        self.learners = Recent[dict[Scorer, Session]](
            MAX_LEARNERS, "no such session: POST /v1/sessions makes one"
        )
        self.recordings = Recent[Recording](MAX_RECORDINGS, "attempt_lost")

    def drop_abandoned(self) -> None:
        """A page that is closed in mid-attempt never finishes it, and its stream is large."""
        self.recordings.drop_unused(ABANDONED_SECONDS)
