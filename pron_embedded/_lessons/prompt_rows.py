"""The columns that lessons and batch lists share."""

import re
from dataclasses import dataclass, replace

from pron_embedded._core.errors import PronError
from pron_embedded._core.language_tags import language_named
from pron_embedded._core.notes import Tell
from pron_embedded._core.packs import HANZI
from pron_embedded._lessons.prompts import PromptReader
from pron_embedded._scoring.scorers import Scorers
from pron_embedded._tables import Row, Table
from pron_embedded._tables.headings import CHINESE, ENGLISH, spellings

ALIASES = {
    "answers": ("answer", "allowed answers", "choices", "答案"),
    "hint": ("translation", "meaning", "提示"),
    "lang": ("language", "语言"),
    "reading": (),
}


@dataclass(frozen=True)
class PromptRow:
    text: str
    answers: tuple[str, ...]
    hint: str
    reading: str
    language: str | None


def _own_language(scorers: Scorers) -> str | None:
    try:
        return scorers.pick(None).info.description.get("language")
    except PronError:
        return None


def _language_of_heading(heading: str) -> str | None:
    forms = spellings(heading)
    return "zh" if forms & CHINESE else "en" if forms & ENGLISH else None


def with_text_chosen(table: Table, scorers: Scorers, tell: Tell) -> Table:
    """Of a Chinese and an English column, the one in --lang, the one with pinyin, or the first."""
    text, hint = (table.headings.get(column, "") for column in ("text", "hint"))
    if {_language_of_heading(text), _language_of_heading(hint)} != {"zh", "en"}:
        return table
    wanted = _own_language(scorers) or ("zh" if "reading" in table.columns else None)
    if wanted is None:
        tell(f"taking the column {text!r} as the text, and {hint!r} as its hint; --lang chooses")
    if wanted is None or wanted[:2] != _language_of_heading(hint):
        return table
    rows = tuple(
        replace(row, cells={**row.cells, "text": row["hint"], "hint": row["text"]})
        for row in table.rows
    )
    return replace(table, rows=rows, headings={**table.headings, "text": hint, "hint": text})


def read_prompt_row(row: Row, scorers: Scorers, tell: Tell) -> PromptRow:
    language = language_named(row["lang"].lower(), _own_language(scorers)) if row["lang"] else None
    reader = PromptReader(scorers, language)
    choices = filter(None, (answer.strip() for answer in re.split("[|｜]", row["answers"])))
    if answers := tuple(reader.read(answer).text for answer in choices):
        return PromptRow(row["text"], answers, row["hint"], "", language)  # a question, as it is
    prompt = reader.read(row["text"])
    text, reading = prompt.text, prompt.reading
    if row["reading"] and HANZI.search(text):
        if forced := reader.with_reading(text, row["reading"]):
            text, reading = forced, row["reading"]
        else:
            tell(
                f"{row.where}: passing over {row['reading'][:60]!r}, as it is not the text's pinyin"
            )
    hint = " · ".join(filter(None, [row["hint"], prompt.hint]))
    return PromptRow(text, (), hint, reading, language)
