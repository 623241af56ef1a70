"""Each character's forms, and its readings as a word and all alone."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Container, Iterable
from functools import cached_property

from pron_tools.lexicon import mandarin_readings, mandarin_sources
from pron_tools.lexicon.mandarin_taiwan import Taiwan
from pron_tools.lexicon.table import HANZI

_MAX_SOUNDS = 6
_BASIC = 1000  # the commonest characters: tones are drilled on them, so a stray reading would hurt
_COMMON = 3500  # beyond these, nothing tells which reading a sentence means
_LEAST_SHARES = (0.1, 0.02)  # of a basic character's uses, and of a common one's

# Text copied from a PDF has radicals for the characters. Unicode folds only some of them.
_FOLDED = (*range(0x2E80, 0x2FD6), *range(0xF900, 0xFB00))
_RADICALS = """
⺁厂 ⺄乙 ⺆冂 ⺇几 ⺉刂 ⺊卜 ⺋卩 ⺌小 ⺍小 ⺎兀 ⺏尣 ⺐尢 ⺒巳 ⺓幺 ⺔彑 ⺕彐 ⺖忄 ⺗心 ⺘扌 ⺙攵
⺛旡 ⺜日 ⺝月 ⺞歹 ⺠民 ⺡氵 ⺢水 ⺣灬 ⺤爪 ⺥爪 ⺦丬 ⺧牛 ⺨犭 ⺩王 ⺪疋 ⺫目 ⺬示 ⺭礻 ⺮竹 ⺯糹
⺰纟 ⺱网 ⺲罒 ⺶羊 ⺷羊 ⺸羊 ⺹老 ⺺聿 ⺻聿 ⺼肉 ⺽臼 ⺾艹 ⺿艹 ⻀艹 ⻁虎 ⻂衤 ⻃西 ⻄西 ⻅见 ⻆角
⻇角 ⻈讠 ⻉贝 ⻊足 ⻋车 ⻌辶 ⻍辶 ⻎辶 ⻏阝 ⻐钅 ⻑长 ⻒长 ⻓长 ⻔门 ⻕阜 ⻖阝 ⻗雨 ⻘青 ⻙韦 ⻚页
⻛风 ⻜飞 ⻝食 ⻞食 ⻟食 ⻠饣 ⻡首 ⻢马 ⻣骨 ⻤鬼 ⻥鱼 ⻦鸟 ⻧卤 ⻨麦 ⻩黄 ⻪黾 ⻫齐 ⻬齐 ⻭齿 ⻮齿
⻯龙 ⻰龙 ⻱龟 ⻲龟 ⻳龟
"""


def _simplified() -> dict[str, str]:
    simple = mandarin_sources.simplifications()
    forms = {c: unicodedata.normalize("NFKC", c) for c in map(chr, _FOLDED)}
    for variant, usual in (forms | {pair[0]: pair[1] for pair in _RADICALS.split()}).items():
        if usual != variant:
            simple[variant] = simple.get(usual, usual)
    return {old: new for old, new in simple.items() if ord(old) <= 0xFFFF and ord(new) in HANZI}


class Readings:
    """Only with the `syllables` that a model has, named in toneless pinyin."""

    def __init__(self, syllables: Container[str]) -> None:
        self._syllables = syllables
        self.simple = _simplified()
        self.taiwan = Taiwan()
        self.all = {
            character: sayable
            for character, found in mandarin_sources.character_readings().items()
            if (sayable := self.sayable(found))
        }
        self._dictionary = mandarin_sources.dictionary_readings()
        self.character_counts = Counter[str]()
        for word, count in mandarin_sources.frequencies().items():
            for character in word:
                self.character_counts[character] += count
        self._ranks = {c: rank for rank, (c, _) in enumerate(self.character_counts.most_common())}
        self._as_word = {character: self._in_sentences(character) for character in self.all}

    def sayable(self, choices: Iterable[str]) -> list[str]:
        known = (syllable for syllable in choices if syllable[:-1] in self._syllables)
        return list(dict.fromkeys(known))[:_MAX_SOUNDS]

    def _rank(self, character: str) -> int:
        return self._ranks.get(self.simple.get(character, character), len(self._ranks))

    @cached_property
    def _uses(self) -> dict[str, Counter[str]]:
        """How often each character has each reading in the words of the language."""
        counts, uses = mandarin_sources.frequencies(), defaultdict[str, Counter[str]](Counter)
        for word, reading in mandarin_sources.word_readings().items():
            for character, choices in zip(word, reading, strict=True):
                uses[character][choices[0]] += counts.get(word, 0)
        return uses

    def _in_sentences(self, character: str) -> list[str]:
        listed, first = mandarin_readings.AS_WORD, self.all.get(character, [])[:1]
        found = listed.get(character) or listed.get(self.simple.get(character, ""), [])
        if not found and self._rank(character) >= _COMMON:
            found = [*first, *self._dictionary.get(character, [])]
        return self.sayable(found) or first

    def as_word(self, character: str) -> list[str]:
        """In a sentence, where no saying settles it."""
        return self._as_word.get(character) or self._in_sentences(character)

    def alone(self, character: str) -> list[str]:
        """As on a card: the dictionary's readings, less the stray ones of common characters."""
        simple, found = self.simple.get(character, character), self._dictionary.get(character, [])
        if (rank := self._rank(character)) < _COMMON:
            uses, taught = self._uses[simple], mandarin_readings.ALSO_ALONE.get(simple, [])
            least = _LEAST_SHARES[rank >= _BASIC] * self.character_counts[simple]
            found = [sound for sound in found if uses[sound] >= least or sound in taught]
        return self.sayable([*self.as_word(character), *found])

    def polyphones(self) -> list[str]:
        """Those with several readings alone. A traditional form is listed only if it has other
        readings than its simplified one, as 發 and 著 have."""

        def has_own(character: str) -> bool:
            own = set(self.alone(character))
            if character not in self.simple:
                return len(own) > 1
            return own != set(self.alone(self.simple[character]))

        known = self._dictionary.keys() | mandarin_readings.AS_WORD.keys()
        return sorted(c for c in known if ord(c) in HANZI and c in self.all and has_own(c))
