"""MP3's frames, counted.

libsndfile stops at the length in a file's Xing header, or without one at a guess from the first
frame's bit rate. Both can be far too short, so a part that lacks a true header is given one.
"""

import io
import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import IO

from pron_embedded._audio.decoded import Decoded
from pron_embedded._audio.formats import id3_size

_MPEG_1 = 3
_RATES = {_MPEG_1: (44100, 48000, 32000), 2: (22050, 24000, 16000), 0: (11025, 12000, 8000)}
_MPEG_1_KILOBITS = (0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0)
_MPEG_2_KILOBITS = (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0)
_FRAME_OR_TAG = re.compile(rb"\xff[\xe2\xe3\xf2\xf3\xfa\xfb][\x10-\xeb]|ID3")
_OTHER_TAG = re.compile(rb"TAG|APETAGEX|LYRICSBEGIN")
_FRAMES_TO_TRUST = 3  # in a row, since a picture in a tag holds bytes that pass for one
_MAX_FALSE_STARTS = 10000
_PADDING_SECONDS = 0.3  # that an encoder adds, and the decoder takes off again


@dataclass(frozen=True)
class _Frame:
    size: int
    rate: int
    is_mono: bool
    seconds: float
    xing_offset: int


@lru_cache(1024)
def _frame(header: bytes) -> _Frame | None:
    """Layer III only."""
    if len(header) < 4 or header[0] != 0xFF or header[1] & 0xE6 != 0xE2:
        return None
    version, rate_index, is_mono = header[1] >> 3 & 3, header[2] >> 2 & 3, header[3] >> 6 == 3
    kilobits = (_MPEG_1_KILOBITS if version == _MPEG_1 else _MPEG_2_KILOBITS)[header[2] >> 4]
    if version not in _RATES or rate_index == 3 or not kilobits:
        return None
    rate = _RATES[version][rate_index]
    samples, side_bytes = (1152, (32, 17)) if version == _MPEG_1 else (576, (17, 9))
    size = samples * 125 * kilobits // rate + (header[2] >> 1 & 1)
    return _Frame(size, rate, is_mono, samples / rate, 4 + side_bytes[is_mono])


def starts_mp3(content: bytes, start: int = 0) -> bool:
    for _ in range(_FRAMES_TO_TRUST):
        if not (frame := _frame(content[start : start + 4])):
            return False
        start += frame.size
    return True


def _next_run(content: bytes, start: int, decoded: Decoded) -> int | None:
    for _ in range(_MAX_FALSE_STARTS):
        if not (found := _FRAME_OR_TAG.search(content, start)):
            return None
        if starts_mp3(content, found.start()):
            return found.start()
        start = found.start() + (id3_size(content, found.start()) or 1)
    raise decoded.damaged("much of it is not MP3")


def _frames(content: bytes, decoded: Decoded) -> Iterator[tuple[_Frame, bytes]]:
    start = _next_run(content, 0, decoded)
    while start is not None:
        last_size = 0
        while (frame := _frame(content[start : start + 4])) and start + frame.size <= len(content):
            yield frame, content[start : start + frame.size]
            start, last_size = start + frame.size, frame.size
        is_tag = id3_size(content, start) or _OTHER_TAG.match(content, start)
        end, start = start, _next_run(content, start + (id3_size(content, start) or 1), decoded)
        if start is not None and not is_tag and start - end > 2 * last_size:
            raise decoded.damaged(f"{start - end} bytes in its middle are not MP3")


def _is_length_header(frame: _Frame, content: bytes) -> bool:
    return content.startswith((b"Xing", b"Info"), frame.xing_offset) or content[36:40] == b"VBRI"


def _with_length(first: _Frame, frames: list[bytes]) -> IO[bytes]:
    if _is_length_header(first, frames[0]):
        fields = frames[0][first.xing_offset :].ljust(12, b"\0")
        tag, flags, count = struct.unpack_from(">4sII", fields)
        if tag in (b"Xing", b"Info") and flags & 1 and count == len(frames) - 1:
            return io.BytesIO(b"".join(frames))
        frames = frames[1:] or frames
    elif len({frame[2] >> 4 for frame in frames}) == 1:  # at one bit rate the guess is right
        return io.BytesIO(b"".join(frames))
    # No checksum and no padding, at a bit rate that leaves room for the fields.
    header = bytes([0xFF, frames[0][1] | 1, 0x90 | frames[0][2] & 0x0C, frames[0][3]])
    frame = _frame(header)
    assert frame is not None
    xing = header.ljust(frame.xing_offset, b"\0") + struct.pack(">4sII", b"Xing", 1, len(frames))
    return io.BytesIO(b"".join([xing.ljust(frame.size, b"\0"), *frames]))


def mp3_parts(content: bytes, decoded: Decoded) -> Iterator[IO[bytes]]:
    """Each of the files that were joined, without its tags and with its true length."""
    first, seconds = None, 0.0
    frames: list[bytes] = []
    for frame, frame_bytes in _frames(content, decoded):
        if first and (
            (frame.rate, frame.is_mono) != (first.rate, first.is_mono)
            or _is_length_header(frame, frame_bytes)
        ):
            yield _with_length(first, frames)
            first, frames, seconds = None, [], 0.0
        first = first or frame
        frames.append(frame_bytes)
        seconds += frame.seconds
        decoded.check_room(seconds - _PADDING_SECONDS)
    yield _with_length(first, frames) if first else io.BytesIO(content)
