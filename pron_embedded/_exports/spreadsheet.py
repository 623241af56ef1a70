"""A CSV file that Excel opens: a byte-order mark for the hanzi, and no cell that is a formula."""

import csv
import io
import re
from pathlib import Path

from pron_embedded._atomic import write_atomically
from pron_embedded._feedback.units import ASPECTS, units
from pron_embedded._results import Result

Row = dict[str, str | float | None]

_FIELDS = ("text", "status", "score", "grade", *ASPECTS, "duration")
_COLUMNS = ("id", "audio", *_FIELDS, "faults", "warnings", "error")


def row(name: str, audio: str | Path, result: Result, language: str) -> Row:
    faulty = [unit for unit in units(result, language) if unit.faults and result.status == "ok"]
    measures = result.measures.to_dict() if result.measures else {}
    measures.pop("gop_tokens", None)
    return {
        "id": name,
        "audio": str(audio),
        **{field: getattr(result, field) for field in _FIELDS},
        "faults": " / ".join(f"{unit.label} ({', '.join(unit.faults)})" for unit in faulty),
        "warnings": " ".join(result.warnings),
        **measures,
    }


def _as_text(cell: str | float | None) -> str | float | None:
    if not isinstance(cell, str):
        return cell
    # Where the list separator is a semicolon, Excel starts a cell after each one, quoted or not.
    return re.sub(r"(?:^|(?<=[;\t\r\n]))(?=[\s\"]*[-+=@＋－＝＠])", "'", cell)


def write(path: Path, rows: list[Row]) -> None:
    header = dict.fromkeys([*_COLUMNS, *(name for row in rows for name in row)])
    content = io.StringIO()
    writer = csv.DictWriter(content, header)
    writer.writeheader()
    writer.writerows({name: _as_text(cell) for name, cell in row.items()} for row in rows)
    write_atomically(path, content.getvalue().encode("utf-8-sig", "replace"))
