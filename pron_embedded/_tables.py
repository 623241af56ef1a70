"""The one reader of the text files and tables that users write."""

import csv
import io
import math
import os
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from pron_embedded._encodings import decode_text
from pron_embedded._errors import PronError

AUDIO_COLUMN = (
    "file",
    "filename",
    "path",
    "wav",
    "recording",
    "audio file",
    "音频",
    "录音",
    "文件",
)
TEXT_COLUMN = ("prompt", "sentence", "transcript", "word", "文本", "句子", "内容")

_DELIMITERS = "\t;,"
_MAX_BYTES = 64 << 20
_MAX_TITLE_ROWS = 20

_Lines = list[tuple[int, list[str]]]


@dataclass(frozen=True)
class Row:
    where: str  # "FILE, line N", to start a message with
    cells: Mapping[str, str]
    decimal_comma: bool = False

    def __getitem__(self, column: str) -> str:
        """The trimmed cell, which is empty if the table lacks the column."""
        return self.cells.get(column, "")

    def number(self, column: str) -> float | None:
        """The cell as a number, with a decimal point or comma; None if it is empty."""
        cell = unicodedata.normalize("NFKC", self[column]).replace("\u2212", "-").lstrip("'")
        if not cell:
            return None
        if not self.decimal_comma and re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", cell):
            raise PronError(
                f"{self.where}: the comma in {column} {cell!r} could mark decimals or thousands; "
                "write it with a decimal point"
            )
        if re.fullmatch(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", cell):
            value = float(cell.replace(",", "."))
            if math.isfinite(value):
                return value
        raise PronError(f"{self.where}: {column} is {self[column]!r}, which is not a number")


@dataclass(frozen=True)
class Table:
    columns: tuple[str, ...]
    rows: tuple[Row, ...]


def _read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as file:
            content = file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise PronError(f"cannot read {path}: {error.strerror}") from error
    if len(content) > _MAX_BYTES:
        raise PronError(f"{path} is larger than {_MAX_BYTES >> 20} MiB")
    return content


def read_text_file(path: str | os.PathLike[str]) -> str:
    return decode_text(_read_bytes(path), str(path))


def _trimmed(cell: str) -> str:
    return re.sub(r"^[\s\u200b]+|(?<![\s\u200b])[\s\u200b]+$", "", cell)


def _workbook_lines(content: bytes, name: str) -> _Lines:
    try:
        import openpyxl
    except ImportError:
        raise PronError(f"{name} is a workbook: save it as CSV, or pip install openpyxl") from None
    try:
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheet = book.worksheets[0]
        sheet.reset_dimensions()  # some programs record them wrongly
        rows = list(sheet.iter_rows(values_only=True))
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise PronError(f"{name} is not an .xlsx workbook that can be read: {error}") from error
    return [
        (number, ["" if value is None else _trimmed(str(value)) for value in row])
        for number, row in enumerate(rows, 1)
    ]


def _split(text: str, delimiter: str, name: str, *, strict: bool) -> _Lines:
    reader = csv.reader(
        io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    lines: _Lines = []
    start = 1
    try:
        for cells in reader:
            lines.append((start, [_trimmed(cell) for cell in cells]))
            start = reader.line_num + 1
    except csv.Error as error:
        if not strict:
            return lines
        if delimiter == "\t":  # many programs write these with no quoting at all
            rows = enumerate(text.split("\n"), 1)
            return [(number, list(map(_trimmed, row.split("\t")))) for number, row in rows]
        cause = "a cell is too long" if "limit" in str(error) else "a quotation mark is misplaced"
        raise PronError(f"{name}, line {start}: {cause}") from error
    return lines


def _filled(lines: _Lines) -> _Lines:
    return [(number, cells) for number, cells in lines if any(cells)]


def _column_name(cell: str) -> str:
    return re.sub(r"[\s_-]+", " ", unicodedata.normalize("NFKC", cell).casefold()).strip(" #:")


def _rows(name: str, header: Sequence[str], lines: _Lines, delimiter: str) -> Iterator[Row]:
    for number, cells in lines:
        where = f"{name}, line {number}"
        if any(cells[len(header) :]):
            raise PronError(
                f"{where} has more cells than the columns {', '.join(filter(None, header))}: "
                "name every column in a header row"
                + (f", and quote a cell that holds {delimiter!r}" if delimiter else "")
            )
        named = {column: cell for column, cell in zip(header, cells, strict=False) if column}
        yield Row(where, named, decimal_comma=delimiter == ";")


def read_table(
    path: str | os.PathLike[str],
    required: Sequence[str],
    aliases: Mapping[str, Sequence[str]] | None = None,
    *,
    headerless: Sequence[str] = (),
) -> Table:
    """Read CSV (commas, semicolons or tabs) or .xlsx, without title rows and empty rows.

    The header is the first row that names all `required` columns. `aliases` gives other names for
    any column; the rest keep their own, in lower case with spaces for underscores. A table with no
    header is refused, unless `headerless` lists the columns that it then has.
    """
    name, content = str(path), _read_bytes(path)
    aliases = {"audio": AUDIO_COLUMN, "text": TEXT_COLUMN, **(aliases or {})}
    known = {column: column for column in (*aliases, *required)}

    def header_of(cells: Sequence[str]) -> list[str]:
        header = [_column_name(cell) for cell in cells]
        for column in known:
            names = map(_column_name, (column, *aliases.get(column, ())))
            if found := next((other for other in names if other in header), None):
                header = [column if other == found else other for other in header]
        return header

    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise PronError(f"{name} is an old Excel file: save it as .xlsx or CSV")
    if content.startswith(b"PK\x03\x04"):
        text, layouts = "", {"": _filled(_workbook_lines(content, name))}
    else:
        text = decode_text(content, name)
        layouts = {mark: _filled(_split(text, mark, name, strict=False)) for mark in _DELIMITERS}
    if not text.strip() and not any(layouts.values()):
        raise PronError(f"{name} is empty")

    headers = [
        (number, -sum(cell in known for cell in header), -len(header), delimiter, header)
        for delimiter, lines in layouts.items()
        for number, cells in lines[:_MAX_TITLE_ROWS]
        if set(required) <= set(header := header_of(cells))
    ]
    first_rows = [lines[0][1] for lines in layouts.values() if lines]
    if headers:
        # With one column no delimiter shows, and a tab leaves commas in the text alone.
        header_line, _, _, delimiter, header = min(headers)
    elif headerless and not any(header_of(cells)[0] in known for cells in first_rows):
        header_line, header = 0, list(headerless)
        delimiter = max(layouts, key=lambda mark: sum(len(row) > 1 for _, row in layouts[mark]))
    else:
        raise PronError(f"{name} needs a header row with the columns {', '.join(required)}")
    for column in header:
        if column and header.count(column) > 1:
            raise PronError(f"{name}, line {header_line}: two columns are named {column!r}")

    lines = _filled(_split(text, delimiter, name, strict=True)) if delimiter else layouts[""]
    body = [(n, cells) for n, cells in lines if n > header_line and not _repeats(cells, header)]
    return Table(tuple(filter(None, header)), tuple(_rows(name, header, body, delimiter)))


def _repeats(cells: Sequence[str], header: Sequence[str]) -> bool:
    """Joined files repeat their header."""
    return len(header) > 1 and [cell.casefold() for cell in cells] == list(header)


def find_file(name: str, *folders: Path) -> Path:
    """A path that a user wrote in a list: under the first folder that has it, else the first."""
    spellings = [name, name.replace("\\", "/")]
    spellings += [unicodedata.normalize(form, spellings[1]) for form in ("NFC", "NFD")]
    candidates = [folder / spelling for folder in folders for spelling in spellings]
    return next(filter(os.path.exists, candidates), candidates[0])
