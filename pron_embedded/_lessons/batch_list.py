"""The recordings of a batch: from a table, a Kaldi directory, a folder or the command line."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from pron_embedded._audio.formats import is_recording_name
from pron_embedded._audio.load import load_audio
from pron_embedded._audio.samples import Pcm
from pron_embedded._core.errors import PronError
from pron_embedded._core.notes import Tell
from pron_embedded._lessons.prompt_rows import ALIASES, read_prompt_row, with_text_chosen
from pron_embedded._lessons.prompts import PromptReader
from pron_embedded._lessons.speakers import speakers_of
from pron_embedded._scoring.scorers import Scorers
from pron_embedded._tables import Row, Table, find_file, home_of_list, read_sheets, read_text_file
from pron_embedded._tables.files import home_of
from pron_embedded._tables.kaldi import Span, load_span, read_kaldi_directory

GivenText = str | list[str] | None  # for all the recordings, in place of their own

_ALIASES = {
    **ALIASES,
    "id": ("utterance", "utt", "编号"),
    "speaker": ("learner", "student", "学生"),
}
_USED_COLUMNS = ("id", "audio", "text", "speaker", "lang", "answers")
_SCORE_COLUMNS = {"status", "grade", "prosody", "faults", "warnings"}  # of a batch's own table
_NAME_PARTS = ("first name", "given name", "last name", "family name", "surname")
_TEXT_SUFFIXES = (".txt", ".lab")
_FORMULA_GUARD = re.compile(r"""(?:^|(?<=[;\t\r\n]))'(?=[\s"]*[-+=@＋－＝＠])""")


@dataclass(frozen=True)
class Entry:
    id: str
    audio: Path
    text: str | list[str]
    speaker: str = ""
    language: str | None = None
    problem: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # the list's others, by heading
    span: Span | None = None  # a Kaldi segment

    def load(self, rate: int, raw_rate: int | None = None) -> Pcm:
        if self.span:
            return load_span(self.audio, self.span, rate)
        return load_audio(self.audio, rate, sample_rate=raw_rate)


def _problem(row: Row, text: str | list[str]) -> str | None:
    if not (row["audio"] and text):
        return f"{row.where} has no {'text' if row['audio'] else 'audio'}"
    later_lines = row["text"].partition("\n")[2]
    if any(map(is_recording_name, re.split(r"[,;\t\n]", later_lines))):
        return f"{row.where}: a lone quotation mark has swallowed the rows after it; close it"
    return None


def _entry(
    row: Row, table: Table, folder: Path, given: GivenText, scorers: Scorers, tell: Tell
) -> Entry:
    prompt = read_prompt_row(row, scorers, tell)
    text = given or list(prompt.answers) or prompt.text
    others = {
        table.headings[column]: str(cell)
        for column, cell in row.cells.items()
        if cell and column not in _USED_COLUMNS
    }
    return Entry(
        row["id"] or row["audio"] or row.where,
        find_file(row["audio"], folder),
        text,
        " ".join((row["speaker"] or " ".join(row[part] for part in _NAME_PARTS)).split()),
        prompt.language,
        _problem(row, text),
        {"sheet": table.sheet, **others} if table.sheet else others,
    )


def _is_scores(table: Table) -> bool:
    return _SCORE_COLUMNS.issubset(table.columns)


def _as_scored(row: Row, table: Table, home: Path, scorers: Scorers) -> Entry:
    """A row that a batch wrote is taken as it stands, but for its guards against formulas."""
    cell = {name: _FORMULA_GUARD.sub("", row[name]) for name in _USED_COLUMNS}
    language = cell["lang"] or None
    if "lang" not in table.columns and row["status"] == "ok" and not row["prosody"]:
        language = scorers.language or "zh"  # 0.2.0 wrote no lang, and no prosody in Mandarin
    span = re.fullmatch(r"(\d+\.?\d*) to (-?\d+\.?\d*)", row["segment"])
    return Entry(
        cell["id"] or row.where,
        find_file(cell["audio"], home),
        cell["text"],
        cell["speaker"],
        language,
        _problem(row, cell["text"]),
        span=(float(span[1]), float(span[2])) if span else None,
    )


def _from_table(path: Path, given: GivenText, scorers: Scorers, tell: Tell) -> Iterator[Entry]:
    required = ["audio"] if given else ["audio", "text"]
    tables = read_sheets(path, required, _ALIASES, headerless=["audio", "text"], guess=True)
    names = [row["audio"] for table in tables for row in table.rows]
    if (home := home_of_list(path, names)) != path.parent and not _is_scores(tables[0]):
        tell(f"no recording is beside {path}, so its paths start from the current folder")
    for table in tables:
        for note in table.notes:
            tell(note)
        if given and any(row["text"] or row["answers"] for row in table.rows):
            raise PronError(f"{path} has its own texts: give no TEXT, --text-file or --choices")
        if _is_scores(table):  # its paths start where the batch was run
            scored_in = home_of(names, path.parent, Path())
            yield from (_as_scored(row, table, scored_in, scorers) for row in table.rows)
        else:
            table = with_text_chosen(table, scorers, tell)
            yield from (_entry(row, table, home, given, scorers, tell) for row in table.rows)


def _text_file_of(audio: Path) -> Path | None:
    suffixes = [*_TEXT_SUFFIXES, *map(str.upper, _TEXT_SUFFIXES)]
    beside = (f"{stem}{suffix}" for stem in (audio.with_suffix(""), audio) for suffix in suffixes)
    return next(map(Path, filter(os.path.isfile, beside)), None)


def _with_text_beside(entry: Entry, text_file: Path | None, scorers: Scorers) -> Entry:
    if text_file is None:
        return replace(entry, problem=f"there is no {entry.audio.stem}.txt beside it")
    try:
        written = read_text_file(text_file).strip()
    except PronError as error:
        return replace(entry, problem=str(error))
    text = PromptReader(scorers, None).read(written).text
    return replace(entry, text=text, problem=None if text else f"{text_file} is empty")


def _in_counting_order(path: Path) -> list[str]:
    """2.wav before 10.wav."""
    return [re.sub(r"\d+", lambda n: n[0].zfill(20), part.casefold()) for part in path.parts]


def _files_under(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise PronError(f"cannot read {error.filename}: {error.strerror}") from error

    for place, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith((".", "__MACOSX"))]
        yield from (Path(place, name) for name in names if not name.startswith("."))


def _from_folder(folder: Path, given: GivenText, scorers: Scorers, tell: Tell) -> list[Entry]:
    """A recording in a folder below is taken to be by the speaker whom that folder names."""
    files = sorted(_files_under(folder), key=_in_counting_order)
    names = [path.relative_to(folder) for path in files if is_recording_name(path.name)]
    speakers = speakers_of(name.parent for name in names)
    entries = [
        Entry(name.as_posix(), folder / name, given or "", speakers[name.parent]) for name in names
    ]
    if given or not entries:
        return entries
    text_files = [_text_file_of(entry.audio) for entry in entries]
    if not any(text_files):
        texts = [path for path in files if path.suffix.lower() == ".txt" and path.parent == folder]
        if len(texts) != 1 or texts[0].stem.lower() == "readme":
            raise PronError(
                f"{folder} has no wav.scp, and no text beside its recordings, such as "
                f"{entries[0].audio.stem}.txt: give one for all as TEXT or --text-file"
            )
        tell(f"taking {texts[0]} as the text of every recording")
        text_files = [texts[0]] * len(entries)
    return [_with_text_beside(*pair, scorers) for pair in zip(entries, text_files, strict=True)]


def named_by_folders(entries: Sequence[Entry]) -> list[Entry]:
    """For recordings from several places, if their folders tell speakers apart."""
    folders = [entry.audio.parent.resolve() for entry in entries]
    speakers = speakers_of(folders)
    if len(set(speakers.values())) < 2:
        return list(entries)
    return [replace(one, speaker=speakers[at]) for one, at in zip(entries, folders, strict=True)]


def named_entries(names: Sequence[str], given: GivenText, scorers: Scorers) -> list[Entry]:
    entries = named_by_folders([Entry(name, Path(name), given or "") for name in names])
    if given:
        return entries
    text_files = [_text_file_of(entry.audio) for entry in entries]
    if not any(text_files):
        raise PronError(
            f"give the text that is read, or one beside each recording: {entries[0].audio.stem}.txt"
        )
    return [_with_text_beside(*pair, scorers) for pair in zip(entries, text_files, strict=True)]


def is_kaldi(path: Path) -> bool:
    return (path / "wav.scp").exists()


def read_batch_list(path: Path, given: GivenText, scorers: Scorers, tell: Tell) -> list[Entry]:
    if is_kaldi(path):
        if given:
            raise PronError(f"{path} has its own texts: give no TEXT, --text-file or --choices")
        entries = [
            Entry(
                entry.id,
                entry.audio,
                entry.text,
                entry.speaker,
                problem=entry.problem,
                span=entry.span,
            )
            for entry in read_kaldi_directory(path)
        ]
    elif path.is_dir():
        entries = _from_folder(path, given, scorers, tell)
    else:
        entries = list(_from_table(path, given, scorers, tell))
    if not entries:
        raise PronError(f"{path} {'holds' if path.is_dir() else 'lists'} no recordings")
    return entries
