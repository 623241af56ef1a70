"""The sheets of an .xlsx workbook, as Excel shows them.

calamine reads the text and the merged cells. It gives no number formats, so a sheet that has
numbers or dates is read by openpyxl too, and xlfmt writes them out.
"""

import datetime
import io
import warnings
import zipfile
from bisect import bisect_right
from typing import Any

from pron_embedded._core.errors import PronError
from pron_embedded._core.extras import missing_extra
from pron_embedded._tables.files import MAX_BYTES
from pron_embedded._tables.rows import Lines, ShownDate, ShownNumber, trimmed

_MAX_CELLS = 5_000_000  # empty ones too, up to the furthest that is filled
# The built-in dates that follow the reader's locale, by their numbers. No file spells them out.
_LOCAL_FORMATS = {
    **dict.fromkeys((14, 30), "yyyy-mm-dd"),
    **dict.fromkeys((27, 36, 50, 52, 57), 'yyyy"年"m"月"'),
    **dict.fromkeys((28, 29, 51, 53, 54, 58), 'm"月"d"日"'),
    **dict.fromkeys((32, 34, 55), 'h"时"mm"分"'),
    **dict.fromkeys((33, 35, 56), 'h"时"mm"分"ss"秒"'),
    22: "yyyy-mm-dd h:mm",
    31: 'yyyy"年"m"月"d"日"',
}


def _shown(cell: Any, is_1904: bool) -> str:
    from xlfmt import format_value

    value, local = cell.value, _LOCAL_FORMATS.get(cell.style_array.numFmtId)
    code = (local or cell.number_format).replace("上午/下午", "").replace("G/通用格式", "General")
    if isinstance(value, bool | str | None):
        return format_value(value)
    if isinstance(value, datetime.timedelta):
        return ShownDate(format_value(value / datetime.timedelta(days=1), code).strip())
    if local or not isinstance(value, int | float):
        code = "yyyy-mm-dd" if code == "General" else code
        return ShownDate(format_value(value, code, is_1904).strip())
    # Excel would shorten a long number, such as a pupil's, to 2.02401E+11.
    text = "" if code == "General" else format_value(value, code).strip()
    number = ShownNumber(text or f"{value:.15g}")
    number.value = float(value)
    return number


def _write_out_numbers(rows: list[list[Any]], content: bytes, title: str) -> None:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(content), True, data_only=True, keep_links=False)
    formatted = book[title].iter_rows(1, len(rows), 1, len(rows[0]))
    for values, cells in zip(rows, formatted, strict=False):
        for place, cell in enumerate(cells):
            if not isinstance(values[place], str):
                values[place] = _shown(cell, book.epoch.year == 1904)


def _lines(sheet: Any, content: bytes) -> Lines:
    rows = [
        [trimmed(value.replace("\r", "")) if isinstance(value, str) else value for value in row]
        for row in sheet.to_python(skip_empty_area=False)
    ]
    if not all(isinstance(value, str) for row in rows for value in row):
        _write_out_numbers(rows, content, sheet.name)
    filled = [index for index, cells in enumerate(rows) if any(cells)]
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for index in filled[bisect_right(filled, top) : bisect_right(filled, bottom)]:
            rows[index][left : left + 1] = rows[top][left : left + 1]
    for cells in rows:
        while cells and not cells[-1]:
            cells.pop()
    return [(index + 1, rows[index]) for index in filled]


def read_workbook(content: bytes, name: str) -> dict[str, Lines]:
    """The sheets that hold anything, but for hidden ones after the first."""
    too_much = PronError(f"{name} holds too much: copy the table alone to a new workbook")
    sheets = {}
    try:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            archive.getinfo("[Content_Types].xml")  # which .ods and Numbers files lack
            parts = [part for part in archive.infolist() if "/media/" not in part.filename]
        if sum(part.file_size for part in parts) > 4 * MAX_BYTES:
            raise too_much
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # such as openpyxl's, of what it would lose on saving
            book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            listed = [one for one in book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet]
            for one in listed:
                if one is listed[0] or one.visible == SheetVisibleEnum.Visible:
                    sheet = book.get_sheet_by_name(one.name)
                    if (sheet.total_height + 1) * (sheet.total_width + 1) > _MAX_CELLS:
                        raise too_much
                    sheets[one.name] = _lines(sheet, content)
    except ModuleNotFoundError as error:
        needed_by = f"{name} is a workbook. Save it as CSV; reading it"
        raise PronError(missing_extra(str(error.name), "excel", needed_by=needed_by)) from None
    except PronError:
        raise
    except Exception as error:  # the libraries pass on whatever their zip and XML parsers raise
        raise PronError(
            f"{name} is not an .xlsx workbook that can be read ({error}): save it as .xlsx or CSV"
        ) from error
    return {title: lines for title, lines in sheets.items() if lines}
