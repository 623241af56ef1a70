"""What a table is read into."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field

from pron_embedded._core.errors import PronError

Lines = list[tuple[int, list[str]]]  # each with its number in the file


class ShownNumber(str):
    """A workbook's number as its format shows it, which may round it."""

    value: float


class ShownDate(str):
    """A workbook's date or time."""


def trimmed(cell: str) -> str:
    if "\u200b" not in cell:
        return cell.strip()
    return re.sub(r"^[\s\u200b]+|(?<![\s\u200b])[\s\u200b]+$", "", cell)


@dataclass(frozen=True)
class Row:
    where: str  # "FILE, line N", to start a message with
    cells: Mapping[str, str]
    decimal_comma: bool = False
    line: int = 0
    fault: str = ""  # why its cells cannot be told apart

    def __getitem__(self, column: str) -> str:
        """The trimmed cell, which is empty if the table lacks the column."""
        return self.cells.get(column, "")

    def number(self, column: str) -> float | None:
        """The cell as a number, with a decimal point or comma; None if it is empty."""
        if isinstance(written := self[column], ShownNumber):
            return written.value
        if isinstance(written, ShownDate):
            raise PronError(
                f"{self.where}: {column} is the date or time {written}, which Excel makes of a "
                "mark such as 8/10: format the column as text, and type it again"
            )
        cell = unicodedata.normalize("NFKC", written).replace("\u2212", "-").lstrip("'")
        if not cell:
            return None
        if not self.decimal_comma and re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", cell):
            raise PronError(
                f"{self.where}: the comma in {column} {cell!r} could mark decimals or thousands; "
                "write it with a decimal point"
            )
        if re.fullmatch(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?", cell):
            value = float(cell.replace(",", "."))
            if math.isfinite(value):
                return value
        raise PronError(f"{self.where}: {column} is {written[:60]!r}, which is not a number")


@dataclass(frozen=True)
class Table:
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    headings: Mapping[str, str] = field(default_factory=dict)  # each column's, as it was written
    sheet: str = ""  # its name, where a workbook has several
    notes: tuple[str, ...] = ()  # what was guessed or passed over, to tell the user
