"""What is remembered about one learner."""

import json
import os
import threading

from pron_embedded._core.atomic import write_atomically
from pron_embedded._core.errors import PronError
from pron_embedded._core.interface import CoreError, Model
from pron_embedded._scoring.results import SessionSummary, from_dict

Saved = bytes | bytearray | str | os.PathLike[str]


def _read(path: str | os.PathLike[str], size: int) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(size)
    except OSError as error:
        raise PronError(f"cannot read {path}: {error.strerror}") from error


class Session:
    """A learner's pitch range, running score and weak sounds. `Scorer.session` makes one."""

    def __init__(self, model: Model, saved: Saved | None) -> None:
        self._model = model
        self._state = model.new_session()
        self._lock = threading.Lock()
        if saved is None:
            return
        size = len(self._state)
        if isinstance(saved, bytes | bytearray):
            name, content = "the saved session", saved
        else:
            name, content = str(saved), _read(saved, size + 1)
        if len(content) != size:
            raise PronError(f"{name} is not a session: one has {size} bytes")
        self._state[:] = content
        try:
            self.summary()
        except CoreError as error:
            raise PronError(f"{name}: {error}") from None

    def summary(self) -> SessionSummary:
        with self._lock:
            return from_dict(SessionSummary, json.loads(self._model.summarize(self._state)))

    def to_bytes(self) -> bytes:
        """The `pron_session` of the C API, the same on every CPU."""
        with self._lock:
            return bytes(self._state)

    def save(self, path: str | os.PathLike[str]) -> None:
        write_atomically(path, self.to_bytes())
