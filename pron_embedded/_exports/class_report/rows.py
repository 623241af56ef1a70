"""A tally in words, as rows for the page and the spreadsheet."""

from collections.abc import Iterator
from pathlib import Path

from pron_embedded._exports.class_report.tally import ClassTally, Point, Tally
from pron_embedded._exports.spreadsheet import Cell, write_table
from pron_embedded._feedback.faults import DROPPED
from pron_embedded._feedback.notation import cited
from pron_embedded._feedback.strings import Strings
from pron_embedded._feedback.weak_points import name_of

_MOST_EXAMPLES = 3
_COLUMNS = (
    *("scope", "speaker", "language", "kind", "expected", "becomes", "errors", "tries"),
    *("percent", "pupils", "examples", "drill", "drill_command"),
)


def _sound(point: Point, sound: str, say: Strings) -> str:
    name = name_of(sound, point.language, say)
    return name if sound == DROPPED else cited(point.language, name)


def label(point: Point, say: Strings) -> str:
    return _sound(point, point.name, say) if point.name else say(f"report.{point.kind}")


def becomes(point: Point, say: Strings, most: int | None = None) -> str:
    return say("list").join(
        f"{_sound(point, heard, say) if heard else say('report.unclear')} ×{count}"
        for heard, count in point.becomes()[:most]
        if point.kind != "stress"
    )


def examples(point: Point, say: Strings) -> str:
    return say("list").join(word for word, _ in point.examples.most_common(_MOST_EXAMPLES))


def _rows(scope: str, speaker: str, tally: Tally, say: Strings) -> Iterator[dict[str, Cell]]:
    for point in tally.mistakes():
        errors, drill = len(point.faults), point.drill()
        cells: list[Cell] = [scope, speaker, point.language, point.kind]
        cells += [label(point, say), becomes(point, say), errors, point.tries]
        cells += [round(100 * errors / max(point.tries, 1)), len(point.pupils)]
        cells += [examples(point, say), *([drill.title(say), drill.command] if drill else ["", ""])]
        yield dict(zip(_COLUMNS, cells, strict=True))


def write_spreadsheet(path: Path, counted: ClassTally, say: Strings) -> None:
    rows = list(_rows("class", "", counted.whole, say))
    for speaker, own in counted.pupils.items():
        rows += _rows("pupil", speaker, own, say)
    write_table(path, _COLUMNS, rows)
