"""The columns that lessons and batch lists share."""

import re
from dataclasses import dataclass, replace

from pron_embedded._core.language_tags import language_named
from pron_embedded._core.notes import Tell
from pron_embedded._core.packs import HANZI
from pron_embedded._lessons.prompts import PromptReader
from pron_embedded._lessons.variants import read_variants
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


def _language_of_heading(heading: str) -> str | None:
    forms = spellings(heading)
    return "zh" if forms & CHINESE else "en" if forms & ENGLISH else None


def with_text_chosen(table: Table, scorers: Scorers, tell: Tell) -> Table:
    """Of a Chinese and an English column, the one in --lang, the one with pinyin, or the first."""
    text, hint = (table.headings.get(column, "") for column in ("text", "hint"))
    if {_language_of_heading(text), _language_of_heading(hint)} != {"zh", "en"}:
        return table
    wanted = scorers.language or ("zh" if "reading" in table.columns else None)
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
    language = language_named(row["lang"].lower(), scorers.language) if row["lang"] else None
    reader = PromptReader(scorers, language)
    choices = filter(None, (answer.strip() for answer in re.split("[|｜]", row["answers"])))
    if answers := tuple(reader.read(answer).text for answer in choices):
        return PromptRow(row["text"], answers, row["hint"], "", language)  # a question, as it is
    prompt, pinyin = reader.read(row["text"], row["reading"]), row["reading"]
    forms, is_fitting = read_variants(prompt.text, pinyin, reader.matcher)
    if pinyin and HANZI.search(prompt.text) and not is_fitting:
        tell(f"{row.where}: passing over {pinyin[:60]!r}, as it is not the text's pinyin")
    hint = " · ".join(filter(None, [*row["hint"].split("\n"), prompt.hint]))
    reading = pinyin if is_fitting else prompt.reading
    return PromptRow(forms[0], tuple(forms) if forms[1:] else (), hint, reading, language)
