"""Lessons: a table or a text file of prompts, which a teacher edits."""

import os
import re
from dataclasses import dataclass, replace
from pathlib import Path

from pron_embedded._audio.load import load_audio
from pron_embedded._core.errors import PronError
from pron_embedded._core.notes import Tell, tell_user
from pron_embedded._lessons.prompt_rows import ALIASES, read_prompt_row, with_text_chosen
from pron_embedded._scoring.scorers import Scorers
from pron_embedded._tables import Row, Table, find_file, read_sheets, read_text_file
from pron_embedded._tables.headings import column_name

_MODEL_RECORDING = ("recording", "model", "model recording", "file", "path", "录音", "音频")
_ALIASES = {**ALIASES, "audio": _MODEL_RECORDING, "set": ("section", "单元", "單元")}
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
    if path.suffix.lower() != ".txt" or re.search(r"\S\t+\S", text := read_text_file(path)):
        return read_sheets(path, ["text"], _ALIASES, guess=True)
    rows = tuple(
        Row(f"{path}, line {number}", {"text": line.strip()})
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip() and not line.lstrip().startswith("#")
    )
    return [Table(("text",), rows)]


def _model_recording(name: str, folder: Path) -> Path:
    audio = find_file(name, folder).resolve()
    if not audio.is_relative_to(folder):
        raise PronError(f"the recording {name} is outside the lesson's folder")
    load_audio(audio)
    return audio


def _item(row: Row, table: Table, folder: Path, scorers: Scorers, tell: Tell) -> Item:
    if not row["text"]:
        raise PronError("there is no text")
    audio = None
    try:
        audio = _model_recording(row["audio"], folder) if row["audio"] else None
    except PronError as error:
        if column_name(table.headings["audio"]) in ("audio", *_MODEL_RECORDING):
            raise
        tell(f"{row.where}: {error}")  # the column was only guessed to hold recordings
    prompt = read_prompt_row(row, scorers, tell)
    item = Item(
        prompt.text, prompt.answers, prompt.hint, audio, prompt.language, prompt.reading, row["set"]
    )
    scorers.pick(item.to_say, item.language).stream(item.to_say, max_seconds=1)
    return item


def _lesson(path: Path, table: Table, scorers: Scorers, tell: Tell) -> Lesson:
    for note in table.notes:
        tell(note)
    table, folder = with_text_chosen(table, scorers, tell), path.parent.resolve()
    items = []
    for row in table.rows:
        try:
            items.append(_item(row, table, folder, scorers, tell))
        except PronError as error:
            raise PronError(f"{row.where}: {error}") from None
    if not items:
        raise PronError(f"{path} has no prompts")
    title = table.sheet or path.stem.replace("_", " ")
    return Lesson(title[:1].upper() + title[1:], tuple(items))


def load_lessons(
    name_or_path: str | os.PathLike[str], scorers: Scorers, tell: Tell = tell_user
) -> list[Lesson]:
    """One for a file, or for each sheet of a workbook.

    Checks every text and recording, so that the teacher meets a fault and not the learner.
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
