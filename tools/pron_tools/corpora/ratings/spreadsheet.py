"""A teacher's table: audio, text, a column of marks for each rater, and perhaps the speaker."""

import re
from pathlib import Path
from statistics import fmean

from pron_embedded import PronError
from pron_embedded.internal import (
    BOOKKEEPING,
    PromptReader,
    Row,
    Scorers,
    Table,
    find_file,
    home_of_list,
    read_table,
    spellings,
)
from pron_tools.corpora.ratings.marks import assumed_scale, is_absent, out_of_100, read_mark
from pron_tools.corpora.ratings.rated import Rated, Ratings, Scale
from pron_tools.corpora.utterance import Utterance

_SCORE = ("rating", "mark", "grade", "total", "分数", "评分", "得分", "成绩", "分數", "評分")
_SPEAKER = ("speaker id", "student", "learner", "pupil", "name", "学生", "姓名", "學生")
_RATER = ("teacher", "expert", "judge", "老师", "老師")
# Such as "rater anna", "teacher 2" and "score (out of 10)", but not "teacher comment".
_MARK_COLUMN = re.compile(
    rf"score|rater .*|(score|rater|{'|'.join(_SCORE + _RATER)})( ?\d+| [a-z]| ?\(.*| out of .*)"
)
_LIKELY_MARKS = {
    *("score", "scores", "marks", "pronunciation", "pronunciation score", "pronunciation mark"),
    *("teacher score", "teacher's score", "teacher mark", "teacher's mark", "teacher rating"),
    *("overall", "overall score", "total score", "发音", "发音分", "发音得分", "发音分数"),
    *("总分", "打分", "老师评分", "教师评分", *_SCORE),
}
_SCHOOL_YEAR = re.compile(r"(grade |year |[gy])?(k|\d|1[0-3])(st|nd|rd|th)?|.年[级級]", re.I)
_MAX_NAMED_ROWS = 5
_MAX_OTHER_COLUMNS = 50


def _holds_marks(table: Table, column: str) -> bool:
    cells = [row[column] for row in table.rows if row[column] and not is_absent(row[column])]
    return 2 * sum(cell[0].isdecimal() for cell in cells) > len(cells)


def _may_be_school_year(table: Table) -> bool:
    """A pupil's year is a small whole number, and the same in all of their rows."""
    if table.headings.get("score", "").casefold() != "grade":
        return False
    rows = [row for row in table.rows if row["audio"] and row["score"]]
    named = {(row["speaker"], row["score"]) for row in rows if row["speaker"]}
    is_fixed = len(named) == len(dict(named))
    return is_fixed and all(_SCHOOL_YEAR.fullmatch(row["score"]) for row in rows)


def _mark_columns(path: Path, table: Table, notes: list[str]) -> list[str]:
    """`score`, and the columns of single raters."""
    found = sorted(filter(_MARK_COLUMN.fullmatch, table.columns))
    others = [
        column
        for column, heading in table.headings.items()
        if column not in (*found, "audio", "text", "speaker", "rater")
        and not spellings(heading) & BOOKKEEPING
    ]
    likely = [column for column in others if spellings(table.headings[column]) & _LIKELY_MARKS]
    if "score" in found and _may_be_school_year(table):
        numbers = [column for column in others[:_MAX_OTHER_COLUMNS] if _holds_marks(table, column)]
        if found[1:] or likely:
            notes.append("The column grade is taken for the school year; --column says otherwise.")
            found.remove("score")
        elif numbers:
            raise PronError(
                f"{path}: grade may be the school year; say which of grade, {', '.join(numbers)} "
                "is the mark with --column"
            )
    if found:
        return found
    if len(likely) == 1:
        notes.append(f"The marks are taken from the column {likely[0]}; --column says otherwise.")
        return likely
    raise PronError(
        f"{path} has no column named score or rating; choose one of "
        f"{', '.join(table.columns)} with --column"
    )


def _read(path: Path, column: str | None) -> Table:
    aliases = {"score": _SCORE, "speaker": _SPEAKER, "rater": _RATER}
    if not column:
        return read_table(path, ["audio", "text"], aliases, guess=True)
    # Under a name of its own, so that it cannot be mixed up with another column named score.
    return read_table(path, ["audio", "text", column], {**aliases, "score": ()}, guess=True)


def _left_out(table: Table, columns: list[str], marked_count: int) -> list[str]:
    notes = []
    marking = set(columns)
    absent = [
        row.where for row in table.rows if any(is_absent(row[c]) for c in row.cells if c in marking)
    ]
    if absent:
        more = ", and more" * (len(absent) > _MAX_NAMED_ROWS)
        notes.append(f"Marked absent: {'; '.join(absent[:_MAX_NAMED_ROWS])}{more}.")
    if unmarked := len(table.rows) - marked_count:
        notes.append(f"Rows left out for having no audio, text or mark: {unmarked}.")
    return notes


def read_spreadsheet(path: Path, column: str | None = None, scale: Scale | None = None) -> Ratings:
    """Rows with the same audio and text are several ratings of one recording."""
    table = _read(path, column)
    notes = list(table.notes)
    columns = [column] if column else _mark_columns(path, table, notes)
    is_single = bool(column) or not _MARK_COLUMN.fullmatch(columns[0])
    names = {columns[0]: "score"} if is_single else {name: name for name in columns}
    # A row of totals or averages has marks too.
    complete = [row for row in table.rows if row["audio"] and row["text"]]
    marked = [
        (row, marks)
        for row in complete
        if (
            marks := {
                names[c]: m for c in row.cells if c in names and (m := read_mark(row, c, scale))
            }
        )
    ]
    if not marked:
        raise PronError(f"{path} has no row with audio, text and {' or '.join(columns)}")
    if scale is None:
        every_mark = [mark for _, marks in marked for mark in marks.values()]
        scale = assumed_scale(str(path), every_mark, [table.headings[name] for name in columns])
        notes.append(f"The marks are taken to run from {scale}; --scale says otherwise.")
    notes += _left_out(table, columns, len(marked))
    if len(columns) > 1 and "score" not in columns:
        notes.append(f"Each rating is the mean of: {', '.join(columns)}.")

    scorers, home = Scorers(small=True), home_of_list(path, (row["audio"] for row in complete))
    groups: dict[tuple[Path, str], list[tuple[Row, dict[str, float]]]] = {}
    for row, marks in marked:
        text = PromptReader(scorers, None).read(row["text"]).text
        key = (find_file(row["audio"], home), text)
        ratings = {name: out_of_100(mark, scale) for name, mark in sorted(marks.items())}
        groups.setdefault(key, []).append((row, ratings))
    return Ratings([_rated(*key, rows) for key, rows in groups.items()], scale, notes)


def _rated(audio: Path, text: str, rows: list[tuple[Row, dict[str, float]]]) -> Rated:
    first = rows[0][0]
    by_rater = {
        row["rater"] if name == "score" else name: rating
        for row, ratings in rows
        for name, rating in ratings.items()
    }
    by_rater.pop("", None)
    return Rated(
        Utterance(first.where, audio, text, first["speaker"].casefold()),
        fmean(ratings.get("score", fmean(ratings.values())) for _, ratings in rows),
        by_rater,
    )
