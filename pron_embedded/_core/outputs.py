"""The one rule for both commands' outputs, which they check before any work.

An output never replaces an input, and replaces another file only if that is empty, or is what the
same option writes.
"""

import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from pron_embedded._core.errors import PronError


class Kind(NamedTuple):
    """What an option writes, such as "a pack", and the test of whether a file is that."""

    name: str
    recognises: Callable[[Path], bool]


class Output(NamedTuple):
    option: str
    path: Path | None  # None where the option was not given
    kind: Kind


def starting_with(pattern: bytes, within: int = 1 << 16) -> Callable[[Path], bool]:
    def recognises(path: Path) -> bool:
        with path.open("rb") as file:
            return re.match(pattern, file.read(within), re.DOTALL) is not None

    return recognises


PACK = Kind("a pack", starting_with(b"PRONPACK"))
SESSION = Kind("a session", starting_with(b"....PRS"))
# PNG and SVG name their maker at the start, and PDF at the end.
PLOT = Kind("a plot", starting_with(rb"(\x89PNG|<\?xml|%PDF).*Matplotlib", 1 << 24))


def identity(path: str | os.PathLike[str]) -> object:
    """The same for all of a file's names and links, and in any case that its disk ignores."""
    with suppress(OSError, ValueError):
        status = os.stat(path)
        if status.st_ino:
            return status.st_dev, status.st_ino
    return os.path.normcase(os.path.realpath(os.fspath(path).replace("\0", "")))


def _check_writable(path: Path) -> None:
    if os.path.exists(path) and not path.is_file():
        raise PronError(f"cannot write {path}: it is not a file")
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise PronError(f"cannot write {path}: it is read-only")
    folder = next(filter(os.path.exists, Path(os.path.realpath(path)).parents))
    if not (folder.is_dir() and os.access(folder, os.W_OK)):
        raise PronError(f"cannot write {path}: {folder} is not a folder that takes new files")


def _may_replace(path: Path, kind: Kind) -> bool:
    try:
        return not path.stat().st_size or kind.recognises(path)
    except FileNotFoundError:
        return True
    except OSError as error:
        raise PronError(f"cannot write {path}: {error.strerror}") from error


def check_outputs(
    outputs: Iterable[Output], inputs: Iterable[str | os.PathLike[str] | None] = ()
) -> None:
    taken = dict.fromkeys(map(identity, filter(None, inputs)), "one of the inputs")
    for option, path, kind in outputs:
        if path is None:
            continue
        _check_writable(path)
        if (file := identity(path)) in taken:
            raise PronError(
                f"{option} would overwrite {path}, which is {taken[file]}: name different files"
            )
        if not _may_replace(path, kind):
            raise PronError(
                f"{option} would overwrite {path}, which is not {kind.name} as {option} writes it: "
                "name another file"
            )
        taken[file] = f"what {option} writes"
