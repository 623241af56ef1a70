"""Lessons: a table or a text file of prompts, which a teacher edits."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from pron_embedded._audio.load import load_audio
from pron_embedded._core.errors import PronError
from pron_embedded._core.notes import Tell, tell_user
from pron_embedded._lessons.flashcards import read_cards
from pron_embedded._lessons.prompt_rows import ALIASES, read_prompt_row, with_text_chosen
from pron_embedded._scoring.scorers import Scorers
from pron_embedded._tables import Row, Table, find_file, read_sheets, read_text_file
from pron_embedded._tables.headings import column_name
from pron_embedded._tables.labels import UNIT
from pron_embedded._tables.reader import table_of_cards

_MODEL_RECORDING = ("recording", "model", "model recording", "file", "path", "录音", "音频")
_ALIASES = {**ALIASES, "audio": _MODEL_RECORDING, "set": ("section", "单元", "單元", "unit")}
SHIPPED_LESSONS = {"mandarin": "zh", "english": "en"}


@dataclass(frozen=True)
class Item:
    text: str
    answers: tuple[str, ...] = ()
    hint: str = ""
    audio: Path | None = None
    language: str | None = None
    reading: str = ""  # the teacher's pinyin, to show: `text` already reads that way
    set: str = ""

    @property
    def to_say(self) -> str | list[str] | None:
        """With answers, the text is only a question to show. With neither, speech is free."""
        return list(self.answers) or self.text or None


@dataclass(frozen=True)
class Lesson:
    title: str
    items: tuple[Item, ...]
    shipped: str = ""  # its name, if it is one of SHIPPED_LESSONS


def without_readings(text: str) -> str:
    """A text as the learner sees it: 行 for 行{hang2}."""
    return re.sub(r"\{[^{}]*\}", "", text)


def _tables(path: Path) -> list[Table]:
    if path.suffix.lower() != ".txt":
        return read_sheets(path, ["text"], _ALIASES, guess=True, keep_faulty_rows=True)
    cards = read_cards(read_text_file(path), str(path))
    table = table_of_cards(path, cards.lines, cards.columns, _ALIASES)
    rows = (replace(row, cells={"set": cards.sets[row.line], **row.cells}) for row in table.rows)
    return [replace(table, rows=tuple(rows))]


def _with_sets(rows: Sequence[Row]) -> Iterator[tuple[Row, str]]:
    """Each row that is meant as a prompt, and its set. That goes on until another is named: in
    the column for it, or by a line such as "Unit 2" above its words."""
    is_unit = [bool(UNIT.fullmatch(row["text"])) and not _has_more(row, "text") for row in rows]
    headings = {place for place in range(len(rows) - 1) if is_unit[place] > is_unit[place + 1]}
    if (len(headings) < 2 and 0 not in headings) or sum(is_unit) > len(headings):
        headings = set()
    name = ""
    for place, row in enumerate(rows):
        name = row["text"] if place in headings else row["set"] or name
        if place not in headings and (row.fault or _has_more(row, "set")):
            yield row, name


def _has_more(row: Row, column: str) -> bool:
    return any(cell for other, cell in row.cells.items() if other != column)


def _model_recording(name: str, folder: Path) -> Path:
    audio = find_file(name, folder).resolve()
    if not audio.is_relative_to(folder):
        raise PronError(f"the recording {name} is outside the lesson's folder")
    load_audio(audio)
    return audio


def _item(row: Row, table: Table, folder: Path, scorers: Scorers, tell: Tell) -> Item:
    if row.fault or not row["text"]:
        raise PronError(row.fault or "there is no text")
    audio = None
    try:
        audio = _model_recording(row["audio"], folder) if row["audio"] else None
    except PronError as error:
        if column_name(table.headings["audio"]) in ("audio", *_MODEL_RECORDING):
            raise
        tell(f"{row.where}: {error}")  # the column was only guessed to hold recordings
    prompt = read_prompt_row(row, scorers, tell)
    item = Item(prompt.text, prompt.answers, prompt.hint, audio, prompt.language, prompt.reading)
    scorers.pick(item.to_say, item.language).stream(item.to_say, max_seconds=1)
    return item


def _lesson(path: Path, table: Table, scorers: Scorers, tell: Tell) -> Lesson:
    for note in table.notes:
        tell(note)
    table, folder = with_text_chosen(table, scorers, tell), path.parent.resolve()
    items, faults = [], []
    for row, name in _with_sets(table.rows):
        try:
            items.append(replace(_item(row, table, folder, scorers, tell), set=name))
        except PronError as error:
            faults.append(f"{row.where}: {error}")
    if not items:
        raise PronError(faults[0] if faults else f"{path} has no prompts")
    for fault in faults:
        tell(f"passing over {fault}")
    title = table.sheet or path.stem.replace("_", " ")
    return Lesson(title[:1].upper() + title[1:], tuple(items))


def load_lessons(
    name_or_path: str | os.PathLike[str], scorers: Scorers, tell: Tell = tell_user
) -> list[Lesson]:
    """One for a file, or for each sheet of a workbook.

    Checks every text and recording, so that the teacher meets a fault and not the learner.
    A row that has one is passed over and named, unless no prompt is left.
    """
    if name_or_path in SHIPPED_LESSONS:
        (lesson,) = load_lessons(Path(__file__).parents[1] / f"lessons/{name_or_path}.csv", scorers)
        return [replace(lesson, shipped=str(name_or_path))]
    path = Path(name_or_path)
    first, *others = _tables(path)
    lessons = [_lesson(path, first, scorers, tell)]
    for table in others:
        try:
            lessons.append(_lesson(path, table, scorers, tell))
        except PronError as error:
            tell(f"passing over a sheet: {error}")
    return lessons


def load_lesson(
    name_or_path: str | os.PathLike[str], scorers: Scorers, tell: Tell = tell_user
) -> Lesson:
    """As `load_lessons`, with a workbook's sheets as the sets of one lesson."""
    first, *others = lessons = load_lessons(name_or_path, scorers, tell)
    if not others:
        return first
    items = (replace(item, set=item.set or one.title) for one in lessons for item in one.items)
    return Lesson(Path(name_or_path).stem, tuple(items))
