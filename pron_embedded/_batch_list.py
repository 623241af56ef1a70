"""The recordings of a batch, from a Kaldi directory or a table."""

from dataclasses import dataclass
from pathlib import Path

from pron_embedded._errors import PronError
from pron_embedded._kaldi import read_kaldi_directory
from pron_embedded._lessons import ALIASES, split_answers
from pron_embedded._tables import Row, find_file, read_table

_ALIASES = {
    **ALIASES,
    "id": ("utterance", "utt", "编号"),
    "speaker": ("learner", "student", "学生"),
}


@dataclass(frozen=True)
class Entry:
    id: str
    audio: Path
    text: str | list[str]
    speaker: str = ""
    language: str | None = None
    problem: str | None = None


def _entry(row: Row, folder: Path) -> Entry:
    text = list(split_answers(row["answers"])) or row["text"]
    missing = "audio" if not row["audio"] else "text" if not text else None
    return Entry(
        row["id"] or row["audio"] or row.where,
        find_file(row["audio"], folder, Path()),
        text,
        row["speaker"],
        row["lang"].lower() or None,
        missing and f"{row.where} has no {missing}",
    )


def read_batch_list(path: Path) -> list[Entry]:
    if path.is_dir():
        entries = [
            Entry(entry.id, entry.audio, entry.text, entry.speaker, problem=entry.problem)
            for entry in read_kaldi_directory(path)
        ]
    else:
        table = read_table(path, ["audio", "text"], _ALIASES, headerless=["audio", "text"])
        entries = [_entry(row, path.parent) for row in table.rows]
    if not entries:
        raise PronError(f"{path} lists no recordings")
    return entries
