"""From a source of any kind to the decoder for its content, and on to the core's samples."""

import io
import math
import os
import re
from typing import IO, Any

import numpy as np

from pron_embedded._audio import formats
from pron_embedded._audio.decoded import Decoded, Recording
from pron_embedded._audio.samples import Pcm, Resampler, as_frames, mix_down, recording_to_floats
from pron_embedded._core.errors import PronError
from pron_embedded._core.limits import MAX_SECONDS, check_duration, checked_rate

_MAX_PIPED_BYTES = 256 << 20
_MAX_SEARCHED_BYTES = 32 << 20
_BLOCK = 1 << 16
_OGG_START = re.compile(rb"OggS\x00\x02")
_OTHER_STARTS = re.compile(rb"RIFF....WAVE", re.S), re.compile(rb"ftyp(?<=\0\0\0.ftyp)", re.S)


def _starts_again(file: IO[bytes], head: bytes, start: re.Pattern[bytes]) -> bool:
    """Of two files that were joined, a library may read the first alone, and say nothing."""
    if not start.search(head):
        return False
    size = file.seek(0, os.SEEK_END) - file.seek(len(head))
    return bool(start.search(file.read(min(size, _MAX_SEARCHED_BYTES))))


def _decode(file: IO[bytes], head: bytes, name: str, limit: float | None) -> Recording:
    from pron_embedded._audio import sndfile

    decoded = Decoded(name, limit)
    if b"#!SILK" in head:
        raise PronError(f"{name} is SILK, as WeChat saves it, which cannot be read: convert it")
    # libsndfile would stop early in an MP3 file, at a length that it guesses.
    is_for_ffmpeg = head.startswith((b"ID3", b"\xff")) or _starts_again(file, head, _OGG_START)
    if is_for_ffmpeg or not sndfile.decode(file, decoded):
        from pron_embedded._audio import media

        if any(_starts_again(file, head, start) for start in _OTHER_STARTS):
            raise PronError(f"{name} is several files end to end: join them in an audio editor")
        media.decode(file, head, decoded := Decoded(name, limit))
    return decoded.recording()


def _read_on(pipe: IO[bytes], head: bytes, size_limit: float) -> bytearray:
    """Stops once it is past `size_limit`."""
    content = bytearray(head)
    while len(content) <= size_limit and (block := pipe.read(_BLOCK)):
        content += block
    return content


def _read_file(file: IO[bytes], name: str, raw_rate: int | None, limit: float | None) -> Recording:
    can_seek = hasattr(file, "seekable") and file.seekable() and file.tell() == 0
    head = file.read(formats.HEAD_BYTES)
    if not isinstance(head, bytes):
        raise PronError(f"{name} must be opened in binary mode")
    if not head:
        raise PronError(f"{name} is empty")
    if raw_rate is not None and not formats.HEADER.match(head):
        content = _read_on(file, head, math.inf if limit is None else 2 * raw_rate * limit)
        return as_frames(content[: len(content) & ~1]), raw_rate
    if name.lower().endswith(formats.RAW_SUFFIXES) and not formats.HEADER.match(head):
        raise PronError(f"{name} has no header: give its sample rate")
    if not can_seek:
        file = io.BytesIO(_read_on(file, head, _MAX_PIPED_BYTES))
        if file.seek(0, os.SEEK_END) > _MAX_PIPED_BYTES:
            raise PronError(f"{name} is too long: over {_MAX_PIPED_BYTES >> 20} MiB")
    return _decode(file, head, name, limit)


def _read(source: Any, rate: int | None, limit: float | None, name: str) -> Recording:
    if isinstance(source, bytes | bytearray):
        source = io.BytesIO(source)
    try:
        if isinstance(source, str | os.PathLike):
            if "\0" in os.fsdecode(source):
                raise PronError(f"cannot read {source!r}: no file has such a name")
            # By descriptor, so that the content decides the format and never the suffix.
            with open(source, "rb") as named, open(named.fileno(), "rb", closefd=False) as file:
                is_raw = name.lower().endswith(formats.RAW_SUFFIXES) or not file.seekable()
                return _read_file(file, name, rate if is_raw else None, limit)
        if hasattr(source, "read"):
            return _read_file(source, name, rate, limit)
    except OSError as error:
        raise PronError(f"cannot read {name}: {error.strerror or error}") from error
    except UnicodeEncodeError as error:
        raise PronError(f"cannot read {name}: the locale cannot spell it; use UTF-8") from error
    frames = as_frames(source)
    if rate is None:
        raise PronError("an array of samples needs sample_rate=")
    return frames, rate


def load_audio(
    source: Any,
    target_rate: int = 16000,
    *,
    sample_rate: int | None = None,
    max_seconds: float | None = MAX_SECONDS,
    name: str | None = None,
) -> Pcm:
    """Mono int16 at `target_rate`, from a path, a binary file, a file's bytes or an array.

    `sample_rate` is that of an array, or of raw 16-bit little-endian mono audio. A header's own
    rate goes before it. `name` is what messages call the audio.
    """
    name = name or (os.fsdecode(source) if isinstance(source, str | os.PathLike) else "the audio")
    given_rate = None if sample_rate is None else checked_rate(sample_rate, name)
    frames, rate = _read(source, given_rate, max_seconds, name)
    check_duration(len(frames) / rate, max_seconds, name)
    if frames.dtype == np.int16 and frames.shape[1] == 1 and rate == target_rate:
        return np.require(frames[:, 0], requirements=["C", "A"])
    mono = mix_down(recording_to_floats(frames, name))
    return Resampler(rate, target_rate).convert(mono, last=True)
