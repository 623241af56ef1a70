"""Mozilla's Common Voice: a language's folder, with `clips` and a table for each part."""

import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from pron_embedded import PronError
from pron_embedded.internal import read_text_file
from pron_tools.corpora.utterance import Utterance

_COLUMNS = ("client_id", "path", "sentence")


def _is_listing(path: Path) -> bool:
    if path.suffix.lower() != ".tsv" or not path.is_file() or not (path.parent / "clips").is_dir():
        return False
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        return set(_COLUMNS) <= set(file.readline().rstrip().split("\t"))


def find_listing(path: Path) -> Path | None:
    """The table that `path` names. A folder stands for all the clips that listeners passed."""
    if not path.is_dir():
        return path if _is_listing(path) else None
    parts = sorted(one.name for one in path.glob("*.tsv") if _is_listing(one))
    usual = [name for name in ("validated.tsv", "train.tsv") if name in parts]
    if len(parts) > 1 and not usual:
        raise PronError(f"{path} holds the parts {', '.join(parts)}: name one of them")
    return path / (usual or parts)[0] if parts else None


def _sentence(cell: str) -> str:
    """Quotation marks are text, except that some releases quote a cell that holds one."""
    is_quoted = len(cell) > 1 and cell[0] == cell[-1] == '"' and '""' in cell
    return cell[1:-1].replace('""', '"') if is_quoted else cell


def _utterances(listing: Path, lines: Iterator[str], accents: Sequence[str]) -> Iterator[Utterance]:
    names, clips = next(lines).rstrip().split("\t"), listing.parent / "clips"
    for number, line in enumerate(lines, 2):
        if line.strip():
            cells = dict(zip(names, line.split("\t"), strict=False))
            accent = cells.get("accents") or cells.get("accent", "")
            if accents and not accent.startswith(tuple(accents)):
                continue
            speaker, name, text = (cells.get(column, "").strip() for column in _COLUMNS)
            stem, suffix = os.path.splitext(name)
            audio = clips / (name if suffix else f"{name}.mp3")  # the first releases list no suffix
            problem = None if name and text else f"{listing}, line {number} has no path or sentence"
            speaker = sys.intern(speaker)  # 128 characters, on each of a speaker's rows
            yield Utterance(os.path.basename(stem), audio, _sentence(text), speaker, problem)


def read_common_voice(listing: Path, accents: Sequence[str] = ()) -> list[Utterance]:
    """A line at a time, since the English table has millions. Given `accents`, only the
    speakers whose accent starts with one of them."""
    try:
        with listing.open(encoding="utf-8-sig") as file:
            return list(_utterances(listing, file, accents))
    except UnicodeDecodeError:  # saved again by a spreadsheet
        return list(_utterances(listing, iter(read_text_file(listing).split("\n")), accents))
    except OSError as error:
        raise PronError(f"cannot read {listing}: {error.strerror}") from error
