"""Cutting CSV and TSV into cells."""

import csv
import io
import re

from pron_embedded._core.errors import PronError
from pron_embedded._tables.rows import Lines, trimmed

DELIMITERS = "\t;,"
RARE_DELIMITERS = "，|"  # more often part of a text, so only a header can show them


def _quotes_are_text(lines: Lines, plain: Lines) -> bool:
    """Whether two lone quotation marks in a TSV have swallowed the cells between them."""
    spanning = [cell for _, cells in lines for cell in cells if "\n" in cell or "\t" in cell]
    spanning = [cell for cell in spanning if "\n\t" not in cell]  # an indented line
    widths = {len(cells) for _, cells in plain if any(cells)}
    is_grid = len(widths) == 1 and widths != {1}
    return any(is_grid or ("\n" in cell and "\t" in cell) for cell in spanning)


def split(text: str, delimiter: str, name: str, *, strict: bool) -> Lines:
    """The lines that hold anything. Unless `strict`, those before the first fault."""
    reader = csv.reader(
        io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    lines: Lines = []
    start, fault = 1, None
    try:
        for cells in reader:
            lines.append((start, [trimmed(cell) for cell in cells]))
            start = reader.line_num + 1
    except csv.Error as error:
        fault = error
    if delimiter == "\t" and (fault or '"' in text):  # many programs write these with no quoting
        rows = enumerate(text.split("\n"), 1)
        plain = [(number, list(map(trimmed, row.split("\t")))) for number, row in rows]
        if fault or _quotes_are_text(lines, plain):
            lines, fault = plain, None
    if fault and strict:
        cause = "a cell is too long" if "limit" in str(fault) else "a quotation mark is misplaced"
        raise PronError(f"{name}, line {start}: {cause}") from fault
    return [(number, cells) for number, cells in lines if any(cells)]


def delimiter_of_prompts(text: str) -> str:
    """With no header to go by. A sentence has a space after its commas, and a program puts none."""
    bare = re.sub(r'"[^"\n]*"|(?<=\d),(?=\d{3}\b)', "x", text)
    if "\t" in bare:
        return "\t"
    counts = {mark: len(re.findall(rf"{mark}(?! )", bare)) for mark in ";,"}
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] else "\t"
