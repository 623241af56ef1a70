"""What a running station holds: packs, lessons, and the learners who are using it."""

import io
import json
import secrets
import threading
import time
import wave
from collections import OrderedDict
from dataclasses import dataclass, field
from pathlib import Path

from werkzeug.exceptions import InternalServerError, NotFound

from pron_embedded._audio.samples import Pcm
from pron_embedded._core.atomic import write_atomically
from pron_embedded._core.errors import PronError
from pron_embedded._lessons.lessons import Lesson
from pron_embedded._playback.voices import Voices
from pron_embedded._scoring.attempt import Attempt, Leeway
from pron_embedded._scoring.request import Text
from pron_embedded._scoring.results import Result
from pron_embedded._scoring.scorer import Scorer
from pron_embedded._scoring.scorers import Scorers
from pron_embedded._scoring.session import Session

MAX_LEARNERS = 256
MAX_RECORDINGS = 64
ABANDONED_SECONDS = 60  # the page may be waiting for leave to use the microphone


@dataclass
class Recording:
    """An attempt that is under way on the page."""

    attempt: Attempt
    scorer: Scorer
    rate: int
    text: Text
    leeway: Leeway
    kept: list[Pcm] = field(default_factory=list)


@dataclass(frozen=True)
class Scored:
    """What is needed to correct the last attempt. Its audio stays with the page."""

    scorer: Scorer
    rate: int
    text: str
    leeway: Leeway
    result: Result


@dataclass
class Learner:
    # Kept results are filed under this, which unlike the key gives no access to the session.
    name: str = field(default_factory=lambda: f"learner-{secrets.token_hex(3)}")
    seen: float = field(default_factory=time.monotonic)
    last: Scored | None = None
    sessions: dict[Scorer, Session] = field(default_factory=dict)
    recording: Recording | None = None

    def session(self, scorer: Scorer) -> Session:
        return self.sessions.setdefault(scorer, scorer.session())


def wav_bytes(pcm: Pcm, rate: int) -> bytes:
    content = io.BytesIO()
    with wave.open(content, "wb") as file:
        file.setparams((1, 2, rate, len(pcm), "NONE", ""))
        file.writeframes(pcm.tobytes())
    return content.getvalue()


class Station:
    def __init__(
        self,
        scorers: Scorers,
        lessons: list[Lesson],
        max_seconds: int,
        audio_folder: Path | None,
        voices: Voices | None = None,
        leeway: Leeway | None = None,
    ) -> None:
        self.voices, self.leeway = voices or Voices(), leeway or Leeway()
        self.scorers, self.lessons = scorers, lessons
        self.max_seconds, self.audio_folder = max_seconds, audio_folder
        self._learners: OrderedDict[str, Learner] = OrderedDict()
        self._lock = threading.Lock()

    def add_learner(self) -> str:
        """When there are too many, the one who has been away longest is forgotten."""
        key = secrets.token_urlsafe(16)
        with self._lock:
            self._learners[key] = Learner()
            if len(self._learners) > MAX_LEARNERS:
                self._learners.popitem(last=False)
        return key

    def learner(self, key: str) -> Learner:
        with self._lock:
            if key not in self._learners:
                raise NotFound("no such session: POST /v1/sessions makes one")
            self._learners.move_to_end(key)
            self._learners[key].seen = time.monotonic()
            return self._learners[key]

    def drop_abandoned(self) -> None:
        """A page that is closed in mid-attempt never finishes it, and its stream is large."""
        with self._lock:
            speaking = [one for one in reversed(self._learners.values()) if one.recording]
            for place, learner in enumerate(speaking):
                if place >= MAX_RECORDINGS or time.monotonic() - learner.seen > ABANDONED_SECONDS:
                    learner.recording = None

    def forget_learner(self, key: str) -> None:
        with self._lock:
            self._learners.pop(key, None)

    def keep(self, pcm: Pcm, rate: int, result: Result, learner: Learner | None = None) -> None:
        if self.audio_folder is None:
            return
        stem = self.audio_folder / f"{time.strftime('%Y%m%d-%H%M%S')}-{secrets.token_hex(4)}"
        try:
            write_atomically(f"{stem}.wav", wav_bytes(pcm, rate))
            fields = result.to_dict() | ({"speaker": learner.name} if learner else {})
            content = json.dumps(fields, ensure_ascii=False)
            write_atomically(f"{stem}.json", content.encode())
        except PronError as error:
            raise InternalServerError("the station cannot save the recording") from error
