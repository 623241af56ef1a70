"""Arrays of samples, brought to what the core takes: mono int16 at the pack's rate."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pron_embedded._core.errors import PronError

Pcm = NDArray[np.int16]
Floats = NDArray[np.float32]

FULL_SCALE = 32768
_MAX_CHANNELS = 32
_MAX_FLOAT_PEAK = 4  # lossy codecs and filters overshoot 1
_MIN_INTEGER_PEAK = 64


def as_frames(audio: Any) -> NDArray[Any]:
    """A row a frame and a column a channel, whichever way round `audio` has them."""
    if isinstance(audio, bytes | bytearray):
        if len(audio) % 2:
            raise PronError("raw audio has two bytes a sample, but its length is odd")
        audio = np.frombuffer(audio, "<i2")
    try:
        samples = np.asarray(audio)
    except (TypeError, ValueError, RuntimeError) as error:
        raise PronError(f"the audio is not an array of samples: {error}") from error
    if samples.dtype.kind not in "iuf" or samples.ndim not in (1, 2):
        raise PronError(
            f"the audio must be a path or an array of samples, not this {type(audio).__name__}"
        )
    if samples.ndim == 1 or samples.size == 0:
        return samples.reshape(-1, 1)
    if samples.shape[1] > _MAX_CHANNELS:
        samples = samples.T
    if samples.shape[1] > _MAX_CHANNELS:
        raise PronError(f"an array of shape {samples.T.shape} is not one recording")
    return samples


def _peak(frames: NDArray[Any], name: str) -> float:
    peak = max(float(frames.max(initial=0)), -float(frames.min(initial=0)))
    if not np.isfinite(peak):
        raise PronError(f"{name} holds NaN or infinite samples")
    return peak


def recording_to_floats(frames: NDArray[Any], name: str) -> Floats:
    """Scale to -1..1. Having the whole recording, its peak can tell which scale it is on."""
    peak, kind, bits = _peak(frames, name), frames.dtype.kind, 8 * frames.dtype.itemsize
    zero, scale = 0, FULL_SCALE
    if kind == "f" and peak <= _MAX_FLOAT_PEAK:
        scale = 1
    elif kind == "u" and bits <= 16:
        zero = scale = 1 << bits - 1
    elif kind == "i" and (bits == 8 or (bits == 32 and peak > FULL_SCALE)):
        scale = 1 << bits - 1
    elif peak > FULL_SCALE or (kind == "f" and peak < _MIN_INTEGER_PEAK):
        raise PronError(f"{name} has samples up to {peak:g}: scale them to between -1 and 1")
    floats = frames.astype(np.float32)
    floats -= zero
    floats /= scale
    return floats


def chunk_to_floats(chunk: Any) -> Floats:
    """Mono, -1..1. A chunk is too short to guess a scale from, so only two are taken."""
    frames = as_frames(chunk)
    if frames.dtype.kind == "i" and frames.dtype.itemsize == 2:
        return _average(np.divide(frames, FULL_SCALE, dtype=np.float32))
    if frames.dtype.kind != "f" or _peak(frames, "the chunk") > _MAX_FLOAT_PEAK:
        raise PronError("a chunk must hold int16 samples, or floats between -1 and 1")
    return _average(frames.astype(np.float32))


def _average(frames: Floats) -> Floats:
    return sum(frames.T[1:], frames[:, 0]) / np.float32(frames.shape[1])


def _covariance(frames: Floats) -> Floats:
    centred = frames - frames.mean(axis=0)
    return centred.T @ centred


def _mixed(frames: Floats, covariance: Floats) -> Floats:
    power = covariance.diagonal()
    loudest = power.argmax()
    useful = (power >= power[loudest] / 100) & (covariance[loudest] >= -power[loudest] / 10)
    return _average(frames[:, useful])


def mix_down(frames: Floats) -> Floats:
    """Average the channels, but for silent ones and those that would cancel the loudest."""
    if frames.shape[1] == 1 or len(frames) == 0:
        return frames[:, 0]
    return _mixed(frames, _covariance(frames))


class LiveMixer:
    """As `mix_down`, going by all that it has heard so far."""

    def __init__(self, channels: int) -> None:
        self._covariance = np.zeros((channels, channels), np.float32)

    def mix(self, frames: Pcm) -> Pcm:
        if frames.shape[1] == 1 or len(frames) == 0:
            return frames[:, 0]
        floats = frames.astype(np.float32)
        self._covariance += _covariance(floats)
        return np.rint(_mixed(floats, self._covariance)).astype(np.int16)


class Resampler:
    """Gives the same samples however its input is cut into chunks."""

    def __init__(self, rate: int, target_rate: int) -> None:
        self._stream = None
        if rate != target_rate:
            import soxr

            self._stream = soxr.ResampleStream(rate, target_rate, 1, "float32")

    def convert(self, mono: Floats, *, last: bool = False) -> Pcm:
        if self._stream is not None:
            mono = self._stream.resample_chunk(np.ascontiguousarray(mono), last=last)
        return np.clip(np.rint(mono * FULL_SCALE), -FULL_SCALE, FULL_SCALE - 1).astype(np.int16)

    def flush(self) -> Pcm:
        return self.convert(np.zeros(0, np.float32), last=True)
