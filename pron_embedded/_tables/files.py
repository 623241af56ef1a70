"""Opening what users name."""

import os
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from pron_embedded._core.errors import PronError
from pron_embedded._tables.encodings import decode_text

MAX_BYTES = 64 << 20
_BLOCK = 1 << 16


def read_bytes(path: str | os.PathLike[str], limit: int = MAX_BYTES) -> bytes:
    content = bytearray()
    try:
        with open(path, "rb") as file:
            # In blocks, since a read sets aside all that it is asked for.
            while len(content) <= limit and (block := file.read(_BLOCK)):
                content += block
    except OSError as error:
        raise PronError(f"cannot read {path}: {error.strerror}") from error
    if len(content) > limit:
        raise PronError(f"{path} is larger than {limit >> 20} MiB")
    return bytes(content)


def read_text_file(path: str | os.PathLike[str], limit: int = MAX_BYTES) -> str:
    return decode_text(read_bytes(path, limit), str(path))


def find_file(name: str, folder: Path) -> Path:
    """A path that a user wrote in a list, perhaps on another system."""
    spellings = [name, name.replace("\\", "/")]
    spellings += [unicodedata.normalize(form, spellings[1]) for form in ("NFC", "NFD")]
    candidates = [folder / spelling for spelling in spellings]
    return next(filter(os.path.exists, candidates), candidates[0])


def _found_in(folder: Path, names: Iterable[str]) -> Iterator[str]:
    relative = (name for name in names if name and not os.path.isabs(name))
    return (name for name in relative if os.path.exists(find_file(name, folder)))


def home_of(names: Sequence[str], *folders: Path) -> Path:
    """The one folder that all of a list's paths start from: the first that has any of them."""
    return next((folder for folder in folders if any(_found_in(folder, names))), folders[0])


def home_of_list(path: Path, names: Iterable[str]) -> Path:
    """The list's own folder, or the current one if only that has its files. One bare name that
    is found there proves nothing: it may be another pupil's hello.wav."""
    names = list(names)
    home = home_of(names, path.parent, Path())
    if home != path.parent:
        found = set(_found_in(home, names))
        if len(found) == 1 and not re.search(r"\w[/\\]", found.pop()):
            return path.parent
    return home
