"""Show which sounds and tones each pupil and the whole class get wrong, as a page and a table."""

import argparse
from pathlib import Path

from pron_embedded import PronError
from pron_embedded._cli import options
from pron_embedded._cli.terminal import columns, printable
from pron_embedded._cli.tutor_options import add_interface_option
from pron_embedded._core.notes import tell_user
from pron_embedded._core.outputs import Kind, Output, check_outputs, starting_with
from pron_embedded._exports.class_report.page import write_page
from pron_embedded._exports.class_report.rows import becomes, label, write_spreadsheet
from pron_embedded._exports.class_report.sources import readings
from pron_embedded._exports.class_report.tally import Tally, tally
from pron_embedded._exports.spreadsheet import check_name, table_kind
from pron_embedded._feedback.strings import LANGUAGES, Strings, strings

_MOST_LINES = 5
_TITLES = "|".join(strings(language)("report.title") for language in LANGUAGES)
_PAGE = Kind("a report", starting_with(f"<!doctype html>.*<title>({_TITLES})</title>".encode()))
_TABLE = table_kind("a report", "scope,speaker,language,")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "results",
        nargs="+",
        type=Path,
        metavar="RESULTS",
        help="what `pron score --batch --json` printed, the folder of `pron serve --keep-audio`, "
        "or a batch's list or CSV, whose recordings are then scored",
    )
    add(
        "-o",
        "--html",
        "--output",
        type=Path,
        default=Path("report.html"),
        metavar="FILE",
        help="the page to write (default: %(default)s)",
    )
    add("--csv", type=Path, metavar="FILE", help="the table, .csv or .xlsx (default: beside it)")
    add_interface_option(parser)
    options.add_pack_options(parser)


def _outputs(arguments: argparse.Namespace) -> tuple[Path, Path]:
    page = arguments.html
    if page.is_dir():
        page /= "report.html"
    elif not page.suffix:
        page = page.with_suffix(".html")
    if page.suffix.lower() not in (".html", ".htm"):
        raise PronError(f"cannot write the page to {page}: end its name in .html")
    table = arguments.csv or page.with_suffix(".csv")
    check_name(table)
    outputs = [Output("-o", page, _PAGE), Output("--csv", table, _TABLE)]
    check_outputs(outputs, [*arguments.results, arguments.model])
    return page, table


def _commonest(whole: Tally, say: Strings) -> list[str]:
    rows = [
        [
            printable(label(point, say)),
            say("terminal.missed", errors=len(point.faults), attempts=point.tries),
            printable(becomes(point, say, 3)),
        ]
        for point in whole.mistakes()[:_MOST_LINES]
    ]
    return columns(rows) or [say("report.none")]


def run(arguments: argparse.Namespace) -> None:
    (page, table), say = _outputs(arguments), strings(arguments.interface)
    sources = arguments.results
    counted = tally(readings(sources, options.open_scorers(arguments), tell_user))
    if not counted.whole.scores:
        raise PronError(f"there is no scored recording in {', '.join(map(str, sources))}")
    write_page(page, counted, arguments.interface)
    write_spreadsheet(table, counted, say)
    overview = say(
        "report.overview", pupils=len(counted.pupils), recordings=len(counted.whole.scores)
    )
    written = printable(say("report.written", page=page, table=table))
    print("\n".join([overview, *_commonest(counted.whole, say), written]))
