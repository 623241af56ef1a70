"""Colour, columns and JSON lines on standard output."""

import json
import os
import re
import sys
import unicodedata
from collections.abc import Container, Sequence
from typing import Any

_STYLES = {
    "good": "32",
    "medium": "33",
    "bad": "1;31",
    "omitted": "35",
    "inserted": "36",
    "unscored": "2",
    "dim": "2",
    "bold": "1",
}


def printable(text: str) -> str:
    """Users' text, with nothing left in it that moves the cursor."""
    return re.sub(r"[\0-\x1f\x7f-\x9f]", " ", text)


def paint(text: str, style: str) -> str:
    wanted = sys.stdout.isatty() and os.environ.get("TERM") != "dumb"
    if os.environ.get("NO_COLOR") or not (wanted or os.environ.get("FORCE_COLOR")):
        return printable(text)
    return f"\x1b[{_STYLES[style]}m{printable(text)}\x1b[0m"


def width(text: str) -> int:
    """Terminal cells: two for a hanzi, and none for a colour or a combining mark."""
    return sum(
        2 if unicodedata.east_asian_width(character) in "WF" else 1
        for character in re.sub(r"\x1b\[[\d;]*m", "", text)
        if not unicodedata.combining(character)
    )


def columns(rows: Sequence[Sequence[str]], right: Container[int] = ()) -> list[str]:
    """Aligned lines. The columns numbered in `right` are aligned to the right."""
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]

    def padded(index: int, cell: str) -> str:
        padding = " " * (widths[index] - width(cell))
        return padding + cell if index in right else cell + padding

    return ["  ".join(map(padded, range(len(row)), row)).rstrip() for row in rows]


def json_line(value: Any) -> str:
    line = json.dumps(value, ensure_ascii=False)
    try:
        line.encode("utf-8" if (sys.stdout.encoding or "").lower() == "utf-8" else "ascii")
    except UnicodeEncodeError:
        return json.dumps(value)
    return line
