"""The model for a prompt: its own recording, or else an installed voice that the scorer accepts."""

import os
import sys
import threading
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Protocol

from pron_embedded._audio.load import load_audio
from pron_embedded._audio.samples import Pcm
from pron_embedded._core.errors import PronError
from pron_embedded._feedback.units import language_of
from pron_embedded._playback.piper import PiperVoice
from pron_embedded._playback.psola import Edit, Recording
from pron_embedded._playback.script import RATE, Script, Take
from pron_embedded._playback.syllables import SyllableVoice
from pron_embedded._scoring.scorer import Scorer

_GCIN_VOICE = Path("/usr/share/gcin-voice")
_SLOW = 1.5
_REMEMBERED = 16
_MOST_SYLLABLES = 400  # said slowly, about the longest recording that can be scored
_ENOUGH_SECONDS = 30  # of takes: after that, one that is fit will do, though it has a blemish


class Voice(Protocol):
    language: str

    def takes(self, script: Script, slow: bool) -> Iterator[Take]: ...


def open_voice(path: Path) -> Voice:
    if not path.exists():
        raise PronError(f"there is no voice {path}")
    return SyllableVoice(path) if path.is_dir() else PiperVoice(path)


def installed_voices() -> list[Path]:
    own = Path(os.environ.get("XDG_DATA_HOME") or os.path.expanduser("~/.local/share"))
    folders = (folder / "pron" / "voices" for folder in (own, Path(sys.prefix, "share")))
    found = [path for folder in folders for path in sorted(folder.rglob("*.onnx"))]
    return found[:1] + [_GCIN_VOICE] * _GCIN_VOICE.is_dir()


def recorded_model(scorer: Scorer, path: Path, slow: bool) -> Pcm:
    """A teacher's recording is played as it is, or slowed with its pitch kept."""
    pcm = load_audio(path, RATE)
    if not slow or (pitch := scorer.score(pcm, sample_rate=RATE, pitch=True).pitch) is None:
        return pcm
    return Recording(pcm, RATE, pitch).edited([Edit(0, len(pcm) / RATE, stretch=_SLOW)])


class Voices:
    """The `chosen` ones go first. An installed one that does not open is noted in `problems`."""

    def __init__(self, chosen: Sequence[Path] = ()) -> None:
        self._voices = {voice.language: voice for voice in map(open_voice, reversed(chosen))}
        self.problems: list[str] = []
        for path in installed_voices():
            try:
                if ("zh" if path.is_dir() else "en") not in self._voices:
                    voice = open_voice(path)
                    self._voices[voice.language] = voice
            except PronError as error:
                self.problems.append(str(error))
        self._lock = threading.Lock()
        self._remembered = lru_cache(_REMEMBERED)(self._best_take)

    def _voice(self, scorer: Scorer) -> Voice | None:
        return self._voices.get(language_of(scorer.info).partition("-")[0])

    def can_speak(self, scorer: Scorer) -> bool:
        return self._voice(scorer) is not None

    def _best_take(self, scorer: Scorer, text: str, slow: bool) -> Take | None:
        voice, best, seconds = self._voice(scorer), None, 0.0
        script = Script(scorer, text)
        if sum(len(line.word.syllables) for line in script.lines) > _MOST_SYLLABLES:
            raise PronError(f"too long to say: at most {_MOST_SYLLABLES} syllables at a time")
        for take in voice.takes(script, slow) if voice else ():
            seconds += len(take.pcm) / RATE
            if not take.spoiled() and (best is None or take.merit() > best.merit()):
                best = take
            if best and (not best.blemishes() or seconds > _ENOUGH_SECONDS):
                break
        return best

    def say(self, scorer: Scorer, text: str, slow: bool = False) -> Take | None:
        """None where there is no voice, or each take has a crossed tone or a word unheard."""
        with self._lock:  # one at a time, so that a station's other threads go on listening
            return self._remembered(scorer, text, slow)
