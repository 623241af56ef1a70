"""The one reader of users' audio: files, pipes, bytes and arrays."""

import io
import os
import re
import struct
from dataclasses import dataclass
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from pron_embedded._errors import PronError
from pron_embedded._limits import MAX_SECONDS, check_duration, checked_rate
from pron_embedded._samples import Pcm, Resampler, as_frames, mix_down, recording_to_floats

HEAD_BYTES = 4096
_RAW_SUFFIXES = (".raw", ".pcm")
_MAX_PIPED_BYTES = 256 << 20
_UNKNOWN_LENGTH = 2**63 - 1  # libsndfile's SF_COUNT_MAX
_MAX_SAMPLES_A_SECOND = 384000  # over all channels: a small FLAC file can hold gigabytes
_BLOCK = 1 << 16
_READABLE = re.compile(rb"RIF[FX]|RF64|riff|fLaC|OggS|ID3|FORM|\.snd|NIST_1A|caff")
_MP3_FRAME = re.compile(rb"\xff[\xe2\xe3\xf2\xf3\xfa\xfb][\x10-\xeb]")
_AAC_FRAME = re.compile(rb"\xff[\xf1\xf9][\x40-\x6f]")
_UNREADABLE = {
    rb"\x1a\x45\xdf\xa3": "WebM",
    rb"....ftyp": "M4A or MP4",
    rb"#!AMR": "AMR",
    rb".?#!SILK": "SILK",
    rb"\x30\x26\xb2\x75": "WMA",
}

Recording = tuple[NDArray[Any], int]  # frames, and their rate


@dataclass(frozen=True)
class _WavData:
    start: int
    declared_size: int
    bytes_per_second: int


def _unreadable_format(head: bytes) -> str | None:
    return next((name for mark, name in _UNREADABLE.items() if re.match(mark, head, re.S)), None)


def has_header(head: bytes) -> bool:
    """Whether audio starts like a file of some format. Raw samples can look like bare MP3."""
    return bool(_READABLE.match(head) or _unreadable_format(head))


def _find_wav_data(head: bytes) -> _WavData | None:
    if head[:4] != b"RIFF" or head[8:12] != b"WAVE":
        return None
    offset, bytes_per_second = 12, 0
    while offset + 8 <= len(head):
        tag, size = struct.unpack_from("<4sI", head, offset)
        offset += 8
        if tag == b"fmt " and offset + 16 <= len(head):
            rate, declared, block, bits = struct.unpack_from("<IIHH", head, offset + 4)
            bytes_per_second = rate * block if bits >= 8 else declared
        if tag == b"data":
            return _WavData(offset, size, bytes_per_second) if bytes_per_second else None
        offset += size + size % 2
    return None


def _mend_wav_length(file: IO[bytes], data: _WavData, name: str, limit: float | None) -> IO[bytes]:
    """A recorder that was cut off leaves too small a length, and libsndfile believes it."""
    file_size, end = file.seek(0, os.SEEK_END), data.start + data.declared_size
    file.seek(min(end, file_size))
    after = file.read(9)
    chunk = re.match(rb"\0?[A-Za-z_][\w ]{3}(....)", after, re.S)
    is_chunk = chunk is not None and int.from_bytes(chunk[1], "little") <= file_size - end
    if len(after) < 9 or is_chunk or after.lstrip(b"\0").startswith((b"ID3", b"TAG")):
        return file
    check_duration((file_size - data.start) / data.bytes_per_second, limit, name)
    file.seek(0)
    content = bytearray(file.read())
    struct.pack_into("<I", content, 4, min(file_size - 8, 0xFFFFFFFF))
    struct.pack_into("<I", content, data.start - 4, min(file_size - data.start, 0xFFFFFFFF))
    return io.BytesIO(content)


def _decode(file: IO[bytes], name: str, limit: float | None) -> Recording:
    import soundfile

    class ForwardOnly(soundfile.SoundFile):
        # soundfile seeks after each read, which fails in a FLAC stream of unknown length.
        def seekable(self) -> bool:
            return False

    def check_size(frames: int, sound: ForwardOnly) -> None:
        check_duration(frames / sound.samplerate, limit, name)
        if limit is not None and frames * sound.channels > limit * _MAX_SAMPLES_A_SECOND:
            raise PronError(f"{name} has too many samples: use fewer channels or a lower rate")

    file.seek(0)
    try:
        with ForwardOnly(file) as sound:
            rate = checked_rate(sound.samplerate, name)
            if sound.frames != _UNKNOWN_LENGTH:
                check_size(sound.frames, sound)
            blocks = [np.zeros((0, sound.channels), np.float32)]
            while len(block := sound.read(_BLOCK, "float32", always_2d=True)):
                check_size((len(blocks) - 1) * _BLOCK + len(block), sound)
                blocks.append(block)
    except soundfile.LibsndfileError as error:
        cause = error.error_string.removeprefix("Error : ").rstrip(".")
        raise PronError(f"cannot decode {name} as WAV, FLAC, MP3 or Ogg: {cause}") from error
    return np.concatenate(blocks), rate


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
    can_seek = file.seekable() and file.tell() == 0
    head = file.read(HEAD_BYTES)
    if not isinstance(head, bytes):
        raise PronError(f"{name} must be opened in binary mode")
    if not head:
        raise PronError(f"{name} is empty")
    if raw_rate is not None and not has_header(head):
        return _read_raw(file, head, raw_rate, limit)
    if kind := _unreadable_format(head) or (_AAC_FRAME.match(head) and "AAC"):
        raise PronError(
            f"{name} is {kind}, which cannot be read: convert it to WAV, FLAC, MP3 or Ogg, "
            "for example with ffmpeg"
        )
    if name.lower().endswith(_RAW_SUFFIXES) and not has_header(head):
        raise PronError(f"{name} has no header: give its sample rate")

    wav = _find_wav_data(head)
    if can_seek:
        return _decode(_mend_wav_length(file, wav, name, limit) if wav else file, name, limit)
    size_limit = wav.bytes_per_second * limit + (1 << 20) if wav and limit else _MAX_PIPED_BYTES
    with _spool(file, head, min(size_limit, _MAX_PIPED_BYTES)) as copy:
        if copy.tell() > _MAX_PIPED_BYTES:
            raise PronError(f"{name} is too long: over {_MAX_PIPED_BYTES >> 20} MiB")
        return _decode(_mend_wav_length(copy, wav, name, limit) if wav else copy, name, limit)


def looks_encoded(head: bytes) -> bool:
    """For audio of which nothing else is known: a file's format, rather than raw samples."""
    return has_header(head) or bool(_MP3_FRAME.match(head))


def _read(source: Any, rate: int | None, limit: float | None, name: str) -> Recording:
    if isinstance(source, bytes | bytearray):
        source = io.BytesIO(source)
    try:
        if isinstance(source, str | os.PathLike):
            if "\0" in os.fsdecode(source):
                raise PronError(f"cannot read {source!r}: no file has such a name")
            # By descriptor, so that the content decides the format and never the suffix.
            with open(source, "rb") as named, open(named.fileno(), "rb", closefd=False) as file:
                is_raw = name.lower().endswith(_RAW_SUFFIXES) or not file.seekable()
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
