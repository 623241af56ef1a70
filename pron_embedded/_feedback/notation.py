"""The packs' phone and syllable names, as learners know them: marked pinyin, zhuyin and IPA.

A `language` here is "zh", "zh-TW", "en", or that of another pack.
"""

from pron_embedded._core.tutor import phone_label as phone_label
from pron_embedded._core.tutor import syllable_label

_STRESS_MARKS: dict[int | None, str] = {1: "ˈ", 2: "ˌ"}


def is_mandarin(language: str) -> bool:
    return language.partition("-")[0] == "zh"


def split_syllable(syllable: str) -> tuple[str, bool, int | None]:
    """`dianr3` gives its plain syllable, that it has erhua, and its written tone."""
    name = syllable.rstrip("012345")
    tone = (int(syllable[-1]) or 5) if name != syllable else None
    is_erhua = name.endswith("r") and name not in ("er", "r")
    return name[:-1] if is_erhua else name, is_erhua, tone


def zhuyin(syllable: str, tone: int | None) -> str:
    """`lv4` or `lv` with tone 4 gives ㄌㄩˋ. What zhuyin cannot spell stays in pinyin."""
    return syllable_label("zh-TW", syllable, tone)


def marked_pinyin(syllable: str, tone: int | None) -> str:
    """`lv4` or `lv` with tone 4 gives lǜ."""
    return syllable_label("zh", syllable, tone)


def cited(language: str, sounds: str) -> str:
    """Sounds as they stand in a sentence: IPA goes between slashes."""
    return f"/{sounds}/" if language == "en" else sounds


def stress_mark(stress: int | None) -> str:
    return _STRESS_MARKS.get(stress, "")
