"""Sayings from whole lines of verse and prose: a reading is kept with a few of its neighbours."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from pron_tools.lexicon.sayings.pattern import any_of
from pron_tools.lexicon.sayings.tables import FOLDER, Line

_NEIGHBOURS = 3  # four characters together are seldom met outside their line
_EDGE = r"[^\h]"


def annotated_lines() -> Iterator[tuple[str, dict[int, str], bool]]:
    """Each line, its readings by place, and whether a short one may lie inside a phrase."""
    text = re.sub("(?m)^#.*", "", (FOLDER / "mandarin_lines.txt").read_text(encoding="utf-8"))
    for is_name, part in enumerate(text.split("anywhere")):
        for written in part.split():
            pairs = re.findall(r"([^a-z\d/])([a-z\d/]*)", written)
            readings = {place: sounds for place, (_, sounds) in enumerate(pairs) if sounds}
            yield "".join(character for character, _ in pairs), readings, bool(is_name)


def _context(line: str, place: int, counts: Mapping[str, int]) -> tuple[str, str]:
    """One side is cheaper to store than both. Of the two, the rarer is safer."""
    before, after = line[:place][-_NEIGHBOURS:], line[place + 1 :][:_NEIGHBOURS]
    sides = [pair for pair in ((before, ""), ("", after)) if len("".join(pair)) == _NEIGHBOURS]
    return min(
        sides,
        key=lambda pair: math.prod(counts.get(character, 1) for character in "".join(pair)),
        default=(before, after),
    )


def verse_lines(simple: Mapping[str, str], counts: Mapping[str, int]) -> Iterator[Line]:
    """`counts` says how common each character is."""
    befores: dict[tuple[str, str], set[str]] = defaultdict(set)
    afters: dict[tuple[str, str], set[str]] = defaultdict(set)
    both = set()
    for written, readings, is_name in annotated_lines():
        line = "".join(simple.get(character, character) for character in written)
        edge = _EDGE * (len(line) <= _NEIGHBOURS and not is_name)
        for place, sounds in readings.items():
            before, after = _context(line, place, counts)
            # The sayings of a traditional form are tried first, so it needs its own.
            for character in {line[place], written[place]}:
                if edge or (before and after):
                    both.add(Line(f"{edge}{before}«{character}»{after}{edge}", sounds))
                else:
                    (befores if before else afters)[character, sounds].add(before or after)
    yield from sorted(both)
    for (character, sounds), found in befores.items():
        yield Line(f"{any_of(found, backwards=True)}«{character}»", sounds)
    for (character, sounds), found in afters.items():
        yield Line(f"«{character}»{any_of(found)}", sounds)
