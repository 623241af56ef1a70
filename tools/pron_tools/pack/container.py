"""The pack's outer layer, and the word-aligned arrays that sections are made of."""

import json
import os
import struct
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from pron_embedded import PronError
from pron_embedded.internal import write_atomically

MAGIC = b"PRONPACK"
FORMAT = 3  # what is written; every earlier one is read too
_HEADER = struct.Struct("<8sIII")
_ENTRY = struct.Struct("<4sII")

Sections = dict[str, bytes]


def padded(content: bytes, multiple: int = 4) -> bytes:
    return content + bytes(-len(content) % multiple)


def words(*values: int) -> bytes:
    """32-bit values, signed or not."""
    return struct.pack(f"<{len(values)}I", *(int(value) & 0xFFFFFFFF for value in values))


def array(values: ArrayLike, dtype: DTypeLike) -> bytes:
    """Rounded to `dtype` and padded to 4 bytes. A value that does not fit is an error."""
    rounded = np.rint(np.asarray(values, dtype=np.float64))
    limits = np.iinfo(np.dtype(dtype).name)
    if not np.all((rounded >= limits.min) & (rounded <= limits.max)):
        raise PronError(f"a model value does not fit the pack's {limits.dtype}")
    return padded(rounded.astype(dtype).tobytes())


class SectionReader:
    """The inverse of `words` and `array`."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        self._offset = 0

    def array(self, dtype: DTypeLike, count: int) -> NDArray[Any]:
        size = np.dtype(dtype).itemsize * count
        if count < 0 or self._offset + size > len(self._content):
            raise PronError("a section of the pack is too short")
        values = np.frombuffer(self._content, dtype, count, self._offset)
        self._offset += size + -size % 4
        return values

    @property
    def left(self) -> int:
        return len(self._content) - self._offset

    def words(self, count: int) -> list[int]:
        return [int(value) for value in self.array("<i4", count)]


def encode_description(description: Mapping[str, Any]) -> Sections:
    """`name` and `language` are expected; `summary` and `data` (credit lines) are shown too."""
    return {"META": padded(json.dumps(description, ensure_ascii=False).encode() + b"\0")}


def decode_description(sections: Sections) -> dict[str, Any]:
    return dict(json.loads(sections["META"].rstrip(b"\0")))


def encode_pack(sections: Mapping[str, bytes]) -> bytes:
    table_end = _HEADER.size + 4 + _ENTRY.size * len(sections)
    table, body = words(len(sections)), bytes(-table_end % 16)
    for tag, content in sorted(sections.items()):
        table += _ENTRY.pack(tag.encode(), table_end + len(body), len(padded(content)))
        body += padded(content, 16)
    checked = table + body
    size = _HEADER.size + len(checked)
    return _HEADER.pack(MAGIC, FORMAT, size, zlib.crc32(checked)) + checked


def decode_pack(content: bytes) -> Sections:
    if not content.startswith(MAGIC):
        raise PronError("not a pack")
    if len(content) < _HEADER.size + 4:
        raise PronError("the pack is truncated")
    _, version, size, checksum = _HEADER.unpack_from(content)
    if not 1 <= version <= FORMAT:
        raise PronError(f"the pack has format {version}; this release reads formats 1 to {FORMAT}")
    if size > len(content):
        raise PronError("the pack is truncated")
    if zlib.crc32(content[_HEADER.size : size]) != checksum:
        raise PronError("the pack is damaged: its checksum is wrong")
    table = SectionReader(content[_HEADER.size : size])
    entries = table.array(np.uint8, table.words(1)[0] * _ENTRY.size).tobytes()
    return {
        tag.decode("latin-1"): content[offset : offset + length]
        for tag, offset, length in _ENTRY.iter_unpack(entries)
    }


def read_pack(path: str | os.PathLike[str]) -> Sections:
    try:
        return decode_pack(Path(path).read_bytes())
    except OSError as error:
        raise PronError(f"cannot read {path}: {error.strerror}") from error
    except PronError as error:
        raise PronError(f"{path}: {error}") from error


def write_pack(path: str | os.PathLike[str], sections: Mapping[str, bytes]) -> None:
    write_atomically(path, encode_pack(sections))
