"""A word that a list gives in several forms, any of which will do: 奶奶|奶, 窗(子), a/an."""

import re

from pron_embedded._core.packs import HANZI
from pron_embedded._lessons.pinyin import PinyinMatcher

_OR = re.compile(r" ?(?:[|｜／=]|(?<!/)/(?!/)) ?")  # Pleco's chang4//ge1 is one word
_OPTIONAL = re.compile(r"[(（]([^()（）]*)[)）]")
_CHINESE_WORD = re.compile(rf"(?:{HANZI.pattern}|[()（）]){{1,10}}")
_ENGLISH_WORD = re.compile(r"(?=.*[aeiouyAEIOUY])[A-Za-z][A-Za-z'’().-]*")
_MAX_FORMS = 8


def _forms(parts: list[str]) -> list[str]:
    """Each without what it has in brackets, and with it."""
    return list(dict.fromkeys(_OPTIONAL.sub(kept, part) for part in parts for kept in ("", r"\1")))


def _is_choice(text: str, parts: list[str], pinyin: str, matcher: PinyinMatcher) -> bool:
    """A slash also marks the pauses of a verse, and brackets also hold a remark."""
    if all(map(_ENGLISH_WORD.fullmatch, parts)):
        return True
    if not all(map(_CHINESE_WORD.fullmatch, parts)):
        return False
    if any(len(inside) > 1 for inside in _OPTIONAL.findall(text)) and not _OPTIONAL.search(pinyin):
        return False
    if len(parts) == 1 or (len(parts) == 2 and re.search("[|｜]", text)):
        return True
    if pinyin:
        return bool(_OR.search(pinyin)) or not matcher.with_reading(text, pinyin)
    first, second = parts[:2]
    return bool(set(first) & set(second)) or matcher.spoken(first) == matcher.spoken(second)


def read_variants(text: str, pinyin: str, matcher: PinyinMatcher) -> tuple[list[str], bool]:
    """The forms that sound different, read as `pinyin` has them; and whether it fitted any."""
    forms, parts = [text], _OR.split(text)
    if _forms(parts) != forms and _is_choice(text, parts, pinyin, matcher):
        forms = [form for form in _forms(parts)[:_MAX_FORMS] if matcher.words(form)] or forms
    is_fitting = False
    if pinyin and HANZI.search(text):
        # Some lists give the zhuyin too, in brackets, or several readings.
        spellings = _forms(re.split("[,;，；]", _OR.sub(",", pinyin)))[:_MAX_FORMS]
        for place, form in enumerate(forms):
            whole = matcher.with_reading(form, pinyin) if forms == [text] else None
            fits = [whole] if whole else [matcher.with_reading(form, one) for one in spellings]
            if len(fits) == len(forms) and fits[place]:
                fits = [fits[place]]
            if found := form if form in fits else next(filter(None, fits), None):
                forms[place], is_fitting = found, True
    if len(forms) > 1:
        sounds = list(map(matcher.spoken, forms))
        forms = [form for place, form in enumerate(forms) if sounds[place] not in sounds[:place]]
    return forms, is_fitting
