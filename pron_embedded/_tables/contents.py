"""Telling columns by what they hold, where no heading names them."""

import os
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from pron_embedded._audio.formats import is_recording_name
from pron_embedded._core.errors import PronError
from pron_embedded._core.packs import HANZI, guess_language
from pron_embedded._tables.files import find_file
from pron_embedded._tables.headings import BOOKKEEPING, Naming, spellings
from pron_embedded._tables.labels import IPA, PART_OF_SPEECH, PLAIN_IPA, UNIT
from pron_embedded._tables.rows import Lines

MAX_TITLE_ROWS = 20
_SAMPLE_ROWS = 200
_MAX_COLUMNS = 26
_NUMBER = re.compile(r"[\W\d]+(分|points?|pts)?|[①-⑳]|[a-z][.)]")
_LABEL = re.compile(rf"(?:\s?(?:{PART_OF_SPEECH}|{IPA})){{1,3}}|{PLAIN_IPA}")
_LANGUAGE = re.compile(r"(zh|en)([-_][a-z]{2,4})*", re.I)


@dataclass(frozen=True)
class Header:
    line: int  # the rows are those after it
    cells: list[str]  # as they were written, if they were
    columns: list[str]
    notes: tuple[str, ...] = ()


def filled_count(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _kind(cell: str) -> str:
    if is_recording_name(cell):
        return "audio"
    cell = cell[:100]
    if _NUMBER.fullmatch(cell):
        return "number"
    if _LANGUAGE.fullmatch(cell):
        return "lang"
    return "hanzi" if HANZI.search(cell) else "pinyin" if guess_language(cell) == "zh" else "words"


def _is_heading_row(cells: list[str], below: list[str], naming: Naming) -> bool:
    kinds = [_kind(cell) for cell in cells[:_MAX_COLUMNS] if cell != "#"]
    if filled_count(cells) < 2 or {"audio", "number", "pinyin"} & set(kinds):
        return False
    if naming.count_known([column for column in naming.likely(cells) if column != "set"]):
        return True
    # "time" could head a column, but it is more likely a word to learn, like those below it.
    is_unlike = any(b and _kind(a) != _kind(b) for a, b in zip(cells, below, strict=False))
    return is_unlike and any(spellings(cell) & BOOKKEEPING for cell in cells)


def _top(lines: Lines, naming: Naming, folder: Path) -> tuple[int, list[str]]:
    """How many lines are above the rows, and the headings if the last of them has any."""
    top = lines[:MAX_TITLE_ROWS]
    first = next((n for n, (_, cells) in enumerate(top) if filled_count(cells) > 1), 0)
    if "audio" in naming.required:
        if top[0][1][0] and os.path.isfile(find_file(top[0][1][0], folder)):
            return 0, []
        listed = [n for n, (_, cells) in enumerate(top) if any(map(is_recording_name, cells))]
        for index in reversed(range(listed[0] if listed else 0)):
            cells = top[index][1]
            if filled_count(cells) > 1:
                return index + 1, cells
        if listed:
            return listed[0] if all(cells[0] for _, cells in top[: listed[0]]) else 0, []
    if _is_heading_row(top[first][1], top[min(first + 1, len(top) - 1)][1], naming):
        return first + 1, top[first][1]
    has_title = first > 0 and top[first][0] > top[first - 1][0] + 1  # with an empty line under it
    return first * has_title, []


class _Columns:
    def __init__(self, name: str, headings: list[str], rows: list[list[str]], naming: Naming):
        width = max(len(cells) for cells in [headings, *rows])
        self._name, self._headings = name, headings + [""] * (width - len(headings))
        self.names = naming.likely(self._headings)
        self.samples: dict[int, list[str]] = {}
        for cells in rows:
            for place, cell in enumerate(cells[:_MAX_COLUMNS]):
                if cell:
                    self.samples.setdefault(place, []).append(cell)
        self.kinds = {
            place: Counter(map(_kind, self.samples[place])).most_common(1)[0][0]
            for place in sorted(self.samples)
        }
        self.known = naming.known

    def free(self, *kinds: str) -> list[int]:
        return [
            place
            for place, kind in self.kinds.items()
            if kind in kinds
            and self.names[place] not in self.known
            and not spellings(self._headings[place]) & BOOKKEEPING
        ]

    def matching(self, pattern: re.Pattern[str], *kinds: str) -> list[int]:
        return [
            place
            for place in self.free(*kinds)
            if fmean(bool(pattern.fullmatch(cell[:100])) for cell in self.samples[place]) > 0.5
        ]

    def repeats(self, place: int) -> bool:
        return len(set(self.samples[place])) < max(map(len, self.samples.values()))

    def is_twin(self, place: int, hanzi: list[int]) -> bool:
        if place not in hanzi[1:]:
            return False
        pairs = list(zip(self.samples[hanzi[0]], self.samples[place], strict=False))
        shared = any(set(first) & set(second) for first, second in pairs)
        return shared and fmean(len(first) == len(second) for first, second in pairs) > 0.9

    def label(self, place: int) -> str:
        example = self._headings[place] or self.samples[place][0]
        return f"column {chr(ord('A') + place)} ({example[:30]!r})"

    def settle(self, column: str, places: list[int]) -> int:
        if len(places) == 1:
            self.names[places[0]] = column
            return places[0]
        how = "head" if any(self._headings) else "add a header row, and head"
        if not places:
            raise PronError(f"{self._name} needs a header row with a column named {column}")
        raise PronError(
            f"{self._name}: the {column} could be in {' or '.join(map(self.label, places))}; "
            f"{how} the right one '{column}'"
        )

    def counts_rows(self, place: int) -> bool:
        numbers = [cell.strip(".、()") for cell in self.samples[place]]
        return numbers == [str(number) for number in range(1, len(numbers) + 1)]


def _name_word_list(columns: _Columns, is_flashcards: bool) -> None:
    """A prompt, with its pinyin and its translation."""
    labels = columns.matching(_LABEL, "words", "number", "pinyin")
    units = [p for p in columns.matching(UNIT, "words", "hanzi") if columns.repeats(p)]
    if units and "set" in columns.known and "set" not in columns.names:
        columns.settle("set", units[:1])
    hanzi, pinyin = columns.free("hanzi"), columns.free("pinyin")
    if hanzi and pinyin and "reading" not in columns.names:
        marked = [place for place in pinyin if not "".join(columns.samples[place]).isascii()]
        columns.settle("reading", (marked or pinyin)[:1])
    wordy = columns.free("hanzi", "words", *(() if hanzi else ("pinyin",)))
    # The first may be sounds to say alone. A twin is the same words in traditional characters.
    wordy = wordy[:1] + [p for p in wordy[1:] if p not in labels and not columns.is_twin(p, hanzi)]
    if "reading" in columns.names and not wordy:
        columns.settle("text", [columns.names.index("reading")])
        return
    first = hanzi[0] if "reading" in columns.names and hanzi else wordy[0] if wordy else None
    if first is None:
        return
    rivals = [place for place in wordy if columns.kinds[place] == columns.kinds[first]]
    if len(rivals) > 1 and not is_flashcards:
        return
    columns.settle("text", [first])
    if "hint" not in columns.names and (others := [place for place in wordy if place != first]):
        columns.settle("hint", others[-1:])


def header_by_contents(
    name: str, lines: Lines, naming: Naming, folder: Path, *, is_flashcards: bool
) -> Header | None:
    """None for a list in which no column looks like recordings."""
    top, headings = _top(lines, naming, folder)
    rows = [cells for _, cells in lines[top : top + _SAMPLE_ROWS]]
    columns = _Columns(name, headings, rows, naming)
    named = list(columns.names)
    recordings = [place for place, kind in columns.kinds.items() if kind == "audio"]
    if "audio" not in named and (recordings or "audio" in naming.required):
        if not (recordings or headings):
            return None
        columns.settle("audio", recordings)
    if "lang" not in named and len(tags := columns.free("lang")) == 1 < len(columns.kinds):
        columns.settle("lang", tags)
    if "text" not in columns.names and "reading" in naming.known:
        _name_word_list(columns, is_flashcards)
    if "text" not in columns.names and "text" in naming.required:
        numbers = [] if headings else columns.free("number")
        uncounted = [place for place in numbers if not columns.counts_rows(place)]
        columns.settle("text", columns.free("hanzi", "pinyin", "words") or uncounted or numbers)
    if not headings and "score" in naming.known:
        numbers = columns.free("number")
        uncounted = [place for place in numbers if not columns.counts_rows(place)]
        columns.settle("score", uncounted or numbers)
    if missing := [column for column in naming.required if column not in columns.names]:
        raise PronError(f"{name} needs a header row with the columns {', '.join(missing)}")

    guessed = [place for place in columns.kinds if columns.names[place] != named[place]]
    said = ", ".join(f"{columns.label(place)} as the {columns.names[place]}" for place in guessed)
    left = [place for place in columns.free("hanzi", "pinyin", "words") if not headings]
    if said and left and "audio" not in naming.required:  # a list's other columns are kept
        said += f", and passing over {', '.join(map(columns.label, left))}"
    is_plain = not top and columns.names in (["text"], ["audio", "text"], ["audio"])
    notes = () if is_plain or not said else (f"{name}: taking {said}; a header can say otherwise",)
    names = [
        column or (f"column {chr(ord('a') + place)}" if place in columns.kinds else "")
        for place, column in enumerate(columns.names)
    ]
    return Header(lines[top - 1][0] if top else 0, headings, names, notes)
