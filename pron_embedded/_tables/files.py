"""Opening what users name."""

import os
import unicodedata
from pathlib import Path

from pron_embedded._core.errors import PronError
from pron_embedded._tables.encodings import decode_text

MAX_BYTES = 64 << 20
_BLOCK = 1 << 16


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    content = bytearray()
    try:
        with open(path, "rb") as file:
            # In blocks, since a read sets aside all that it is asked for.
            while len(content) <= MAX_BYTES and (block := file.read(_BLOCK)):
                content += block
    except OSError as error:
        raise PronError(f"cannot read {path}: {error.strerror}") from error
    if len(content) > MAX_BYTES:
        raise PronError(f"{path} is larger than {MAX_BYTES >> 20} MiB")
    return bytes(content)


def read_text_file(path: str | os.PathLike[str]) -> str:
    return decode_text(read_bytes(path), str(path))


def find_file(name: str, *folders: Path) -> Path:
    """A path that a user wrote in a list: under the first folder that has it, else the first."""
    spellings = [name, name.replace("\\", "/")]
    spellings += [unicodedata.normalize(form, spellings[1]) for form in ("NFC", "NFD")]
    candidates = [folder / spelling for folder in folders for spelling in spellings]
    return next(filter(os.path.exists, candidates), candidates[0])
