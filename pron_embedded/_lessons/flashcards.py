"""Lessons in text files: a prompt a line, or the cards of Anki, Pleco and CC-CEDICT."""

import html
import re
from dataclasses import dataclass, field

from pron_embedded._tables import delimited
from pron_embedded._tables.rows import Lines

_SETTING = re.compile(r"^#(separator|html|columns|\w+ column):(.*)", re.M)
_SEPARATORS = {"tab": "\t", "comma": ",", "semicolon": ";", "pipe": "|", "colon": ":", "space": " "}
_SIGN_OF_HTML = re.compile(r"&nbsp;|<br ?/?>|</(b|i|u|div|span|font)>")
_SOUND = re.compile(r"\[sound:[^\]]*\]")
_HTML = (  # each pattern, and what stands for it
    (r"\{\{c\d+::([^{}]*?)(::[^{}:]*)?\}\}", r"\1"),
    (r"(?is)<(style|script|rp)\b.*?</\1>|<!--.*?-->", ""),
    (r"(?is)<rt\b[^<>]*>(.*?)</rt>", r"(\1)"),
    (r"(?i)</?(br|div|p|li|tr|hr)\b[^<>]*>", "\n"),
    (r"</?[A-Za-z][^<>]*>", ""),
)
_PLECO_STYLES = re.compile("[\uea00-\uecff]")
_CEDICT = re.compile(r"\S+ (\S+) \[([^\]]+)\] /(.*)/")


@dataclass
class Cards:
    lines: Lines = field(default_factory=list)
    columns: tuple[str, ...] = ()  # where the kind of file settles them
    sets: dict[int, str] = field(default_factory=dict)  # by the number of a card's line


def _plain(cell: str, is_html: bool) -> str:
    cell = _PLECO_STYLES.sub(" ", _SOUND.sub("", cell))
    if is_html:
        for pattern, replacement in _HTML:
            cell = re.sub(pattern, replacement, cell)
        cell = html.unescape(cell)
    return "\n".join(filter(None, (" ".join(line.split()) for line in cell.split("\n"))))


def _with_fields(text: str, settings: dict[str, str], name: str) -> Cards:
    """Anki's first lines say how its cards are written, and which columns are not their fields."""
    separator = settings.get("separator", "tab")
    separator = _SEPARATORS.get(separator.strip().lower()) or separator[:1] or "\t"
    stated = settings.get("html", "").strip()
    is_html = stated == "true" if stated else bool(_SIGN_OF_HTML.search(text))
    others = {
        int(place) - 1: setting
        for setting, place in settings.items()
        if setting.endswith(" column") and place.strip().isdecimal()
    }
    text = _SETTING.sub(lambda line: line[2] if line[1] == "columns" else "", text)
    cards = Cards()
    for number, cells in delimited.split(text, separator, name, strict=True):
        for place, cell in enumerate(cells):
            if others.get(place) == "deck column":
                cards.sets[number] = cell
        fields = [_plain(cell, is_html) for place, cell in enumerate(cells) if place not in others]
        if any(fields):
            cards.lines.append((number, fields))
    return cards


def read_cards(text: str, name: str) -> Cards:
    settings = dict(_SETTING.findall(text))
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1)]
    lines = [(number, line) for number, line in lines if line and not line.startswith("#")]
    if "separator" in settings or re.search(r"\S\t+\S", text):
        cards = _with_fields(text, settings, name)
    elif all(entries := [_CEDICT.fullmatch(line) for _, line in lines]):
        cells = ([one[1], one[2], one[3].replace("/", "; ")] for one in entries if one)
        numbers = (number for number, _ in lines)
        cards = Cards(list(zip(numbers, cells, strict=True)), ("text", "reading", "hint"))
    else:
        cards = Cards([(number, [line]) for number, line in lines], ("text",))

    category, kept = "", []
    for number, fields in cards.lines:
        if fields[0].startswith("//") and not any(fields[1:]):  # Pleco's
            category = fields[0][2:].strip()
        else:
            kept.append((number, fields))
            cards.sets.setdefault(number, category)
    return Cards(kept, cards.columns, cards.sets)
