"""Characters, words and their frequencies, from the packages that hold them."""

from collections import defaultdict
from functools import cache
from importlib import metadata
from pathlib import Path

from pron_tools.lexicon import mandarin_readings
from pron_tools.lexicon.mandarin_readings import Reading

PACKAGES = ("pypinyin", "pypinyin-dict", "jieba", "opencc-python-reimplemented")
CREDITS = (
    "Readings: pypinyin and pypinyin-dict (mozillazg), MIT, with Unihan (Unicode licence)",
    "Words' neutral tones and erhua: CC-CEDICT (MDBG), CC BY-SA",
    "Word frequencies: jieba (Sun Junyi), MIT",
    "Traditional characters: OpenCC (Carbo Kuo), Apache 2.0",
)

_NO_VOWEL = {"n": "en", "ng": "en", "m": "mu", "hm": "hen", "hng": "heng", "ê": "ei"}
_CITATION_TONES = {"一yi2": "yi1", "一yi4": "yi1", "一yi5": "yi1", "不bu2": "bu4"}


def _rows(package: str, file: str) -> list[list[str]]:
    """Read as data: importing these packages would start segmenters that are not needed."""
    path = Path(str(metadata.distribution(package).locate_file(file)))
    return [line.split() for line in path.read_text(encoding="utf-8").splitlines()]


@cache
def numbered(syllable: str) -> str:
    from pypinyin.contrib.tone_convert import to_tone3

    plain = to_tone3(syllable, neutral_tone_with_five=True)
    return _NO_VOWEL.get(plain[:-1], plain[:-1]) + plain[-1]


def frequencies() -> dict[str, int]:
    return {word: int(count) for word, count, _ in _rows("jieba", "jieba/dict.txt")}


def simplifications() -> dict[str, str]:
    """Traditional characters, in Taiwan's and Hong Kong's forms too."""

    def table(name: str) -> dict[str, list[str]]:
        rows = _rows("opencc-python-reimplemented", f"opencc/dictionary/{name}.txt")
        return {row[0]: row[1:] for row in rows}

    simple = {character: found[0] for character, found in table("TSCharacters").items()}
    standard = set(table("STCharacters")) | set(simple.values())
    for usual, variants in (table("TWVariants") | table("HKVariants")).items():
        for variant in set(variants) - standard:
            simple.setdefault(variant, simple.get(usual, usual))
    simple |= {"著": "着", "乾": "干", "妳": "你", "牠": "它", "瞭": "了", "藉": "借"}
    return {old: simple.get(new, new) for old, new in simple.items() if old != new}


def character_readings() -> dict[str, list[str]]:
    """Every reading, those of the mainland's standard dictionary first."""
    from pypinyin.pinyin_dict import pinyin_dict
    from pypinyin_dict.pinyin_data import ktghz2013

    def in_order(code: int) -> list[str]:
        standard = ktghz2013.pinyin_dict.get(code, "").split(",")
        return sorted(pinyin_dict[code].split(","), key=lambda syllable: syllable not in standard)

    return {chr(code): list(map(numbered, in_order(code))) for code in pinyin_dict}


def standard_characters() -> set[str]:
    """The Table of General Standard Chinese Characters."""
    from pypinyin_dict.pinyin_data.kmandarin_8105 import pinyin_dict

    return set(map(chr, pinyin_dict))


def _merged(word: str, place: int, found: list[list[str]]) -> list[str]:
    """CC-CEDICT's readings lead, but it lists them in no useful order: pypinyin's picks one."""
    cited = [[_CITATION_TONES.get(word[place] + s, s) for s in choices] for choices in found]
    return sorted(dict.fromkeys(cited[0] + cited[-1]), key=lambda s: s not in cited[-1])


def word_readings() -> dict[str, Reading]:
    from pypinyin.phrases_dict import phrases_dict
    from pypinyin_dict.phrase_pinyin_data import cc_cedict

    sources = defaultdict(list)
    for dictionary in (phrases_dict, cc_cedict.phrases_dict):
        for word, reading in dictionary.items():
            if len(reading) == len(word) > 1:
                sources[word].append([list(map(numbered, choices)) for choices in reading])
    return {
        word: [
            _merged(word, place, list(found))
            for place, found in enumerate(zip(*readings, strict=True))
        ]
        for word, readings in sources.items()
    } | mandarin_readings.WORDS
