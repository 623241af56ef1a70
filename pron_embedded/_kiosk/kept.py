"""The folder of `--keep-audio`: each recording as WAV, with its result and speaker as JSON."""

import hashlib
import io
import json
import secrets
import threading
import time
import wave
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from werkzeug.exceptions import InternalServerError

from pron_embedded._audio.samples import Pcm
from pron_embedded._core.atomic import write_atomically
from pron_embedded._core.errors import PronError
from pron_embedded._scoring.results import Result

_LONGEST_NAME = 60
_renaming = threading.Lock()


@dataclass(frozen=True)
class Turn:
    """One learner's time at the station. Only the holder of its key can rename it."""

    key: str
    name: str = ""

    @property
    def code(self) -> str:
        return hashlib.sha256(self.key.encode()).hexdigest()[:12]

    @property
    def speaker(self) -> str:
        return " ".join(self.name.split())[:_LONGEST_NAME] or f"learner-{self.code[:6]}"


def wav_bytes(pcm: Pcm, rate: int) -> bytes:
    content = io.BytesIO()
    with wave.open(content, "wb") as file:
        file.setparams((1, 2, rate, len(pcm), "NONE", ""))
        file.writeframes(pcm.tobytes())
    return content.getvalue()


def _write(path: Path, content: bytes | dict[str, Any]) -> None:
    if isinstance(content, dict):
        content = json.dumps(content, ensure_ascii=False).encode()
    try:
        write_atomically(path, content)
    except PronError as error:
        raise InternalServerError("the station cannot save the recording") from error


def keep(folder: Path, pcm: Pcm, rate: int, result: Result, turn: Turn | None) -> None:
    stem = f"{time.strftime('%Y%m%d-%H%M%S')}-{secrets.token_hex(4)}"
    stem += f"-{turn.code}" if turn else ""
    _write(folder / f"{stem}.wav", wav_bytes(pcm, rate))
    _write(folder / f"{stem}.json", result.to_dict() | ({"speaker": turn.speaker} if turn else {}))


def rename(folder: Path, turn: Turn) -> None:
    """The files' names say whose they are, so this works after a restart too."""
    with _renaming:
        for path in folder.glob(f"*-{turn.code}.json"):
            with suppress(FileNotFoundError, ValueError):  # the teacher has moved or edited it
                _write(path, json.loads(path.read_bytes()) | {"speaker": turn.speaker})
