"""Languages as people name them."""

import re

_NAMES = {
    "zh": ("chinese", "mandarin", "cmn", "cn", "zho", "中文", "汉语", "漢語", "普通话", "普通話"),
    "en": ("english", "eng", "英语", "英語", "英文"),
}
_TAIWAN = re.compile(r"(zh|cmn)-(hant|(han[st]-)?tw)")
_CANTONESE = re.compile(r"zh-(.*-)?(hk|mo|yue)")


def language_named(tag: str, own: str | None = None) -> str | None:
    """`zh` for zh-CN or 中文, and `en` for en_US. `own` is the language of a user's own pack.

    Whatever is not known, such as a pack's name, comes back as it is.
    """
    plain = tag.strip().lower().replace("_", "-")
    first, *others = plain.split("-")
    if _TAIWAN.fullmatch(plain):
        return "zh-TW"
    if own and plain == own.lower():
        return own
    is_tag = all(re.fullmatch(r"[a-z]{2}|[a-z]{4}|\d{3}", part) for part in others)
    if is_tag and not _CANTONESE.fullmatch(plain):
        first = next((code for code, names in _NAMES.items() if first in names), first)
        if first in (*_NAMES, own):
            return first
    return tag.strip() or None
