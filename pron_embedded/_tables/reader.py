"""Finding a table in a file: its sheets, its delimiter, its header and its rows."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path

from pron_embedded._audio.formats import is_recording_name
from pron_embedded._core.errors import PronError
from pron_embedded._tables import delimited
from pron_embedded._tables.contents import (
    MAX_TITLE_ROWS,
    Header,
    filled_count,
    header_by_contents,
)
from pron_embedded._tables.encodings import decode_text
from pron_embedded._tables.files import read_bytes
from pron_embedded._tables.headings import Naming
from pron_embedded._tables.rows import Lines, Row, Table
from pron_embedded._tables.workbook import read_workbook

_COVER = re.compile(
    r"read ?me|cover( sheet| page)?|instructions?|about|notes?|info|contents|intro(duction)?|help"
    r"|(使用|填写|填寫)?[说說]明|封面|目[录錄]",
    re.I,
)
_NO_CELLS = ""  # the delimiter of a workbook's sheet


@dataclass(frozen=True)
class _Sheet:
    name: str  # for messages
    title: str
    layouts: Mapping[str, Lines]  # its lines under each delimiter that it may have
    text: str = ""

    def lines(self, delimiter: str) -> Lines:
        if delimiter == _NO_CELLS:
            return self.layouts[delimiter]
        return delimited.split(self.text, delimiter, self.name, strict=True)


def _sheets(content: bytes, name: str) -> list[_Sheet]:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise PronError(f"{name} is an old Excel file, or has a password: save it as .xlsx or CSV")
    if content.startswith(b"PK\x03\x04"):
        book = read_workbook(content, name)
        return [
            _Sheet(f"{name}, sheet {title!r}" if len(book) > 1 else name, title, {_NO_CELLS: lines})
            for title, lines in book.items()
        ]
    text = re.sub(r"\Asep=.(?=\n)", "", decode_text(content, name))
    marks = delimited.DELIMITERS + "".join(m for m in delimited.RARE_DELIMITERS if m in text[:4096])
    layouts = {mark: delimited.split(text, mark, name, strict=False) for mark in marks}
    return [_Sheet(name, "", layouts, text)] if text.strip() else []


def _headers(lines: Lines, naming: Naming, guess: bool) -> Iterator[tuple[bool, Header]]:
    """Each line that could be the header, and whether the names that matter are sure."""
    widest = last = 0
    for index, (number, cells) in enumerate(lines[:MAX_TITLE_ROWS]):
        sure = naming.sure(cells)
        columns = naming.likely(cells) if guess else sure
        # "English" can be a heading at the top of a table, but further down it is a word to learn.
        is_under_title = index <= 2 and number > last + 1
        is_top = len(naming.required) > 1 or filled_count(cells) > widest or is_under_title
        is_top = is_top and not any(map(is_recording_name, cells))
        if naming.is_complete(sure) or (is_top and naming.is_complete(columns)):
            yield naming.is_complete(sure), Header(number, cells, columns)
        widest, last = max(widest, filled_count(cells)), number


def _named_header(sheet: _Sheet, naming: Naming, guess: bool) -> tuple[str, Header] | None:
    def order(candidate: tuple[str, Header]) -> tuple[int, int, int, str]:
        # With one column no delimiter shows, and a tab leaves commas in the text alone.
        delimiter, header = candidate
        return header.line, -naming.count_known(header.columns), -len(header.columns), delimiter

    sure: list[tuple[str, Header]] = []
    likely: list[tuple[str, Header]] = []
    for delimiter, lines in sheet.layouts.items():
        is_rare = delimiter != _NO_CELLS and delimiter in delimited.RARE_DELIMITERS
        for is_sure, header in _headers(lines, naming, guess):
            if not is_rare or naming.count_known(header.columns) > 1:
                (sure if is_sure and not is_rare else likely).append((delimiter, header))
    firsts = [min(candidates, key=order) for candidates in (sure, likely) if candidates]
    if len(firsts) == 2 and firsts[1][1].line >= firsts[0][1].line:
        return firsts[0]
    return max(firsts, key=lambda first: naming.count_known(first[1].columns), default=None)


def _unnamed_header(
    sheet: _Sheet, naming: Naming, headerless: Sequence[str], guess: bool, path: Path
) -> tuple[str, Header]:
    layouts = {mark: lines for mark, lines in sheet.layouts.items() if mark in delimited.DELIMITERS}
    delimiter = max(layouts, key=lambda mark: sum(len(row) > 1 for _, row in layouts[mark]))
    if guess:
        if sheet.text and "audio" not in naming.required:
            delimiter = delimited.delimiter_of_prompts(sheet.text)
        is_flashcards = delimiter in ("\t", _NO_CELLS) and path.suffix.lower() == ".txt"
        lines = [line for line in sheet.lines(delimiter) if not _is_comment(line[1])]
        if lines and (
            header := header_by_contents(
                sheet.name, lines, naming, path.parent, is_flashcards=is_flashcards
            )
        ):
            return delimiter, header
    first_rows = [lines[0][1] for lines in layouts.values() if lines]
    if headerless and not any(naming.sure(cells)[0] in naming.known for cells in first_rows):
        return delimiter, Header(0, [], list(headerless))
    raise PronError(
        f"{sheet.name} needs a header row with the columns {', '.join(naming.required)}"
    )


def _is_comment(cells: Sequence[str]) -> bool:
    return len(cells) == 1 and cells[0].startswith("#") and not is_recording_name(cells[0])


def _with_second_row(header: Header, body: Lines, naming: Naming, guess: bool) -> Header:
    """A header of two rows, whose merged cells repeat the names that matter."""
    if not body or len(naming.required) < 2:
        return header
    number, lower = body[0]
    pairs = zip(header.columns, header.cells, lower, strict=False)
    repeated = [column for column, above, below in pairs if above == below]
    if not naming.is_complete(repeated):
        return header
    name_cells = naming.likely if guess else naming.sure
    cells = [below or above for above, below in zip_longest(header.cells, lower, fillvalue="")]
    return Header(number, cells, name_cells(cells), header.notes)


def _rows(
    name: str, header: Header, body: Lines, delimiter: str, keep_faulty: bool
) -> Iterator[Row]:
    columns = header.columns
    repeats = [columns, [cell.casefold() for cell in header.cells]] if len(columns) > 1 else []
    for number, cells in body:
        # Joined files repeat their header.
        if number <= header.line or [cell.casefold() for cell in cells] in repeats:
            continue
        where = f"{name}, line {number}"
        fault = ""
        if any(cells[len(columns) :]):
            fault = (
                f"more cells than the columns {', '.join(filter(None, columns))}: "
                "name every column in a header row"
                + (f", and quote a cell that holds {delimiter!r}" if delimiter else "")
            )
            if not keep_faulty:
                raise PronError(f"{where} has {fault}")
        named = {column: cell for column, cell in zip(columns, cells, strict=False) if column}
        yield Row(where, named, delimiter == ";", number, fault)


def _table(
    sheet: _Sheet, delimiter: str, header: Header, naming: Naming, guess: bool, keep_faulty: bool
) -> Table:
    body = [line for line in sheet.lines(delimiter) if line[0] > header.line]
    if header.cells:
        header = _with_second_row(header, body, naming, guess)
    elif guess:
        body = [line for line in body if not _is_comment(line[1])]
    for column, count in Counter(filter(None, header.columns)).items():
        if count > 1:
            raise PronError(f"{sheet.name}, line {header.line}: two columns are named {column!r}")
    headings = {
        column: heading or column
        for column, heading in zip_longest(header.columns, header.cells)
        if column
    }
    rows = tuple(_rows(sheet.name, header, body, delimiter, keep_faulty))
    return Table(tuple(headings), rows, headings, sheet.title, header.notes)


def read_sheets(
    path: str | os.PathLike[str],
    required: Sequence[str],
    aliases: Mapping[str, Sequence[str]] | None = None,
    *,
    headerless: Sequence[str] = (),
    guess: bool = False,
    keep_faulty_rows: bool = False,
) -> list[Table]:
    """Read CSV (commas, semicolons or tabs) or .xlsx, without title rows and empty rows.

    The header is the first row that names all `required` columns. `aliases` gives other names for
    any column; the rest keep their own, in lower case with spaces for underscores. A table with no
    header is refused, unless `headerless` lists the columns that it then has. With `guess`, the
    columns in `required` and `aliases` are also told by looser names, and by what they hold.

    A workbook gives a table for each sheet, but for its cover and those that lack the header.
    """
    naming = Naming(required, aliases or {})
    sheets = _sheets(read_bytes(path), str(path))
    if not sheets:
        raise PronError(f"{path} is empty")
    headers = {sheet.title: _named_header(sheet, naming, guess) for sheet in sheets}
    inner = [sheet for sheet in sheets if not _COVER.fullmatch(sheet.title.strip())]
    if inner and (any(headers[sheet.title] for sheet in inner) or not any(headers.values())):
        sheets = inner
    has_headers = any(headers[sheet.title] for sheet in sheets)

    tables: list[Table] = []
    notes = []
    for sheet in sheets:
        if (found := headers[sheet.title]) is None and has_headers:
            notes.append(f"passing over {sheet.name}: no header names {' and '.join(required)}")
            continue
        try:
            found = found or _unnamed_header(sheet, naming, (), guess, Path(path))
            tables.append(_table(sheet, *found, naming, guess, keep_faulty_rows))
        except PronError as error:
            if has_headers and not tables:
                raise
            notes.append(f"passing over a sheet: {error}")
    if not tables:
        found = _unnamed_header(sheets[0], naming, headerless, guess, Path(path))
        table = _table(sheets[0], *found, naming, guess, keep_faulty_rows)
        return [replace(table, sheet="", notes=tuple(notes[1:]))]
    tables = [table for table in tables if table.rows] or tables[:1]
    if len(tables) == 1:
        tables = [replace(tables[0], sheet="")]
    return [replace(tables[0], notes=(*notes, *tables[0].notes)), *tables[1:]]


def table_of_cards(
    path: Path, lines: Lines, columns: Sequence[str], aliases: Mapping[str, Sequence[str]]
) -> Table:
    """Of a text file that is already cut into cells. With no `columns`, they are guessed."""
    sheet, naming = _Sheet(str(path), "", {_NO_CELLS: lines}), Naming(["text"], aliases)
    if columns or not lines:
        found = _NO_CELLS, Header(0, [], list(columns))
    else:
        found = _named_header(sheet, naming, True) or _unnamed_header(sheet, naming, (), True, path)
    return _table(sheet, *found, naming, True, True)


def read_table(
    path: str | os.PathLike[str],
    required: Sequence[str],
    aliases: Mapping[str, Sequence[str]] | None = None,
    *,
    headerless: Sequence[str] = (),
    guess: bool = False,
) -> Table:
    """As `read_sheets`, with one sheet's rows after another's."""
    tables = read_sheets(path, required, aliases, headerless=headerless, guess=guess)
    headings = {column: text for table in tables for column, text in table.headings.items()}
    rows = tuple(row for table in tables for row in table.rows)
    notes = tuple(note for table in tables for note in table.notes)
    return Table(tuple(headings), rows, headings, notes=notes)
