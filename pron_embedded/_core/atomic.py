"""Writing files so that an interruption leaves the old file, or none."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from pron_embedded._core.errors import PronError


def _copy_access(old: os.stat_result, path: Path) -> None:
    if hasattr(os, "chown"):
        for owner in (-1, old.st_uid):  # a user may keep the group, and only root the owner
            with suppress(OSError):
                os.chown(path, owner, old.st_gid)
    with suppress(OSError):  # FAT has no modes
        path.chmod(stat.S_IMODE(old.st_mode))


@contextmanager
def atomic_path(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a scratch path with the same suffix, which replaces `path` on success.

    A file that was there keeps its mode, and a link goes on leading to it.
    """
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".{os.urandom(16).hex()}{Path(path).suffix}"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        old = target.stat() if target.exists() else None
        try:
            if old:
                scratch.touch(0o600)
            yield scratch
            if old:
                _copy_access(old, scratch)
            os.replace(scratch, target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise PronError(f"cannot write {path}: {error.strerror or error}") from error


def write_atomically(path: str | os.PathLike[str], content: bytes) -> None:
    with atomic_path(path) as scratch, scratch.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
