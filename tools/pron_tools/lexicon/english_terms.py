"""What the English reader needs besides words: numbers, symbols, clitics and onsets.

The terms and forms are those of csrc/text/english_number.c. A phrase lists its choices with `|`.
"""

from collections.abc import Iterator

from pron_tools.lexicon.characters import symbol_code
from pron_tools.lexicon.table import NUMBER, SCALE, SYMBOL

_UNITS = """zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen
fifteen sixteen seventeen eighteen nineteen"""
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_SCALES = "hundred thousand million billion trillion"
_HUNDRED, _CENTURY = 100, 110
CARDINALS = {
    **dict(enumerate(_UNITS.split())),
    **dict(zip(range(20, 100, 10), _TENS.split(), strict=True)),
    **dict(enumerate(_SCALES.split(), _HUNDRED)),
}
_OTHER_TERMS = dict(enumerate(("one|a", "zero|oh", "point", "minus|negative", "o'clock"), 105))
_ORDINALS = {1: "first", 2: "second", 3: "third", 5: "fifth", 8: "eighth", 9: "ninth"}
_PLAIN, _ORDINAL, _PLURAL, _BEFORE_TENS, _BEFORE_UNIT, _ONE_PART, _PARTS = range(7)

SYMBOLS = {
    "&": "and",
    "+": "plus",
    "=": "equals",
    "@": "at",
    "%": "percent",
    "×": "times",
    "÷": "divided by",
    "²": "squared",
    "³": "cubed",
    "°": "degrees|degree",
    "℃": "degrees celsius|degrees",
    "℉": "degrees fahrenheit|degrees",
}
CURRENCIES = {
    "$": ("dollars", "dollar", "cents", "cent"),
    "£": ("pounds", "pound", "pence|p", "penny|p"),
    "€": ("euros", "euro", "cents", "cent"),
    "¥": ("yuan|yen", "yuan|yen", "fen", "fen"),
}

ONSETS = """B,CH,D,DH,F,G,HH,JH,K,L,M,N,P,R,S,SH,T,TH,V,W,Y,Z,ZH,B L,F L,G L,K L,P L,S L,B R,D R,
F R,G R,K R,P R,SH R,T R,TH R,D W,G W,K W,S W,T W,TH W,B Y,F Y,G Y,HH Y,K Y,M Y,P Y,V Y,HH W,S K,
S M,S N,S P,S T,S F,S K L,S P L,S K R,S P R,S T R,S K W,S K Y,S P Y"""

_SIBILANTS = ("S", "Z", "SH", "ZH", "CH", "JH")
_VOICELESS = ("P", "T", "K", "F", "TH")


def clitics(phone: str, is_vowel: bool) -> dict[str, str]:
    """How each sounds after this phone."""
    link = "" if is_vowel else "AH0 "
    return {
        "'s": "IH0 Z" if phone in _SIBILANTS else "S" if phone in _VOICELESS else "Z",
        "'ll": f"{link}L",
        "'d": f"{link}D",
        "'ve": f"{link}V",
        "'re": "R" if is_vowel else "ER0",
    }


def endings(phone: str) -> dict[str, str]:
    """The same for those that make a word which the dictionary lacks. At most two letters each."""
    plural = clitics(phone, False)["'s"]
    is_voiceless = phone in (*_VOICELESS, "S", "SH", "CH")
    past = "IH0 D" if phone in ("T", "D") else "T" if is_voiceless else "D"
    return {"s": plural, "es": plural, "ed": past, "er": "ER0", "ly": "L IY0", "y": "IY0"}


def ordinal_name(term: int) -> str:
    regular = "twelfth" if term == 12 else f"{CARDINALS[term]}th".replace("yth", "ieth")
    return _ORDINALS.get(term, regular)


def _number_phrases() -> Iterator[tuple[int, int, str]]:
    for term, name in CARDINALS.items():
        ordinal = ordinal_name(term)
        yield term, _PLAIN, name
        yield term, _ORDINAL, ordinal
        yield term, _PLURAL, f"{name}+'s"
        if term >= _HUNDRED:
            yield term, _BEFORE_TENS, f"{name}|{name} and"
        if 2 <= term <= 10:
            yield term, _ONE_PART, {2: "half", 4: "quarter|fourth"}.get(term, ordinal)
            yield term, _PARTS, {4: "quarters|fourths"}.get(term, f"{ordinal}+'s")
    for term, phrase in _OTHER_TERMS.items():
        yield term, _PLAIN, phrase
    yield 106, _ORDINAL, "zeroth"
    yield 106, _PLURAL, "zero+'s|oh+'s"
    for century in range(11, 21):
        name = CARDINALS[century]
        hundreds = [f"{name} hundred", f"one thousand {CARDINALS[century % 10]} hundred"]
        whole = ["two thousand"] if century == 20 else hundreds
        joined = [f"{phrase}{link}" for phrase in whole for link in ("", " and")]
        with_oh = [*joined, "twenty oh"] if century == 20 else [f"{name} oh", *joined]
        yield _CENTURY + century, _PLAIN, "|".join(whole)
        yield _CENTURY + century, _PLURAL, f"{whole[0]}+'s"
        yield _CENTURY + century, _BEFORE_TENS, "|".join([name, *joined])
        yield _CENTURY + century, _BEFORE_UNIT, "|".join(with_oh)


def phrases() -> dict[bytes, str]:
    terms = {bytes([NUMBER, term, form]): phrase for term, form, phrase in _number_phrases()}
    terms |= {bytes([SYMBOL, symbol_code(symbol), 0]): name for symbol, name in SYMBOLS.items()}
    for symbol, (units, unit, cents, cent) in CURRENCIES.items():
        linked = [f"{name}|{name.replace('|', ' and|')} and" for name in (units, unit)]
        for form, phrase in enumerate((units, unit, *linked, cents, cent)):
            terms[bytes([SYMBOL, symbol_code(symbol), form])] = phrase
    for letter in b"abcdefghijklmnopqrstuvwxyz":
        terms[bytes([SYMBOL, letter, 0])] = f"{chr(letter)}."
    return terms | {bytes([SCALE]) + name.encode(): name for name in _SCALES.split()[1:]}
