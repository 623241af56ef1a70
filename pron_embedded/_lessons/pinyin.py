"""Holding a teacher's pinyin against the pack's reading of the hanzi."""

import re

from pron_embedded._core.errors import PronError
from pron_embedded._core.packs import HANZI, guess_language
from pron_embedded._scoring.readings import TextSyllable, TextWord
from pron_embedded._scoring.scorers import Scorers

# What is written alike in the text and in its pinyin: 2005, 3:05, 50%, Tom, the T of T恤.
_NOT_HANZI = re.compile(r"\d(?:[\d.,:/-]*\d)?%?|[A-Za-z]+")


def is_pinyin(text: str) -> bool:
    return not HANZI.search(text) and guess_language(text) == "zh"


def _syllables(*words: TextWord) -> list[TextSyllable]:
    return [syllable for word in words for slot in word.slots for syllable in slot[0]]


def _sounds(syllable: TextSyllable) -> str:
    return syllable.text.rstrip("012345")


def _agrees(written: TextSyllable, usual: TextSyllable, may_be_neutral: bool) -> bool:
    """Pinyin may be written before sandhi or after it, or with no tones."""
    tones = ("", usual.text[-1], str(usual.tone))
    is_same_tone = written.text[len(_sounds(written)) :] in tones
    is_neutral = may_be_neutral and usual.text.endswith("5")
    return _sounds(written) == _sounds(usual) and (is_same_tone or is_neutral)


class PinyinMatcher:
    def __init__(self, scorers: Scorers, language: str | None) -> None:
        self._scorers, self._language = scorers, language

    def words(self, text: str, language: str | None = None) -> list[TextWord]:
        """None at all for a text that cannot be read."""
        try:
            return self._scorers.pick(text, language or self._language).read(text)
        except PronError:
            return []

    def spoken(self, text: str) -> tuple[str, ...]:
        """The syllables of its usual reading."""
        return tuple(syllable.text for syllable in _syllables(*self.words(text)))

    def parsed(self, pinyin: str) -> list[TextSyllable]:
        if HANZI.search(pinyin):
            return []
        # Dictionaries mark a verb that can be parted, chàng∥gē, and set an r apart, dian3 r5.
        plain = re.sub(r" (?=r5?\b)", "", re.sub("[∥‖]", " ", pinyin))
        return _syllables(*self.words(plain, self._language or "zh"))

    def with_reading(self, text: str, pinyin: str) -> str | None:
        """`text`, with `pinyin` forced where it is not the usual reading. None if the two do not
        go together, syllable for syllable."""
        words = self.words(text)
        copied = []
        for token in _NOT_HANZI.findall(re.sub(r"\{[^{}]*\}", "", text)):
            alone = rf"(?<![^\W_]){re.escape(token)}(?!\d)" + r"(?![^\W_])" * token.isalpha()
            pinyin, count = re.subn(alone, " ", pinyin, count=1)
            copied += [token] * count
        # The pack reads those in their context, and only the hanzi among them are spelled.
        is_copied = [any(token in word.text for token in copied) for word in words]
        counts = [
            len(HANZI.findall(word.text) if is_left else _syllables(word))
            for word, is_left in zip(words, is_copied, strict=True)
        ]
        written = self.parsed(pinyin)
        if not words or not (written or copied) or len(written) != sum(counts):
            return None
        if "{" in text:
            return text
        parts, rest = [], text
        for word, count, is_left in zip(words, counts, is_copied, strict=True):
            own, written = written[:count], written[count:]
            before, found, rest = rest.partition(word.text)
            parts += [before, found]
            pairs = zip(own, _syllables(word), strict=False)
            # Dictionaries write zhī·dào for a tone that may be neutral.
            if found and not is_left and not all(_agrees(*pair, "·" in pinyin) for pair in pairs):
                parts.append(f"{{{' '.join(syllable.text for syllable in own)}}}")
        forced = "".join([*parts, rest])
        return forced if forced == text or self.words(forced) else None

    def spells(self, text: str, pinyin: str) -> bool:
        """Whether `pinyin` is that of `text`, and neither more to say nor English."""
        usual, written = _syllables(*self.words(text)), self.parsed(pinyin)
        if not written or len(usual) != len(written):
            return False
        same = sum(_sounds(a) == _sounds(b) for a, b in zip(usual, written, strict=True))
        return same == len(usual) or (is_pinyin(pinyin) and same >= len(usual) // 2)
