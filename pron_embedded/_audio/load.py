"""From a source of any kind to the decoder for its content, and on to the core's samples."""

import io
import os
from collections.abc import Iterable
from typing import IO, Any

import numpy as np

from pron_embedded._audio import formats, media
from pron_embedded._audio.decoded import MAX_PARTS, Decoded, Recording
from pron_embedded._audio.mp3 import mp3_parts, starts_mp3
from pron_embedded._audio.ogg import ogg_parts
from pron_embedded._audio.samples import Pcm, Resampler, as_frames, mix_down, recording_to_floats
from pron_embedded._audio.wav import find_wav_data, wav_parts
from pron_embedded._core.errors import PronError
from pron_embedded._core.limits import MAX_SECONDS, check_duration, checked_rate

_MAX_HELD_BYTES = 256 << 20
_BLOCK = 1 << 16


def _check_size(size: int, name: str) -> None:
    if size > _MAX_HELD_BYTES:
        raise PronError(f"{name} is too long: over {_MAX_HELD_BYTES >> 20} MiB")


def _whole(file: IO[bytes], name: str) -> bytes:
    _check_size(file.seek(0, os.SEEK_END), name)
    file.seek(0)
    return file.read()


def _parts(file: IO[bytes], head: bytes, decoded: Decoded) -> Iterable[IO[bytes]]:
    """Files that libsndfile reads to their end."""
    if head.startswith(b"RIFF"):
        return wav_parts(file, decoded)
    if head.startswith(b"OggS"):
        return ogg_parts(_whole(file, decoded.name), decoded)
    if starts_mp3(head.lstrip(b"\0")) or head.startswith(b"ID3"):
        return mp3_parts(_whole(file, decoded.name), decoded)
    return [file]


def _decode(file: IO[bytes], name: str, limit: float | None) -> Recording:
    from pron_embedded._audio import sndfile

    decoded = Decoded(name, limit)
    file.seek(0)
    file.seek(formats.id3_size(file.read(10)))
    head = file.read(2 * formats.HEAD_BYTES)
    if formats.SILK.match(head):
        raise PronError(f"{name} is SILK, as WeChat saves it, which cannot be read: convert it")
    container = formats.AAC if formats.AAC_FRAME.match(head) else formats.container_of(head)
    if container is None:
        try:
            for count, part in enumerate(_parts(file, head, decoded)):
                if count == MAX_PARTS:
                    raise PronError(f"{name} is joined from over {MAX_PARTS} files")
                sndfile.decode(part, decoded)
        except sndfile.NotDecodedError:
            if decoded.seconds or not head.startswith(b"caff"):
                raise
            container = formats.CAF  # Apple's phones put AAC or ADPCM in it
    if container is not None:
        media.decode(file, container, decoded)
    return decoded.recording()


def _spool(pipe: IO[bytes], head: bytes, size_limit: float) -> IO[bytes]:
    """A copy that can seek, which stops once it is past `size_limit`."""
    import tempfile

    copy = tempfile.SpooledTemporaryFile(16 << 20)  # noqa: SIM115 (the caller closes it)
    copy.write(head)
    while copy.tell() <= size_limit and (block := pipe.read(_BLOCK)):
        copy.write(block)
    return copy


def _read_raw(file: IO[bytes], head: bytes, rate: int, limit: float | None) -> Recording:
    content = bytearray(head)
    while (limit is None or len(content) <= 2 * rate * limit) and (block := file.read(_BLOCK)):
        content += block
    return as_frames(content[: len(content) & ~1]), rate


def _read_file(file: IO[bytes], name: str, raw_rate: int | None, limit: float | None) -> Recording:
    can_seek = hasattr(file, "seekable") and file.seekable() and file.tell() == 0
    head = file.read(formats.HEAD_BYTES)
    if not isinstance(head, bytes):
        raise PronError(f"{name} must be opened in binary mode")
    if not head:
        raise PronError(f"{name} is empty")
    if raw_rate is not None and not formats.has_header(head):
        return _read_raw(file, head, raw_rate, limit)
    if name.lower().endswith(formats.RAW_SUFFIXES) and not formats.has_header(head):
        raise PronError(f"{name} has no header: give its sample rate")
    if can_seek:
        return _decode(file, name, limit)
    wav = find_wav_data(io.BytesIO(head))
    size_limit = wav.bytes_per_second * limit + (1 << 20) if wav and limit else _MAX_HELD_BYTES
    with _spool(file, head, min(size_limit, _MAX_HELD_BYTES)) as copy:
        _check_size(copy.tell(), name)
        return _decode(copy, name, limit)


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
