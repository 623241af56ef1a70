"""Fuzzes the readers of lists, lessons and ratings with atheris; the arguments are libFuzzer's.

An input is a text file. One in eight is also saved as a workbook: a form feed parts the sheets, a
number's format follows an @, and ^ merges with the cell above. Each reader must read it, or refuse
it with a PronError.
"""

import contextlib
import re
import sys
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import atheris
import openpyxl

READERS = ["_tables", "_lessons"]
INCLUDED = [*(f"pron_embedded.{name}" for name in READERS), "pron_tools.corpora.ratings"]

with atheris.instrument_imports(include=INCLUDED):
    from pron_embedded import PronError
    from pron_embedded._lessons.batch_list import read_batch_list
    from pron_embedded._lessons.lessons import load_lessons
    from pron_embedded._scoring.scorers import Scorers
    from pron_tools.corpora.ratings.spreadsheet import read_spreadsheet

SCORERS = Scorers(small=True)
WORDS = (
    [*(bytes([byte]) for byte in b',;\t\n\f\0 "|#(){}/.-^')]
    + r"""， 1. ① 0 -1 1e999 8/0 1,234
99% nan text audio hint rater speaker id answers set lang zh-TW pinyin 姓名 录音 a.wav 你 儿
// #html:true <b> [ ] Unit hǎo r n. /ə/
sep=; 3@# 1.5@?/? 2@[h]:ss 1e9@d -3@0;(0) 5@[$ 7@0/0 1e308@0%""".encode().split()
)


def save_as_workbook(text, path):
    book = openpyxl.Workbook()
    for page in re.sub(r"[\0-\x08\x0b\x0e-\x1f]", "", text).split("\f")[:3]:
        sheet = book.create_sheet()
        for row, line in enumerate(page.split("\n"), 1):
            for column, field in enumerate(re.split("[,\t]", line), 1):
                value, _, code = field.partition("@")
                with contextlib.suppress(ValueError):
                    value = float(value)
                sheet.cell(row, column, value).number_format = code or "General"
                if field == "^" and row > 1:
                    sheet.merge_cells(None, row - 1, column, row, column)
    book.save(path)


def check(data):
    paths = [FOLDER / ("table.txt" if len(data) % 4 == 0 else "table.csv")]
    paths[0].write_bytes(data)
    if len(data) % 8 == 1:
        paths.append(FOLDER / "table.xlsx")
        save_as_workbook(data.decode(errors="ignore"), paths[1])
    for path in paths:
        with contextlib.suppress(PronError):
            assert read_batch_list(path, None, SCORERS, len)
        with contextlib.suppress(PronError):
            assert read_batch_list(path, "hello", SCORERS, len)
        with contextlib.suppress(PronError):
            assert all(item.text for item in load_lessons(path, SCORERS, len)[0].items)
        with contextlib.suppress(PronError):
            assert all(0 <= one.rating <= 100 for one in read_spreadsheet(path).recordings)


def mutate(data, max_size, seed):
    """Mostly a whole cell or word changes, which gets further than a byte does."""
    random = Random(seed)
    if random.random() < 0.2:
        return atheris.Mutate(data, max_size)
    pieces = re.split(rb"([,;\t\n ])", data)
    place = random.randrange(len(pieces))
    pieces[place : place + random.randrange(4)] = random.choices(WORDS, k=random.randrange(3))
    return b"".join(pieces)[:max_size]


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        FOLDER = Path(folder)
        atheris.Setup(sys.argv, check, custom_mutator=mutate)
        atheris.Fuzz()
