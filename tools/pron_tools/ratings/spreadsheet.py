"""A teacher's table: audio, text, a column of marks for each rater, and perhaps the speaker."""

import re
from collections.abc import Collection
from pathlib import Path
from statistics import fmean

from pron_embedded import PronError
from pron_embedded._tables import Row, Table, find_file, read_table
from pron_tools.corpora.utterance import Utterance
from pron_tools.ratings.rated import Rated, Ratings, Scale

_SCORE = ("rating", "mark", "grade", "total", "分数", "评分", "得分", "成绩", "分數", "評分")
_SPEAKER = ("speaker id", "student", "learner", "pupil", "name", "学生", "姓名", "學生")
_RATER = ("teacher", "expert", "judge", "老师", "老師")
_MARK_COLUMN = re.compile(
    rf"(score|{'|'.join(_SCORE)})([ (\d].*)?|(rater|{'|'.join(_RATER)})[ \d].*"
)
_USUAL_BEST_MARKS = (1, 5, 10, 20, 100)


def _mark_columns(path: Path, table: Table, chosen: str | None) -> list[str]:
    """`score` or the chosen column, then those of single raters."""
    found = [column for column in table.columns if _MARK_COLUMN.fullmatch(column)]
    if chosen:
        return ["score"]
    if not found:
        raise PronError(
            f"{path} has no column named score or rating; choose one of "
            f"{', '.join(table.columns)} with --column"
        )
    return ["score"] if "score" in found and len(found) == 2 else found


def _mark(row: Row, column: str, scale: Scale | None) -> float | str | None:
    if scale and scale.names:
        return row[column] or None
    try:
        return row.number(column)
    except PronError as error:
        hint = "; list marks that are words with --scale" if row[column][0].isalpha() else ""
        raise PronError(f"{error}{hint}") from error


def _usual_scale(path: Path, marks: Collection[float]) -> Scale:
    best = next((best for best in _USUAL_BEST_MARKS if max(marks) <= best), None)
    if best is None or min(marks) < 0:
        raise PronError(
            f"{path} has marks from {min(marks):g} to {max(marks):g}: "
            "give their scale with --scale WORST BEST"
        )
    return Scale(1 if best == 5 and min(marks) >= 1 else 0, best)


def _read(path: Path, column: str | None) -> Table:
    aliases = {"score": _SCORE, "speaker": _SPEAKER, "rater": _RATER}
    if not column:
        return read_table(path, ["audio", "text"], aliases)
    # Under a name of its own, so that it cannot be mixed up with another column named score.
    table = read_table(path, ["audio", "text", column], {**aliases, "score": ()})
    rows = (
        Row(row.where, {**row.cells, "score": row[column]}, row.decimal_comma) for row in table.rows
    )
    return Table(table.columns, tuple(rows))


def read_spreadsheet(path: Path, column: str | None = None, scale: Scale | None = None) -> Ratings:
    """Rows with the same audio and text are several ratings of one recording."""
    table = _read(path, column)
    columns = _mark_columns(path, table, column)
    marked = [
        (row, marks)
        for row in table.rows
        if (marks := {c: m for c in columns if (m := _mark(row, c, scale)) is not None})
    ]
    if not marked:
        raise PronError(f"{path} has no marks in the column {column or ' or '.join(columns)}")
    notes = []
    if scale is None:
        scale = _usual_scale(path, [float(m) for _, marks in marked for m in marks.values()])
        notes.append(f"The marks are taken to run from {scale}; --scale says otherwise.")
    if unmarked := len(table.rows) - len(marked):
        notes.append(f"Rows left out for having no mark: {unmarked}.")
    raters = [name for name in columns if name != "score"]
    if raters and "score" not in columns:
        notes.append(f"Each rating is the mean of: {', '.join(raters)}.")

    groups: dict[tuple[Path, str], list[tuple[Row, dict[str, float]]]] = {}
    for row, marks in marked:
        for name in ("audio", "text"):
            if not row[name]:
                raise PronError(f"{row.where} has a mark but no {name}")
        key = (find_file(row["audio"], path.parent, Path.cwd()), row["text"])
        ratings = {name: scale.out_of_100(mark, row.where) for name, mark in marks.items()}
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
