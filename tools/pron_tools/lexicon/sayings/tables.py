"""Reading a table of sayings: its macros, conditions, patterns and actions."""

import re
import struct
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from pron_embedded import PronError
from pron_tools.lexicon.sayings.pattern import Code, Data, compile_pattern
from pron_tools.lexicon.sayings.section import Saying
from pron_tools.lexicon.table import HANZI

FOLDER = Path(__file__).parent

# As in csrc/text: sayings.h, template.c with number.h, and mandarin.h with hanzi.c.
_CONDITIONS = {"always": 0, "taiwan": 1, "mixed-case": 2, "first": 4, "last": 8, "usual": 16}
_CONDITIONS["no-hanzi"] = 32
_CONDITIONS["alone"] = _CONDITIONS["first"] | _CONDITIONS["last"]
_STOP, _NEXT_GROUP, _NEXT_WAY, _PHRASE, _PICKED, _STYLED = (n << 12 for n in range(6))
_STYLES = ("number", "count", "ordinal", "spelled", "code")
_FLAGS = {"changes": 1, "may-change": 2, "may-stay": 2, "neutral": 16, "erhua": 0x100}
_MAX_WAYS = 6


class MissingSoundError(Exception):
    """A user's model may lack a syllable, and then goes without the sayings that need it."""


class Line(NamedTuple):
    """A saying as a table has it."""

    pattern: str
    action: str
    conditions: str = "always"


@dataclass(frozen=True)
class Voice:
    """How a language stores what its tables say."""

    phrase: Callable[[str], bytes]
    sound: Callable[[str], int] | None = None  # of a Mandarin syllable, such as hang2

    def stored(self, phrase: str) -> Data:
        value = self.phrase(phrase)
        return (
            len(value),
            *struct.unpack(f"<{-(-len(value) // 2)}H", value + b"\0"[: len(value) % 2]),
        )


def _template(action: str, voice: Voice) -> Code:
    code: Code = []
    for group in filter(None, action.split(" + ")):
        ways = group.split(" | ")
        if len(ways) > _MAX_WAYS:
            raise ValueError(f"a group has at most {_MAX_WAYS} ways")
        for way in ways:
            code += [_NEXT_WAY] * (len(ways) > 1)
            for item in way.split():
                capture, _, style = item.partition(":")
                if not capture.isdigit():
                    code.append((-1, *voice.stored(item)))
                else:
                    operation = _STYLED + (_STYLES.index(style) << 12) if style else _PICKED
                    code.append(operation + int(capture))
        code.append(_NEXT_GROUP)
    return [*code[:-1], _STOP]


def _sounds(action: str, sound: Callable[[str], int]) -> Code:
    names = action.split()
    syllables = [s for name in names if name not in _FLAGS for s in name.split("/")]
    return [sum(_FLAGS.get(name, 0) for name in names), *map(sound, syllables), 0]


def _linked(code: Code) -> tuple[int, ...]:
    """Puts the data after the code. Data that starts with -1 is a phrase of the action."""
    values: list[int] = []
    pool: list[int] = []
    places: dict[Data, int] = {}
    for at, item in enumerate(code):
        if isinstance(item, tuple):
            is_phrase = item[0] < 0
            data = item[is_phrase:]
            if data not in places:
                places[data] = len(code) + len(pool)
                pool += data
            item = places[data] - at
            if is_phrase and item >= 1 << 12:
                raise ValueError("the saying is too long")
            item += _PHRASE * is_phrase
        values.append(item & 0xFFFF)
    return (*values, *pool)


def compile_saying(pattern: str, action: str, conditions: str, voice: Voice) -> Saying:
    try:
        program, triggers = compile_pattern(pattern, voice.stored)
        if voice.sound and ord(min(triggers)) in HANZI:
            said = _sounds(action, voice.sound)
        else:
            said = _template(action, voice)
    except MissingSoundError:
        return Saying(frozenset(), ())
    facts = sum(_CONDITIONS[name] for name in conditions.split())
    return Saying(triggers, _linked([facts, 2 + len(program), *program, *said]))


def _lines(text: str) -> Iterator[str]:
    """An indented line goes on from the one before."""
    for line in re.sub(r"\n +", "", text).splitlines():
        if line and not line.startswith("# "):
            yield line


def read_table(name: str, voice: Voice, given: Mapping[str, str]) -> Iterator[Saying]:
    """`given` are macros that the table does not define itself."""
    macros, conditions = dict(given), "always"
    for line in _lines((FOLDER / f"{name}.txt").read_text(encoding="utf-8")):
        try:
            head, _, rest = line.partition(" ")
            is_macro = rest.startswith("= ")
            text = re.sub("@([A-Z]+)", lambda m: macros[m[1]], rest[2:] if is_macro else line)
            if is_macro:
                macros[head[1:]] = text
            elif head == "when":
                conditions = rest
            elif head == "otherwise":  # with any neighbour: all by itself, it keeps every reading
                character, _, action = rest.partition(" ")
                for pattern in (rf"[\h\d]«{character}»", rf"«{character}»[\h\d]"):
                    yield compile_saying(pattern, action, conditions, voice)
            else:
                pattern, _, action = text.partition(" ")
                yield compile_saying(pattern, action.strip(), conditions, voice)
        except (KeyError, IndexError, ValueError) as error:
            raise PronError(f"{name}.txt: {line[:60]}: {error!r}") from None
