"""Results for Excel, as CSV or as a workbook. In neither is a user's text ever a formula."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from pron_embedded._core.atomic import write_atomically
from pron_embedded._core.errors import PronError
from pron_embedded._core.outputs import Kind, starting_with
from pron_embedded._feedback.units import ASPECTS, units
from pron_embedded._scoring.results import Measures, Result

Cell = str | float | None
Row = dict[str, Cell]

_FIELDS = ("text", "status", "score", "grade", *ASPECTS, "duration")
_COLUMNS = ("id", "audio", *_FIELDS, "faults", "warnings", "error")
_MEASURES = tuple(name for name in Measures.__dataclass_fields__ if name != "gop_tokens")
# With these, `pron report` scores a row's recording as the batch did.
_LAST_COLUMNS = ("lang", "segment")
_SHEET = "Scores"
_MAX_WIDTH = 50
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FORMULA_SIGNS = "-+=@＋－＝＠"


def row(name: str, audio: str | Path, result: Result, language: str) -> Row:
    faulty = [unit for unit in units(result, language) if unit.faults and result.status == "ok"]
    return {
        "id": name,
        "audio": str(audio),
        "lang": language,
        **{field: getattr(result, field) for field in _FIELDS},
        "faults": " / ".join(f"{unit.label} ({', '.join(unit.faults)})" for unit in faulty),
        "warnings": " ".join(result.warnings),
        **{name: getattr(result.measures, name) for name in _MEASURES if result.measures},
    }


def carried(speaker: str, columns: Mapping[str, str]) -> Row:
    """A list's own cells. A teacher's `score` goes beside ours, and not over it."""
    ours = (*_COLUMNS, *_MEASURES, "speaker", *_LAST_COLUMNS)
    renamed = {
        f"{heading} (list)" if heading.casefold() in ours else heading: cell
        for heading, cell in columns.items()
    }
    return {"speaker": speaker, **renamed}


def _as_text(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell
    # Where the list separator is a semicolon, Excel starts a cell after each one, quoted or not.
    start = r"(?:^|(?<=[;\t\r\n]))"
    return re.sub(rf'{start}(?=(?:[^\S\t\r\n]|")*[{_FORMULA_SIGNS}])', "'", cell)


def _csv(lines: Iterable[Sequence[Cell]]) -> bytes:
    content = io.StringIO()
    csv.writer(content).writerows(map(_as_text, line) for line in lines)
    return content.getvalue().encode("utf-8-sig", "replace")  # Excel needs the mark for hanzi


def _workbook(lines: Sequence[Sequence[Cell]]) -> bytes:
    import openpyxl

    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title, sheet.freeze_panes = _SHEET, "A2"
    for number, line in enumerate(lines, 1):
        for column, value in enumerate(line, 1):
            if not isinstance(value, str):
                sheet.cell(number, column, value)
            elif value:
                cell = sheet.cell(number, column, _NOT_IN_XML.sub("\ufffd", value))
                cell.data_type = "s"
    for cells in sheet.columns:
        cells[0].font = openpyxl.styles.Font(bold=True)
        widest = max(len(str(cell.value or "").encode("gb18030")) for cell in cells)
        sheet.column_dimensions[cells[0].column_letter].width = min(widest + 2, _MAX_WIDTH)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _is_workbook(path: Path) -> bool:
    return path.suffix.lower() == ".xlsx"


def check_name(path: Path) -> None:
    """Raises what writing would, for a caller to ask before a long job."""
    if path.suffix.lower() in (".xls", ".xlsm", ".xlsb", ".ods", ".numbers"):
        raise PronError(f"cannot write {path}: end its name in .csv or .xlsx")
    if _is_workbook(path):
        import openpyxl  # noqa: F401


def _only_sheets_header(path: Path) -> str:
    import openpyxl

    with path.open("rb") as file:
        try:
            book = openpyxl.load_workbook(file, read_only=True)
        except (zipfile.BadZipFile, KeyError, ValueError, SyntaxError, OSError):
            return ""
        if book.sheetnames != [_SHEET] or book.properties.lastModifiedBy:
            return ""
        return ",".join(map(str, next(book.active.values, ())))


def table_kind(name: str, header: str) -> Kind:
    """Tables from `write_table` whose header starts with a pattern. A workbook that someone has
    worked on since is not one."""

    def recognises(path: Path) -> bool:
        if _is_workbook(path):
            return re.match(header, _only_sheets_header(path)) is not None
        return starting_with(f"(\ufeff)?{header}".encode())(path)

    return Kind(name, recognises)


SCORES = table_kind("a table of scores", "id,(speaker,)?" + ",".join(_COLUMNS[1:8]))


def write_table(path: Path, header: Sequence[str], rows: Iterable[Mapping[str, Cell]]) -> None:
    """A workbook if the name ends in .xlsx, and otherwise CSV."""
    check_name(path)
    lines: list[Sequence[Cell]] = [header, *([row.get(name) for name in header] for row in rows)]
    write_atomically(path, _workbook(lines) if _is_workbook(path) else _csv(lines))


def write(path: Path, rows: list[Row]) -> None:
    names = dict.fromkeys(name for row in rows for name in row)
    first = ("id", "speaker") if _is_workbook(path) else ()
    measures = (name for name in _MEASURES if name in names)
    others = (name for name in names if name not in _LAST_COLUMNS)
    last = (name for name in _LAST_COLUMNS if name in names)
    header = dict.fromkeys([*first, *_COLUMNS, *measures, "speaker", *others, *last])
    write_table(path, list(header), rows)
