"""The tables that reports are made of."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pron_tools.statistics import Percent

Cell = str | int | float | None


@dataclass(frozen=True)
class Table:
    """The first column names the rows. None and NaN are cells with nothing to measure."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[str] = ()

    def to_text(self) -> str:
        lines = [list(self.columns), *([cell_text(cell) for cell in row] for row in self.rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        lines.insert(1, ["-" * width for width in widths])
        body = [
            "  ".join([line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])]).rstrip()
            for line in lines
        ]
        notes = [textwrap.fill(note, 100, subsequent_indent="  ") for note in self.notes]
        return "\n".join([self.title, *body, *notes])

    def to_markdown(self) -> str:
        """Rows with nothing measured are left out."""
        rows = (row for row in self.rows if any(_plain(cell) is not None for cell in row[1:]))
        lines = [self.columns, ["---"] * len(self.columns), *(map(cell_text, row) for row in rows)]
        table = "\n".join(f"| {' | '.join(cell.strip() for cell in line)} |" for line in lines)
        return "\n\n".join([table, *(textwrap.fill(note, 100) for note in self.notes)])

    def to_dict(self) -> dict[str, Any]:
        rows = [[_plain(cell) for cell in row] for row in self.rows]
        return {
            "title": self.title,
            "columns": list(self.columns),
            "rows": rows,
            "notes": list(self.notes),
        }

    def cell(self, row: str, column: str | None = None) -> Any:
        """By the row's name and the column's; the first column of values unless one is named."""
        index = 1 if column is None else self.columns.index(column)
        return {cells[0]: cells[index] for cells in self.rows}[row]


def _plain(cell: Cell) -> Cell:
    value = cell.item() if isinstance(cell, np.generic) else cell
    return None if isinstance(value, float) and not math.isfinite(value) else value


def cell_text(cell: Cell) -> str:
    value = _plain(cell)
    if isinstance(value, Percent):
        return f"{value:.1f}%"
    if isinstance(value, float):
        return f"{value:.3f}"
    return "-" if value is None else str(value)


def merged(reports: Sequence[tuple[str, Sequence[Table]]]) -> list[Table]:
    """Tables from several named corpora. Those with one title and one column of values become one
    table with a column for each corpus; the others get the corpus's name in their titles."""
    groups: dict[str, list[tuple[str, Table]]] = {}
    for name, tables in reports:
        for table in tables:
            groups.setdefault(table.title, []).append((name, table))
    result = []
    for group in groups.values():
        if all(len(table.columns) == 2 for _, table in group):
            result.append(_side_by_side(group))
        else:
            result += [replace(table, title=f"{table.title}: {name}") for name, table in group]
    return result


def _side_by_side(group: Sequence[tuple[str, Table]]) -> Table:
    values = [{row[0]: row[1] for row in table.rows} for _, table in group]
    labels = dict.fromkeys(label for column in values for label in column)
    notes = dict.fromkeys(
        note if all(note in other.notes for _, other in group) else f"{name}: {note}"
        for name, table in group
        for note in table.notes
    )
    first = group[0][1]
    return Table(
        first.title,
        [first.columns[0], *(name for name, _ in group)],
        [[label, *(column.get(label) for column in values)] for label in labels],
        list(notes),
    )


def confusion(title: str, labels: Sequence[Any], pairs: Iterable[tuple[Any, Any]]) -> Table:
    """Counts of (expected, heard) pairs, with a row for each expected label."""
    seen = list(pairs)
    rows: list[list[Cell]] = [
        [str(row), *(seen.count((row, column)) for column in labels)] for row in labels
    ]
    return Table(title, ["expected \\ heard", *map(str, labels)], rows)
