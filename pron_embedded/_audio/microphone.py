"""The microphone and the loudspeaker, through PortAudio."""

import os
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import numpy as np

from pron_embedded._audio.load import load_audio
from pron_embedded._audio.samples import LiveMixer, Pcm
from pron_embedded._core.errors import PronError

_T = TypeVar("_T")

_CHUNK_SECONDS = 0.05
_STALL_SECONDS = 3
_OPENING_SECONDS = 10
_STARTING_SECONDS = 30
_LETTING_GO_SECONDS = 0.5
# A sound server claims at least this many channels, and mixes them down itself when asked for one.
_SOUND_SERVER_CHANNELS = 32
_PLAYBACK_RATE = 48000
_STALLED = "the {} has stopped answering: is it still plugged in?"
_NO_MICROPHONE = (
    "no microphone was found: plug one in, check that `arecord -l` lists it, "
    "and that you are in the audio group"
)


@dataclass(frozen=True)
class Device:
    index: int
    name: str
    channels: int
    rate: int
    is_default: bool


@contextmanager
def _quietly() -> Iterator[None]:
    """ALSA, JACK and PortAudio write to descriptor 2 about every device that they try."""
    sys.stderr.flush()
    original = os.dup(2)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        yield
    finally:
        os.dup2(original, 2)
        os.close(original)


def _check_that_portaudio_starts() -> None:
    """PortAudio 19.6 aborts the whole process when ALSA's configuration names no device."""
    trial = [sys.executable, "-c", "import pyaudio; pyaudio.PyAudio().terminate()"]
    try:
        status = subprocess.run(trial, capture_output=True, timeout=_STARTING_SECONDS).returncode
    except subprocess.TimeoutExpired:
        raise PronError(_STALLED.format("sound system")) from None
    if status < 0:
        raise PronError(f"{_NO_MICROPHONE} (PortAudio crashed: check ALSA's configuration too)")


class _Calls:
    """Calls into PortAudio, which has no timeouts and ignores Ctrl-C, each from another thread."""

    def __init__(self) -> None:
        self._last: Future[Any] | None = None

    def is_stuck(self) -> bool:
        """Once a call has hung, closing its stream would hang too, or crash."""
        return self._last is not None and not wait([self._last], _LETTING_GO_SECONDS).done

    def make(self, call: Callable[[], _T], seconds: float, device: str = "microphone") -> _T:
        outcome: Future[_T] = Future()

        def run() -> None:
            try:
                outcome.set_result(call())
            except Exception as error:
                outcome.set_exception(error)

        if not self.is_stuck():
            with _quietly():
                self._last = outcome
                threading.Thread(target=run, daemon=True).start()
                wait([outcome], seconds)
        if not outcome.done():
            raise PronError(_STALLED.format(device))
        return outcome.result()

    def let_go(self, close: Callable[[], None]) -> None:
        with suppress(PronError, OSError):
            self.make(close, _STALL_SECONDS)


class Microphone:
    def __init__(self, calls: _Calls, stream: Any, rate: int, channels: int) -> None:
        self._calls, self._stream, self._channels = calls, stream, channels
        self._mixer = LiveMixer(channels)
        self.rate = rate

    def read(self) -> Pcm:
        """Mono, from the channels that have sound. An overflow loses a moment, not the attempt."""
        count = round(self.rate * _CHUNK_SECONDS)
        read = partial(self._stream.read, count, exception_on_overflow=False)
        try:
            content = self._calls.make(read, _STALL_SECONDS)
        except OSError as error:
            raise PronError(f"the microphone stopped ({error}): is it still plugged in?") from error
        if not content:
            raise PronError(_STALLED.format("microphone"))
        return self._mixer.mix(np.frombuffer(content, np.int16).reshape(-1, self._channels))


def _channel_counts(device: Device) -> list[int]:
    """Asked for one channel, a sound card gives its first, and the microphone may be on another."""
    if device.channels >= _SOUND_SERVER_CHANNELS:
        return [1, 2, _SOUND_SERVER_CHANNELS]
    return list(dict.fromkeys([device.channels, min(2, device.channels), 1]))


class SoundSystem:
    def __init__(self) -> None:
        import pyaudio  # not at the top, so that --help needs no extra

        _check_that_portaudio_starts()
        self._int16, self._calls = pyaudio.paInt16, _Calls()
        self._portaudio = self._calls.make(pyaudio.PyAudio, _STARTING_SECONDS, "sound system")

    def close(self) -> None:
        self._calls.let_go(self._portaudio.terminate)

    def microphones(self) -> list[Device]:
        default = None
        with suppress(OSError):
            default = self._portaudio.get_default_input_device_info()["index"]
        count = self._portaudio.get_device_count()
        devices = [
            Device(
                index,
                str(info["name"]),
                int(info["maxInputChannels"]),
                round(info["defaultSampleRate"]),
                index == default,
            )
            for index, info in enumerate(
                map(self._portaudio.get_device_info_by_index, range(count))
            )
            if info["maxInputChannels"]
        ]
        if not devices:
            raise PronError(_NO_MICROPHONE)
        return devices

    def find(self, wanted: str | None) -> Device:
        """By number, by name or by part of a name; with none, the default."""
        devices = self.microphones()
        if wanted is None:
            return max(devices, key=lambda device: device.is_default)
        found = [device for device in devices if wanted in (str(device.index), device.name)]
        if not found and not wanted.isdecimal():
            found = [device for device in devices if wanted.lower() in device.name.lower()]
        if len(found) != 1:
            how_many = "several microphones match" if found else "no microphone matches"
            raise PronError(f"{how_many} {wanted!r}: see pron listen --list-devices")
        return found[0]

    def _open_input(self, device: Device, best_rate: int) -> tuple[Any, int, int]:
        cause = None
        for rate in dict.fromkeys([best_rate, 48000, 44100, device.rate]):
            for channels in _channel_counts(device):
                open_stream = partial(
                    self._portaudio.open,
                    rate=rate,
                    channels=channels,
                    format=self._int16,
                    input=True,
                    input_device_index=device.index,
                    frames_per_buffer=round(rate * _CHUNK_SECONDS),
                )
                try:
                    return self._calls.make(open_stream, _OPENING_SECONDS), rate, channels
                except OSError as error:
                    cause = error
        raise PronError(
            f"cannot open the microphone {device.name!r} ({cause}): close any program that is "
            "using it, or choose another with --device"
        )

    @contextmanager
    def record(self, device: Device, best_rate: int) -> Iterator[Microphone]:
        stream, rate, channels = self._open_input(device, best_rate)
        try:
            yield Microphone(self._calls, stream, rate, channels)
        finally:
            self._calls.let_go(stream.close)

    def play(self, path: os.PathLike[str]) -> None:
        self.play_samples(load_audio(path, _PLAYBACK_RATE), _PLAYBACK_RATE)

    def play_samples(self, pcm: Pcm, rate: int) -> None:
        pcm = load_audio(pcm, _PLAYBACK_RATE, sample_rate=rate)

        def play() -> None:
            stream = self._portaudio.open(_PLAYBACK_RATE, 1, self._int16, output=True)
            try:
                stream.write(pcm.tobytes())
                stream.stop_stream()  # waits for the end, which closing would cut off
            finally:
                stream.close()

        try:
            self._calls.make(play, len(pcm) / _PLAYBACK_RATE + _OPENING_SECONDS, "loudspeaker")
        except OSError as error:
            raise PronError(f"cannot play through the loudspeaker: {error}") from error
