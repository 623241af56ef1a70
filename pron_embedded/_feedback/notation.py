"""The packs' phone and syllable names, as learners know them: marked pinyin and IPA."""

import re
import unicodedata

_TONE_MARKS = {1: "\u0304", 2: "\u0301", 3: "\u030c", 4: "\u0300"}
_STRESS_MARKS: dict[int | None, str] = {1: "ˈ", 2: "ˌ"}
_IPA = dict(
    pair.split(":")
    for pair in """
    AA:ɑ AE:æ AH:ʌ AO:ɔ AW:aʊ AY:aɪ EH:ɛ ER:ɝ EY:eɪ IH:ɪ IY:i OW:oʊ OY:ɔɪ UH:ʊ UW:u
    B:b CH:tʃ D:d DH:ð F:f G:ɡ HH:h JH:dʒ K:k L:l M:m N:n NG:ŋ P:p R:ɹ S:s SH:ʃ T:t TH:θ V:v
    W:w Y:j Z:z ZH:ʒ
    """.split()  # noqa: SIM905
)
_UNSTRESSED_IPA = {"AH": "ə", "ER": "ɚ"}


def marked_pinyin(syllable: str, tone: int | None) -> str:
    """`lv4` or `lv` with tone 4 gives lǜ."""
    plain = syllable.rstrip("012345").replace("v", "ü")
    vowel = re.search("[ae]|o(?=u)|[iouü](?![aeiouü])", plain)
    if vowel is None or tone not in _TONE_MARKS:
        return plain
    marked = plain[: vowel.end()] + _TONE_MARKS[tone] + plain[vowel.end() :]
    return unicodedata.normalize("NFC", marked)


def phone_label(language: str, phone: str, stress: int | None = None) -> str:
    if phone == "sil":
        return "silence"
    if language == "zh":
        return re.sub("^i{2,}$", "-i", phone).replace("v", "ü")
    if language == "en":
        return (stress == 0 and _UNSTRESSED_IPA.get(phone)) or _IPA.get(phone, phone)
    return phone


def stress_mark(stress: int | None) -> str:
    return _STRESS_MARKS.get(stress, "")
