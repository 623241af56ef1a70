"""What the commands that bring models in or out share."""

from pathlib import Path

from pron_embedded import PronError
from pron_tools.core.rescoring import OpenPack
from pron_tools.pack.container import Sections, write_pack

NOT_CALIBRATED = "Its scores are not calibrated: fit them to ratings with `pron-tools tune`."


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise PronError(f"cannot read {path}: {error.strerror}") from error


def write_checked_pack(path: Path, sections: Sections) -> str:
    """Writes only what the core opens. Returns the start of a line to print."""
    try:
        OpenPack(sections)
    except PronError as error:
        raise PronError(f"the core cannot run this model: {error}") from error
    write_pack(path, sections)
    return f"{path}: {path.stat().st_size / 1024:,.0f} KiB"
