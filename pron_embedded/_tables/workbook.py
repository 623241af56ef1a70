"""The sheets of an .xlsx workbook, in time and memory that follow its filled cells."""

import io
import warnings
import zipfile
from bisect import bisect_right
from typing import Any

from pron_embedded._core.errors import PronError
from pron_embedded._core.extras import missing_extra
from pron_embedded._tables.files import MAX_BYTES
from pron_embedded._tables.number_formats import shown
from pron_embedded._tables.rows import Lines

_CELL_BYTES, _TEXT_BYTES = 8, 128
_BLOCK = 1 << 20
# Built into Chinese Excel, which therefore does not write them out, and unknown to openpyxl.
_CHINESE_FORMATS = {31: "yyyy年m月d日", 32: "h时mm分", 57: "yyyy年m月", 58: "m月d日"}


class _Room:
    """A few bytes can name a far column, a huge merged range, or one long text many times."""

    def __init__(self, name: str) -> None:
        self._name, self._left = name, 4 * MAX_BYTES

    def check(self, size: int) -> None:
        if size > self._left:
            raise PronError(f"{self._name} holds too much: copy the table alone to a new workbook")

    def take(self, size: int) -> None:
        self.check(size)
        self._left -= size


def _put(cells: list[str], column: int, text: str, room: _Room) -> None:
    gap = max(column - len(cells), 0)
    room.take(_CELL_BYTES * gap + _TEXT_BYTES + len(text))
    cells.extend([""] * gap)
    cells[column - 1] = text


def _text(cell: Any, epoch: Any) -> str:
    from openpyxl.utils.datetime import from_excel

    if isinstance(cell.value, str):
        return shown(cell.value, "")
    if (code := _CHINESE_FORMATS.get(cell.style_array.numFmtId)) and cell.data_type == "n":
        return shown(from_excel(cell.value, epoch), code)
    return shown(cell.value, cell.number_format)


def _value_count(sheet: Any) -> int:
    """Near enough, and far quicker than parsing them."""
    with sheet._get_source() as source:
        blocks = iter(lambda: source.read(_BLOCK), b"")
        return sum(block.count(b"</v>") + block.count(b"</is>") for block in blocks)


def _lines(book: Any, sheet: Any, room: _Room) -> Lines:
    # openpyxl's public readers make an object for each empty or merged cell, or skip the merges.
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._reader import WorkSheetParser

    room.check(_TEXT_BYTES * _value_count(sheet))
    rows: dict[int, list[str]] = {}
    with sheet._get_source() as source:
        parser = WorkSheetParser(
            source,
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        for number, cells in parser.parse():
            for cell in (ReadOnlyCell(sheet, **fields) for fields in cells):
                if cell.value is not None and (text := _text(cell, book.epoch)):
                    _put(rows.setdefault(number, []), cell.column, text, room)

    numbers = sorted(rows)
    for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
        for top in filter(None, rows.get(merged.min_row, [])[merged.min_col - 1 : merged.min_col]):
            first, last = (bisect_right(numbers, row) for row in (merged.min_row, merged.max_row))
            for number in numbers[first:last]:
                _put(rows[number], merged.min_col, top, room)
    return [(number, rows[number]) for number in numbers]


def read_workbook(content: bytes, name: str) -> dict[str, Lines]:
    """The sheets that hold anything, but for hidden ones after the first."""
    try:
        import openpyxl
    except ImportError:
        needed_by = f"{name} is a workbook. Save it as CSV; reading it"
        raise PronError(missing_extra("openpyxl", needed_by=needed_by)) from None
    room = _Room(name)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = [part for part in archive.infolist() if "/media/" not in part.filename]
            room.take(sum(part.file_size for part in parts))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about what it would lose on saving
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            sheets = {
                sheet.title: _lines(book, sheet, room)
                for index, sheet in enumerate(book.worksheets)
                if index == 0 or sheet.sheet_state == "visible"
            }
    except PronError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise PronError(
            f"{name} is not an .xlsx workbook that can be read ({error}): save it as .xlsx or CSV"
        ) from error
    return {title: lines for title, lines in sheets.items() if lines}
