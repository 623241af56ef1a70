"""What each character is to the text reader, and how keys spell it (CHAR)."""

import unicodedata
from collections.abc import Callable, Iterable, Mapping
from enum import IntEnum
from itertools import chain
from typing import NamedTuple

from pron_tools.lexicon.table import HANZI, key_of, text_of
from pron_tools.pack.container import SectionReader, Sections, array, padded, words


class Kind(IntEnum):
    UNKNOWN = 0
    IGNORED = 1
    SPACE = 2
    BREAK = 3
    LETTER = 4
    DIGIT = 5
    HANZI = 6
    SYMBOL = 7
    CURRENCY = 8
    ZHUYIN = 9


class Character(NamedTuple):
    kind: Kind
    folded: str = ""  # empty if keys spell it as it is


Alphabet = dict[str, Character]

COMBINING_MARKS = range(0x300, 0x370)
FULL_WIDTH = range(0xFF01, 0xFF5F)
LATIN = (*range(0x250), *range(0x1E00, 0x1F00), *range(0xFB00, 0xFB07), *FULL_WIDTH)
ALL_HANZI = (range(0x3007, 0x3008), HANZI, range(0xF900, 0xFB00), range(0x20000, 0x32400))

_PUNCTUATION_BLOCKS = (
    range(0x100),
    range(0x2000, 0x2070),
    range(0x3000, 0x3040),
    range(0xFE10, 0xFE70),
    range(0xFF00, 0xFF66),
)
_BREAKS = "\n\r\v\f\x85\u2028\u2029.,;:!?-()~|…‥‒–—―−‼⁇⁈⁉¡¿。、｡､〜⋯─︰•،؛؟।॥։።"
_SPACES = '\t"*/\\_#<>[]{}`·・･‧″'
# Emoji, arrows, bullets, boxes and circled numbers. A reader may pause at them.
_DECORATION = (
    range(0x2190, 0x2200),
    range(0x2300, 0x2400),
    range(0x2460, 0x27C0),
    range(0x27F0, 0x2800),
    range(0x2900, 0x2980),
    range(0x2B00, 0x2C00),
    range(0x3220, 0x322A),
    range(0xF000, 0xF100),  # Word's bullets
    range(0x1F000, 0x1FB00),
    map(ord, "©®™℠§¶†‡※‣⁃∙⋅⋆¦^¯〰〽〓㊗㊙￣"),
)
_DECORATIONS = "".join(map(chr, chain(*_DECORATION)))
_EMOJI_PARTS = "".join(map(chr, (0x20E3, *range(0xFE00, 0xFE10), *range(0xE0020, 0xE0080))))
_IGNORED = "\xad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"
_FOLDS = {**dict.fromkeys("'’‘ʼ′´`＇", "'"), **dict.fromkeys("‐‑−", "-")}
# Capitals stand for the symbols beyond ASCII: keys have no other use for them.
SYMBOL_CODES = {"£": "L", "€": "E", "¥": "Y", "°": "D", "℃": "C", "℉": "F", "×": "X", "÷": "V"}
SYMBOL_CODES |= {"²": "Q", "³": "U"}
_CURRENCIES = "$£€¥"


def _mark(character: str) -> Character | None:
    narrow = unicodedata.normalize("NFKC", character)
    plain = _FOLDS.get(character, narrow if len(narrow) == 1 else character)
    category = unicodedata.category(character)
    if category == "Zs" or character == "\t":
        return Character(Kind.SPACE, " ")
    # A wide comma parts a list, never thousands.
    folded = plain if plain.isascii() and plain != "," else ""
    if plain in _BREAKS or character in _BREAKS:
        return Character(Kind.BREAK, folded)
    if plain == "'" or plain in _SPACES or category in ("Pi", "Pf", "Ps", "Pe"):
        return Character(Kind.SPACE, folded)
    return None


def punctuation() -> Alphabet:
    candidates = {*map(chr, chain(*_PUNCTUATION_BLOCKS)), *_BREAKS, *_SPACES, *_FOLDS}
    alphabet = {character: found for character in candidates if (found := _mark(character))}
    decoration = dict.fromkeys(_DECORATIONS, Character(Kind.BREAK))
    return decoration | alphabet | dict.fromkeys(_IGNORED + _EMOJI_PARTS, Character(Kind.IGNORED))


def digits(kind: Kind) -> Alphabet:
    return {chr(zero + n): Character(kind, str(n)) for zero in (0x30, 0xFF10) for n in range(10)}


def symbols(spoken: Iterable[str]) -> Alphabet:
    """The symbols that the lexicon has words for, and their wide forms."""
    wanted = set(spoken)
    alphabet = {}
    for character in (*wanted, *map(chr, FULL_WIDTH), "￥", "￡"):
        plain = character if character in wanted else unicodedata.normalize("NFKC", character)
        if plain in wanted:
            kind = Kind.CURRENCY if plain in _CURRENCIES else Kind.SYMBOL
            alphabet[character] = Character(kind, SYMBOL_CODES.get(plain, plain))
    return alphabet


def symbol_code(symbol: str) -> int:
    return ord(SYMBOL_CODES.get(symbol, symbol))


def spell(alphabet: Mapping[str, Character], text: str) -> str:
    """As keys have it."""
    found = ((c, alphabet.get(c, Character(Kind.UNKNOWN))) for c in text)
    return "".join(folded or c for c, (kind, folded) in found if kind != Kind.IGNORED)


def letters(codes: Iterable[int], fold: Callable[[str], str]) -> Alphabet:
    return {
        character: Character(Kind.LETTER, fold(character))
        for character in map(chr, codes)
        if unicodedata.category(character)[0] in "LM"
    }


def all_hanzi() -> Alphabet:
    return dict.fromkeys(map(chr, chain(*ALL_HANZI)), Character(Kind.HANZI))


def encode_alphabet(alphabet: Mapping[str, Character]) -> Sections:
    """Ranges of one kind; only the first character of a range can have a folded form."""
    ranges, starts, folds = [], [], bytearray()
    known: dict[bytes, int] = {}
    last_kind = None
    for code in sorted({0, *map(ord, alphabet), *(ord(character) + 1 for character in alphabet)}):
        kind, folded = alphabet.get(chr(code), Character(Kind.UNKNOWN))
        fold = b"" if folded == chr(code) else key_of(folded)
        if fold or kind != last_kind:
            if fold not in known:
                known[fold] = len(folds)
                folds += fold
            ranges.append(code << 8 | kind << 4 | len(fold))
            starts.append(known[fold])
        last_kind = kind
    header = words(len(ranges), len(folds))
    return {"CHAR": header + array(ranges, "<u4") + array(starts, "<u2") + padded(bytes(folds))}


def decode_alphabet(sections: Sections) -> Alphabet:
    reader = SectionReader(sections["CHAR"])
    count, fold_size = reader.words(2)
    ranges, starts = reader.array("<u4", count).tolist(), reader.array("<u2", count).tolist()
    folds = reader.array("u1", fold_size).tobytes()
    alphabet: Alphabet = {}
    for first, following, start in zip(ranges, ranges[1:], starts, strict=False):
        if kind := Kind(first >> 4 & 15):
            alphabet |= dict.fromkeys(map(chr, range(first >> 8, following >> 8)), Character(kind))
            alphabet[chr(first >> 8)] = Character(kind, text_of(folds[start : start + first % 16]))
    return alphabet
