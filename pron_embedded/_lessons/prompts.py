"""What is to be said, out of a line that a teacher wrote: not its number, pinyin or translation."""

import re
from dataclasses import dataclass

from pron_embedded._core.errors import PronError
from pron_embedded._core.packs import HANZI, guess_language
from pron_embedded._scoring.request import MAX_TEXT_BYTES
from pron_embedded._scoring.results import Syllable, Word
from pron_embedded._scoring.scorers import Scorers

_NUMERAL = "[一二三四五六七八九十]"
_MARKER = re.compile(
    rf"""(?: [•·‣◦▪▫●○■□◆◇►▶➢➤★☆✓✔☐※\uf0a7\uf0b7\u2460-\u249b\u2776-\u277f]
           | [*+>–—-]\s+(?![\d\s])              # but not a sign, as in "- 5"
           | \*\s
           | [(（\[](?:\d{{1,3}}|[a-zA-Z]|{_NUMERAL}{{1,3}})[)）\]]
           | Q?\d{{1,3}}(?:[)）]|[.．:：](?!\d)|、(?!\d))(?!\s*\d+(?:[.、)](?!\d)))
           | \d{{1,3}}\s[–-]\s(?!\d)
           | [a-zA-Z][)）] | [a-z]\.\s(?![a-z]\.)
           | {_NUMERAL}{{1,3}}、(?!{_NUMERAL}|.*、)  # but not counting, as in 一、二、三
        )\s*(?=.*\w)""",
    re.X | re.S,
)
_BRACKETED = re.compile(r"\s?[(（\[【]([^()（）\[\]【】]+)[)）\]】]")
_PART_OF_SPEECH = r"(?:n|v|vt|vi|adj|adv|prep|pron|conj|num|int)\."
_IPA = r"[/\[][^/\[\]]*[\u0250-\u02ffæðθŋ][^/\[\]]*[/\]]"
_ENGLISH_ASIDE = re.compile(rf"\s(?:{_IPA}|\({_PART_OF_SPEECH}\))")
_SEPARATOR = re.compile(r"\s[-–—=|/·]+\s|——|[\t=]")
_EDGES = " \t\u3000-–—=:：,，;；/|·"
_VOWELS = re.compile("[aeiouvüāáǎàēéěèīíǐìōóǒòūúǔùǖǘǚǜ\u0300-\u030c]+", re.I)
_WORD_END = re.compile(r"[\s,;]|$")
_LOAN = re.compile(r"[A-Za-z]+[A-Z\d][A-Za-z\d]*[。？！]?|[A-Za-z ]+[。？！]")  # NBA, iPhone, Tom。
_LATIN = re.compile("[A-Za-z\xc0-\u024f]")


@dataclass(frozen=True)
class Prompt:
    text: str  # with a forced reading wherever `reading` is not the usual one
    hint: str = ""
    reading: str = ""  # the pinyin, as it was written


def without_marker(text: str) -> str:
    """Without its bullet or its item number."""
    marker = _MARKER.match(text)
    return text[marker.end() :] if marker else text


def _syllables(words: list[Word]) -> list[Syllable]:
    return [syllable for word in words for syllable in word.syllables]


def _sounds(syllable: Syllable) -> str:
    return syllable.text.rstrip("012345")


def _agrees(written: Syllable, usual: Syllable) -> bool:
    """Pinyin may be written before sandhi or after it, or with no tones."""
    tones = ("", usual.text[-1], str(usual.tone and usual.tone.expected))
    return _sounds(written) == _sounds(usual) and written.text[len(_sounds(written)) :] in tones


def _is_pinyin(text: str) -> bool:
    return not HANZI.search(text) and guess_language(text) == "zh"


class PromptReader:
    """Asks the pack what it can read, so that a text which is fine as it stands stays whole."""

    def __init__(self, scorers: Scorers, language: str | None) -> None:
        self._scorers, self._language = scorers, language

    def _words(self, text: str, language: str | None = None) -> list[Word]:
        """None at all for a text that cannot be read."""
        try:
            scorer = self._scorers.pick(text, language or self._language)
            return scorer.stream(text, max_seconds=1).finish().words
        except PronError:
            return []

    def _pinyin(self, text: str) -> list[Syllable]:
        return [] if HANZI.search(text) else _syllables(self._words(text, self._language or "zh"))

    def with_reading(self, text: str, pinyin: str) -> str | None:
        """None if the two do not go together, syllable for syllable."""
        words, written = self._words(text), self._pinyin(pinyin)
        if not written or len(written) != len(_syllables(words)):
            return None
        if "{" in text:
            return text
        parts, rest = [], text
        for word in words:
            own, written = written[: len(word.syllables)], written[len(word.syllables) :]
            before, found, rest = rest.partition(word.text)
            parts += [before, found]
            if found and not all(map(_agrees, own, word.syllables)):
                parts.append(f"{{{' '.join(syllable.text for syllable in own)}}}")
        forced = "".join([*parts, rest])
        return forced if forced == text or self._words(forced) else None

    def _spells(self, text: str, pinyin: str) -> bool:
        """Whether `pinyin` is that of `text`, and neither more to say nor English."""
        usual, written = _syllables(self._words(text)), self._pinyin(pinyin)
        if not written or len(usual) != len(written):
            return False
        same = sum(_sounds(a) == _sounds(b) for a, b in zip(usual, written, strict=True))
        return same == len(usual) or (_is_pinyin(pinyin) and same >= len(usual) // 2)

    def _without_brackets(self, text: str) -> Prompt:
        """Takes out the brackets that are in the other script."""
        is_chinese = bool(HANZI.search(_BRACKETED.sub("", text)))
        kept, hints, readings = "", [], []
        start = 0
        for found in _BRACKETED.finditer(text):
            inside, before = found[1].strip(), text[start : found.start()]
            if bool(HANZI.search(inside)) == is_chinese or (
                is_chinese and not _LATIN.search(inside)
            ):
                continue
            start = found.end()
            if is_chinese and (_is_pinyin(inside) or self._spells(before, inside)):
                readings.append(inside)
                # It may stand for the last characters alone, as in 银行(háng).
                forced = f"{before}{{{inside}}}"
                kept += self.with_reading(before, inside) or (
                    forced if self._words(forced) else before
                )
            else:
                hints.append(inside)
                kept += before
        return Prompt((kept + text[start:]).strip(), " · ".join(hints), " ".join(readings))

    def _after_chinese(self, text: str, rest: str) -> Prompt | None:
        """`rest` may be the pinyin, a translation, or one and then the other."""
        count = len(_syllables(self._words(text)))
        vowels = list(_VOWELS.finditer(rest))[count - 1 : count]
        last_words = [_WORD_END.search(rest, last.end()) for last in vowels]
        for end in (len(rest), *(found.start() for found in last_words if found)):
            if self._spells(text, pinyin := rest[:end]):
                forced = self.with_reading(text, pinyin) or text
                return Prompt(forced, _SEPARATOR.sub(" · ", rest[end:].strip(_EDGES)), pinyin)
        return None

    def _split(self, text: str) -> Prompt:
        """At the place where one script gives way to the other, if there is just one."""
        plain = re.sub(r"\{[^{}]*\}", lambda forced: "\0" * len(forced[0]), text)
        hanzi = [found.start() for found in HANZI.finditer(plain)]
        latin = [found.start() for found in _LATIN.finditer(plain)]
        if not (hanzi and latin) or (hanzi[0] < latin[-1] and latin[0] < hanzi[-1]):
            return Prompt(text)
        is_chinese = hanzi[0] < latin[0]
        end, start = (hanzi[-1] + 1, latin[0]) if is_chinese else (latin[-1] + 1, hanzi[0])
        gaps = list(re.finditer(r"\s+|[=:：,，;/|]|—+|(?<=[。？！.?!])", plain[end:start]))
        if not gaps and (is_chinese or end < 3):  # 卡拉OK and T恤, but not apple苹果
            return Prompt(text)
        cut = end + (gaps[0 if is_chinese else -1].end() if gaps else 0)
        first, rest = text[:cut].strip(_EDGES), text[cut:].strip(_EDGES)
        if is_chinese and (prompt := self._after_chinese(first, rest)):
            return prompt
        if not is_chinese and self._spells(rest, first):
            return Prompt(self.with_reading(rest, first) or rest, "", first)
        words, is_same_sentence = self._words(text), not first.endswith(tuple("。？！.?!"))
        is_loan = is_chinese and is_same_sentence and (_LOAN.fullmatch(rest) or self._pinyin(rest))
        if words and (is_loan or not any(word.unscored for word in words)):
            return Prompt(text)
        if not is_chinese and (kind := re.search(rf"\s{_PART_OF_SPEECH}$", first)):
            first, rest = first[: kind.start()], f"{kind[0].strip()} {rest}"
        return Prompt(first, rest)

    def read(self, written: str) -> Prompt:
        if len(written) > MAX_TEXT_BYTES:
            return Prompt(written)
        text = without_marker(written)
        asides = [aside.strip() for aside in _ENGLISH_ASIDE.findall(text) if not _is_pinyin(aside)]
        for aside in asides:
            text = text.replace(f" {aside}", "", 1)
        if not (HANZI.search(text) and _LATIN.search(text)):
            return Prompt(str(text), " ".join(asides))
        bracketed = self._without_brackets(text)
        split = self._split(bracketed.text)
        hints = filter(None, [*asides, bracketed.hint, split.hint])
        return Prompt(split.text, " · ".join(hints), bracketed.reading or split.reading)
