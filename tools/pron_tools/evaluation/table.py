"""The tables that reports are made of, and the statistics that fill them."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from pron_embedded import PronError

Cell = str | int | float | None
_Item = TypeVar("_Item")


class Percent(float):
    """0 to 100, printed with its sign."""


@dataclass(frozen=True)
class Table:
    """The first column names the rows. None and NaN are cells with nothing to measure."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[str] = ()

    def to_text(self) -> str:
        lines = [list(self.columns), *([_cell_text(cell) for cell in row] for row in self.rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        lines.insert(1, ["-" * width for width in widths])
        body = [
            "  ".join([line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])]).rstrip()
            for line in lines
        ]
        notes = [textwrap.fill(note, 100, subsequent_indent="  ") for note in self.notes]
        return "\n".join([self.title, *body, *notes])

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


def _cell_text(cell: Cell) -> str:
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


def pearson(first: ArrayLike, second: ArrayLike) -> float:
    """Over the pairs with no NaN. NaN if there are under three, or one side never varies."""
    pairs = np.array([first, second], dtype=np.float64)
    pairs = pairs[:, np.isfinite(pairs).all(axis=0)]
    if pairs.shape[1] < 3 or np.ptp(pairs, axis=1).min() == 0:
        return math.nan
    return float(np.corrcoef(*pairs)[0, 1])


def share(outcomes: Iterable[object]) -> Percent:
    """How many are true."""
    flags = [bool(outcome) for outcome in outcomes]
    return Percent(100 * sum(flags) / len(flags) if flags else math.nan)


def sample(items: Sequence[_Item], limit: int | None) -> list[_Item]:
    """At most `limit` of them, in their order, and the same ones every time."""
    if limit is None or limit >= len(items):
        return list(items)
    if limit < 1:
        raise PronError(f"a limit of {limit} leaves nothing to measure")
    chosen = np.random.default_rng(0).choice(len(items), limit, replace=False)
    return [items[index] for index in sorted(chosen)]


def confusion(title: str, labels: Sequence[Any], pairs: Iterable[tuple[Any, Any]]) -> Table:
    """Counts of (expected, heard) pairs, with a row for each expected label."""
    seen = list(pairs)
    rows: list[list[Cell]] = [
        [str(row), *(seen.count((row, column)) for column in labels)] for row in labels
    ]
    return Table(title, ["expected \\ heard", *map(str, labels)], rows)
