"""Lessons: a table or a text file of prompts, which a teacher edits."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from pron_embedded._audio import load_audio
from pron_embedded._errors import PronError
from pron_embedded._scorers import Scorers
from pron_embedded._tables import Row, find_file, read_table, read_text_file

ALIASES = {
    "answers": ("answer", "allowed answers", "choices", "答案"),
    "hint": ("translation", "meaning", "提示"),
    "lang": ("language", "语言"),
}
_MODEL_RECORDING = ("recording", "model", "model recording", "file", "path", "录音", "音频")
SHIPPED_LESSONS = {"mandarin": "zh", "english": "en"}


@dataclass(frozen=True)
class Item:
    text: str
    answers: tuple[str, ...] = ()
    hint: str = ""
    audio: Path | None = None
    language: str | None = None

    @property
    def to_say(self) -> str | list[str] | None:
        """With answers, the text is only a question to show. With neither, speech is free."""
        return list(self.answers) or self.text or None


@dataclass(frozen=True)
class Lesson:
    title: str
    items: tuple[Item, ...]


def split_answers(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, (answer.strip() for answer in re.split("[|｜]", cell))))


def without_readings(text: str) -> str:
    """A text as the learner sees it: 行 for 行{hang2}."""
    return re.sub(r"\{[^{}]*\}", "", text)


def _rows(path: Path) -> tuple[Row, ...]:
    aliases = {**ALIASES, "audio": _MODEL_RECORDING}
    if path.suffix.lower() != ".txt" or re.search(r"\S\t+\S", text := read_text_file(path)):
        return read_table(path, ["text"], aliases).rows
    return tuple(
        Row(f"{path}, line {number}", {"text": line.strip()})
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip() and not line.lstrip().startswith("#")
    )


def _item(row: Row, folder: Path, scorers: Scorers) -> Item:
    if not row["text"]:
        raise PronError("there is no text")
    audio = None
    if row["audio"]:
        audio = find_file(row["audio"], folder).resolve()
        if not audio.is_relative_to(folder):
            raise PronError(f"the recording {row['audio']} is outside the lesson's folder")
        load_audio(audio)
    item = Item(
        row["text"], split_answers(row["answers"]), row["hint"], audio, row["lang"].lower() or None
    )
    scorers.pick(item.to_say, item.language).stream(item.to_say, max_seconds=1)
    return item


def load_lesson(name_or_path: str | os.PathLike[str], scorers: Scorers) -> Lesson:
    """Checks every text and recording, so that the teacher meets a fault and not the learner."""
    path = Path(name_or_path)
    if name_or_path in SHIPPED_LESSONS:
        path = Path(__file__).parent / "lessons" / f"{name_or_path}.csv"
    items = []
    for row in _rows(path):
        try:
            items.append(_item(row, path.parent.resolve(), scorers))
        except PronError as error:
            raise PronError(f"{row.where}: {error}") from None
    if not items:
        raise PronError(f"{path} has no prompts")
    title = path.stem.replace("_", " ")
    return Lesson(title[:1].upper() + title[1:], tuple(items))
