"""WAV headers that promise less than their file holds. libsndfile believes them."""

import io
import os
import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

from pron_embedded._audio.decoded import Decoded
from pron_embedded._audio.formats import HEAD_BYTES


@dataclass(frozen=True)
class WavData:
    start: int
    declared_size: int
    bytes_per_second: int


def _starts_wav(head: bytes) -> bool:
    return head[:4] == b"RIFF" and head[8:12] == b"WAVE"


def find_wav_data(file: IO[bytes]) -> WavData | None:
    """Of the WAV file that starts at the file's position."""
    if not _starts_wav(file.read(12)):
        return None
    bytes_per_second = 0
    for _ in range(HEAD_BYTES // 8):
        start, chunk = file.tell() + 8, file.read(24)
        if len(chunk) < 8:
            break
        tag, size = struct.unpack_from("<4sI", chunk)
        if tag == b"fmt " and len(chunk) == 24:
            rate, declared, block, bits = struct.unpack_from("<IIHH", chunk, 12)
            bytes_per_second = rate * block if bits >= 8 else declared
        if tag == b"data":
            return WavData(start, size, bytes_per_second) if bytes_per_second else None
        file.seek(start + size + size % 2)
    return None


def _next_wav(file: IO[bytes], start: int, data_end: int) -> int | None:
    """Where another file was joined on: after the samples, or after the chunks that follow."""
    file.seek(start + 4)
    riff_end = start + 8 + int.from_bytes(file.read(4), "little")
    for place in (data_end, data_end + 1, max(riff_end, data_end)):
        file.seek(place)
        if _starts_wav(file.read(12)):
            return place
    return None


def _is_whole(file: IO[bytes], data_end: int, file_size: int) -> bool:
    file.seek(min(data_end, file_size))
    after = file.read(9)
    chunk = re.match(rb"\0?[A-Za-z_][\w ]{3}(....)", after, re.S)
    is_chunk = chunk is not None and int.from_bytes(chunk[1], "little") <= file_size - data_end
    return len(after) < 9 or is_chunk or after.lstrip(b"\0").startswith((b"ID3", b"TAG"))


def wav_parts(file: IO[bytes], decoded: Decoded) -> Iterator[IO[bytes]]:
    """Each of the files that were joined, with the length that a cut-off recorder left mended."""
    file_size = file.seek(0, os.SEEK_END)
    start: int | None = 0
    while start is not None:
        file.seek(start)
        if (data := find_wav_data(file)) is None:
            if start:
                raise decoded.damaged("the file that is joined to it is cut short")
            yield file
            return
        data_end = data.start + data.declared_size
        following = _next_wav(file, start, data_end)
        is_whole = following is not None or _is_whole(file, data_end, file_size)
        if is_whole and not start and following is None:
            yield file
            return
        size = (min(data_end, file_size) if is_whole else file_size) - data.start
        decoded.check_room(size / data.bytes_per_second)
        file.seek(start)
        content = bytearray(file.read(data.start - start + size))
        struct.pack_into("<I", content, 4, min(len(content) - 8, 0xFFFFFFFF))
        struct.pack_into("<I", content, data.start - start - 4, min(size, 0xFFFFFFFF))
        yield io.BytesIO(content)
        start = following
