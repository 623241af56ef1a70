"""The report as one HTML file, which loads nothing and runs no script."""

from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

from pron_embedded._core.atomic import write_atomically
from pron_embedded._exports.class_report.rows import becomes, examples, label
from pron_embedded._exports.class_report.tally import ClassTally, Point, Tally
from pron_embedded._feedback.strings import Strings, strings
from pron_embedded._lessons.course import ShippedSet

_CLASS_ROWS, _PUPIL_ROWS, _NAMED = 15, 8, 3


class _Markup(str):
    """Already HTML. Every other string is escaped on its way into a tag."""


def _tag(name: str, *children: object, **attributes: object) -> _Markup:
    own = "".join(f' {key.rstrip("_")}="{escape(str(one))}"' for key, one in attributes.items())
    inner = "".join(one if isinstance(one, _Markup) else escape(str(one)) for one in children)
    return _Markup(f"<{name}{own}>{inner}</{name}>\n")


def _table(headings: Sequence[str], rows: Iterable[Sequence[object]], say: Strings) -> _Markup:
    """Each cell names its column, since on a phone a row becomes a card."""
    names, body = [say(f"report.{name}") for name in headings], []
    head = _tag("tr", *(_tag("th", name, scope="col") for name in names))
    for first, *others in rows:
        cells = (_tag("td", one, title=name) for name, one in zip(names[1:], others, strict=True))
        body.append(_tag("tr", _tag("th", first, scope="row"), *cells))
    return _tag("table", _tag("thead", head), _tag("tbody", *body))


def _drill(drill: ShippedSet, say: Strings) -> _Markup:
    ways = (_tag("code", way) for way in (f"#{drill.id}", drill.command))
    return _tag("span", drill.title(say), *ways)


def _mistake(point: Point, with_pupils: bool, say: Strings) -> list[object]:
    errors, drill = len(point.faults), point.drill()
    bar = _tag("span", class_="bar", style=f"--share:{100 * errors // max(point.tries, 1)}%")
    return [
        label(point, say),
        becomes(point, say, _NAMED),
        _tag("span", say("page.passed", passed=errors, count=point.tries), bar),
        *[len(point.pupils)] * with_pupils,
        examples(point, say),
        _drill(drill, say) if drill else "",
    ]


def _mistakes(tally: Tally, is_class: bool, say: Strings) -> list[_Markup]:
    points, most = tally.mistakes(), _CLASS_ROWS if is_class else _PUPIL_ROWS
    headings = ["what", "becomes", "how_often", *["who"] * is_class, "examples", "drill"]
    parts, languages = [], dict.fromkeys(point.language for point in points)
    for language in languages:
        own = [point for point in points if point.language == language]
        if len(languages) > 1:
            name = say.find(f"languages.{language.partition('-')[0]}") or language
            parts.append(_tag("p", name, class_="language"))
        parts.append(_table(headings, (_mistake(one, is_class, say) for one in own[:most]), say))
        if len(own) > most:
            parts.append(_tag("p", say("report.rest", count=len(own) - most), class_="note"))
    was_read = len(tally.scores) > tally.refused
    return parts or [_tag("p", say("report.none" if was_read else "report.nothing"))]


def _pupils(counted: ClassTally, say: Strings) -> list[_Markup]:
    rows, sections = [], []
    for number, (speaker, own) in enumerate(counted.pupils.items(), 1):
        name, mean = speaker or say("report.unnamed"), own.mean()
        commonest = say("list").join(label(point, say) for point in own.mistakes()[:_NAMED])
        link = _tag("a", name, href=f"#pupil-{number}")
        rows.append([link, len(own.scores), "–" if mean is None else f"{mean:.0f}", commonest])
        parts = _mistakes(own, False, say)
        sections.append(_tag("section", _tag("h3", name), *parts, id=f"pupil-{number}"))
    overview = _table(["pupil", "recordings", "mean", "commonest"], rows, say)
    return [_tag("h2", say("report.pupils")), overview, *sections]


def write_page(path: Path, counted: ClassTally, language: str) -> None:
    say, whole = strings(language), counted.whole
    overview = say("report.overview", pupils=len(counted.pupils), recordings=len(whole.scores))
    refused = say("report.refused", count=whole.refused) if whole.refused else ""
    unscored = say("report.unscored", count=whole.unscored) if whole.unscored else ""
    head = _tag(
        "head",
        _Markup('<meta charset="utf-8">\n'),
        _Markup('<meta name="viewport" content="width=device-width, initial-scale=1">\n'),
        _tag("title", say("report.title")),
        _tag("style", _Markup(Path(__file__).with_name("report.css").read_text("utf-8"))),
    )
    main = _tag(
        "main",
        _tag("h1", say("report.title")),
        _tag("p", say.joined(say.joined(overview, refused), unscored)),
        _tag("p", say.joined(say("report.method"), say("report.where")), class_="note"),
        _tag("h2", say("report.class")),
        *_mistakes(whole, True, say),
        *(_pupils(counted, say) if any(counted.pupils) else ()),
    )
    page = "<!doctype html>\n" + _tag("html", head, _tag("body", main), lang=language)
    write_atomically(path, page.encode("utf-8", "replace"))
