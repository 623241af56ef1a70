"""Compiling a saying's pattern into a program for the matcher in csrc/text/sayings.c."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from pron_tools.lexicon.characters import Kind

SET, BRANCH, JUMP = range(0xD800, 0xD803)
PICK, MARK = 0xD810, 0xD820
END, TURN, FAIL, FIT = range(0xD830, 0xD834)
_NEGATED, _TEXT_END = 0x8000, 0x4000
_MAX_CAPTURES = 7
_KINDS = {
    r"\a": 1 << Kind.LETTER,
    r"\d": 1 << Kind.DIGIT,
    r"\h": 1 << Kind.HANZI,
    r"\s": 1 << Kind.SPACE,
    r"\e": _TEXT_END,
    "$": 1 << Kind.BREAK | _TEXT_END,
}
_TOKEN = re.compile(r"\[(?:\\.|[^]])+]|`[^`]*`|\{\d+,\d+}|\(!|\\.|.")
_REPEATS = {"?": (0, 1), "*": (0, None), "+": (1, None)}

Data = tuple[int, ...]
Code = list[int | Data]  # data lies after the program, and leaves the distance to it here


@dataclass(frozen=True)
class Piece:
    code: Code
    firsts: frozenset[str] = frozenset()  # the characters that it can start with
    may_be_empty: bool = True


def _literal(token: str) -> str:
    return " " if token == "_" else token[-1]


def _set(members: str) -> Piece:
    kinds, characters = _NEGATED * members.startswith("^"), set()
    for member in re.findall(r"[^\\]-[^\\]|\\.|.", members.removeprefix("^")):
        if member in _KINDS:
            kinds |= _KINDS[member]
        elif len(member) == 3:
            characters |= set(map(chr, range(ord(member[0]), ord(member[2]) + 1)))
        else:
            characters.add(_literal(member))
    firsts = characters | ({"0"} if kinds & _KINDS[r"\d"] else set())
    return Piece([SET, (kinds, *sorted(map(ord, characters)), 0)], frozenset(firsts), False)


def _sequence(pieces: Iterable[Piece]) -> Piece:
    code: Code = []
    firsts: frozenset[str] = frozenset()
    may_be_empty = True
    for piece in pieces:
        code += piece.code
        firsts |= piece.firsts if may_be_empty else frozenset()
        may_be_empty &= piece.may_be_empty
    return Piece(code, firsts, may_be_empty)


def _either(choices: list[Piece]) -> Piece:
    code = choices[-1].code
    for choice in reversed(choices[:-1]):
        code = [BRANCH, len(choice.code) + 3, *choice.code, JUMP, len(code) + 1, *code]
    firsts = frozenset().union(*(choice.firsts for choice in choices))
    return Piece(code, firsts, any(choice.may_be_empty for choice in choices))


def _repeated(piece: Piece, least: int, most: int | None) -> Piece:
    size = len(piece.code)
    tail: Code = [BRANCH, size + 3, *piece.code, JUMP, -size - 3] if most is None else []
    for _ in range((most or least) - least):
        tail = [BRANCH, size + len(tail) + 1, *piece.code, *tail]
    return _sequence([*[piece] * least, Piece(tail, piece.firsts)])


class _Parser:
    def __init__(self, text: str, phrase: Callable[[str], Data], backwards: bool = False) -> None:
        self.tokens = [")", *reversed(_TOKEN.findall(text))]
        self.phrase, self.backwards, self.captures = phrase, backwards, 0

    def whole(self) -> Piece:
        piece = self.choices()
        if self.tokens:
            raise ValueError("a bracket is not matched")
        return piece

    def choices(self) -> Piece:
        """Up to a closing bracket, which it takes."""
        choices: list[list[Piece]] = [[]]
        while (token := self.tokens.pop()) not in ")>":
            if token == "|":
                choices.append([])
            elif token in _REPEATS:
                choices[-1][-1] = _repeated(choices[-1][-1], *_REPEATS[token])
            elif token[0] == "{":
                choices[-1][-1] = _repeated(choices[-1][-1], *map(int, token[1:-1].split(",")))
            else:
                choices[-1].append(self.atom(token))
        return _either([_sequence(c[::-1] if self.backwards else c) for c in choices])

    def atom(self, token: str) -> Piece:
        if token == "(":
            return self.choices()
        if token == "(!":
            inner = self.choices().code
            return Piece([BRANCH, len(inner) + 2, *inner, FAIL])
        if token == "<":
            return self.capture()
        if token[0] == "`":
            return Piece([PICK + 2 * self.captures, self.phrase(token[1:-1])])
        if token[0] == "[" or token in _KINDS:
            return _set(token[1:-1] if token[0] == "[" else token)
        return Piece([ord(_literal(token))], frozenset(_literal(token)), False)

    def capture(self) -> Piece:
        self.captures += 1
        if self.captures > _MAX_CAPTURES:
            raise ValueError(f"a pattern has at most {_MAX_CAPTURES} captures")
        mark = 2 * self.captures
        inner = self.choices()  # a phrase that it picks takes the place of its start
        return _sequence([Piece([MARK + mark]), inner, Piece([MARK + mark + 1])])


def any_of(texts: Iterable[str], backwards: bool = False) -> str:
    """A pattern for any of these plain texts, in which they share what they start with.

    What lies before a saying's text is matched backwards, so there they share their ends.
    """
    rests = defaultdict(set)
    for text in texts:
        first = text[-1:] if backwards else text[:1]
        rests[first].add(text[:-1] if backwards else text[1:])
    may_end = rests.pop("", None)
    firsts = defaultdict(list)
    for first in sorted(rests):
        firsts[any_of(rests[first], backwards)].append(first)
    choices = []
    for rest, found in firsts.items():
        head = found[0] if len(found) == 1 else f"[{''.join(found)}]"
        choices.append(rest + head if backwards else head + rest)
    if len(choices) > 1 or (choices and may_end):
        return f"({'|'.join(choices)}){'?' * bool(may_end)}"
    return "".join(choices)


def compile_pattern(pattern: str, phrase: Callable[[str], Data]) -> tuple[Code, frozenset[str]]:
    """The program for `before«text»after`, and the triggers: what the text can start with."""
    before, text, after = re.split("[«»]", pattern)
    body = _Parser(text, phrase).whole()
    code = [*body.code, END, *_Parser(after, phrase).whole().code]
    if before:
        code += [TURN, *_Parser(before, phrase, backwards=True).whole().code]
    triggers = ("0" if c in "0123456789" else c.lower() if c.isascii() else c for c in body.firsts)
    return [*code, FIT], frozenset(triggers)
