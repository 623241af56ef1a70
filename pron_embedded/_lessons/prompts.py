"""What is to be said, out of a line that a teacher wrote: not its number, pinyin or translation."""

import re
from dataclasses import dataclass

from pron_embedded._core.packs import HANZI
from pron_embedded._lessons.glosses import without_labels
from pron_embedded._lessons.pinyin import PinyinMatcher, is_pinyin
from pron_embedded._scoring.request import MAX_TEXT_BYTES
from pron_embedded._scoring.scorers import Scorers
from pron_embedded._tables.labels import CHINESE_PART_OF_SPEECH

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
# A short Chinese word, perhaps numbered as a homograph, and the brackets after it.
_HEADWORD = re.compile(
    rf"(…*{HANZI.pattern}{{1,12}}…*)(?:[¹²³⁴]|([1-4]))?(?:{_BRACKETED.pattern})?(?=\s|$)"
)
# Pleco's 学校[學校] or 学校[學-].
_BOTH_SCRIPTS = re.compile(rf"([^\[]+)\[(\1|-+|(?=[^\]]*{HANZI.pattern})[^\]]+)\]")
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


class PromptReader:
    """Asks the pack what it can read, so that a text which is fine as it stands stays whole."""

    def __init__(self, scorers: Scorers, language: str | None) -> None:
        self.matcher = PinyinMatcher(scorers, language)

    def _without_remark(self, text: str, pinyin: str) -> tuple[str, list[str]]:
        """Takes out a word's other script, its part of speech, or an example of its use."""
        both = _BOTH_SCRIPTS.match(text)
        if both and len(both[1]) == len(both[2]) and (both[1] == both[2] or HANZI.search(both[1])):
            return both[1] + text[both.end() :], []
        if not (found := _HEADWORD.match(text)):
            return text, []
        word, digit, inside = found[1], found[2], found[3] or ""
        bare = word + text[found.end() :]
        is_label = bool(CHINESE_PART_OF_SPEECH.fullmatch(inside))
        is_spelled = bool(pinyin and (digit or inside) and self.matcher.with_reading(word, pinyin))
        if _LATIN.search(inside) or (digit and not (is_label or is_spelled)):  # but 星期1 is said
            return text, []
        if not inside or self.matcher.spoken(inside) == self.matcher.spoken(word):
            return bare, []
        is_optional = _BRACKETED.search(pinyin)  # as in 姓(名) xìng(míng)
        is_remark = not is_optional and (is_label or (is_spelled and len(inside) > 1))
        return (bare, [inside]) if is_remark or word.strip("…") in inside else (text, [])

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
            if is_chinese and _LATIN.search(before) and not HANZI.search(text[: found.start()]):
                continue  # in the English that the Chinese translates
            start = found.end()
            if is_chinese and (is_pinyin(inside) or self.matcher.spells(before, inside)):
                readings.append(inside)
                # It may stand for the last characters alone, as in 银行(háng).
                forced = f"{before}{{{inside}}}"
                kept += self.matcher.with_reading(before, inside) or (
                    forced if self.matcher.words(forced) else before
                )
            else:
                hints.append(inside)
                kept += before
        return Prompt((kept + text[start:]).strip(), " · ".join(hints), " ".join(readings))

    def _after_chinese(self, text: str, rest: str) -> Prompt | None:
        """`rest` may be the pinyin, a translation, or one and then the other."""
        count = len(self.matcher.spoken(text))
        vowels = list(_VOWELS.finditer(rest))[count - 1 : count]
        last_words = [_WORD_END.search(rest, last.end()) for last in vowels]
        for end in (len(rest), *(found.start() for found in last_words if found)):
            if self.matcher.spells(text, pinyin := rest[:end]):
                forced = self.matcher.with_reading(text, pinyin) or text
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
        if not is_chinese and self.matcher.spells(rest, first):
            return Prompt(self.matcher.with_reading(rest, first) or rest, "", first)
        words, is_same_sentence = self.matcher.words(text), not first.endswith(tuple("。？！.?!"))
        is_loan = (
            is_chinese and is_same_sentence and (_LOAN.fullmatch(rest) or self.matcher.parsed(rest))
        )
        if words and (is_loan or not any(word.unscored for word in words)):
            return Prompt(text)
        return Prompt(first, rest)

    def read(self, written: str, pinyin: str = "") -> Prompt:
        """`pinyin`, from a column of its own, helps to tell what the brackets hold."""
        if len(written) > MAX_TEXT_BYTES:
            return Prompt(written)
        text, remarks = self._without_remark(without_marker(written), pinyin)
        text, labels = without_labels(text)
        asides = remarks + labels
        if not (HANZI.search(text) and _LATIN.search(text)):
            return Prompt(str(text), " · ".join(asides))
        bracketed = self._without_brackets(text)
        split = self._split(bracketed.text)
        hints = filter(None, [*asides, bracketed.hint, split.hint])
        return Prompt(split.text, " · ".join(hints), bracketed.reading or split.reading)
