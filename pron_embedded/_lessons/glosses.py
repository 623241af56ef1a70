"""The headword of an entry in an English word list."""

import re

from pron_embedded._core.packs import HANZI, guess_language
from pron_embedded._tables.labels import (
    GRADED_PART_OF_SPEECH,
    IPA,
    PART_OF_SPEECH,
    PLAIN_IPA,
    UNDOTTED_PART_OF_SPEECH,
)

_ACCENT = r"(?:(?:[英美]|BrE|N?AmE|UK|US)\s?)?"
_TRANSCRIPTION = re.compile(
    rf"(?<=[A-Za-z\xc0-\xff)）.!?/\]])\s*({_ACCENT}{IPA}\]?|{_ACCENT}(?:{PLAIN_IPA})"
    rf"(?=\s*(?:{PART_OF_SPEECH}|{HANZI.pattern})))"
)
_LABEL = re.compile(
    rf"(?:(?<!\s)\s+|(?<=[)）])|(?=[(（\[]))(?!v\. [A-Z][a-z])(?!a\. ?m\.)"
    rf"①?({PART_OF_SPEECH}|{UNDOTTED_PART_OF_SPEECH}(?=\s*{HANZI.pattern})|{GRADED_PART_OF_SPEECH})"
)
_GLOSS = re.compile(rf"(?<=[A-Za-z)）])\s*()(?={HANZI.pattern})")
_ALSO_WORDS = ("a.", "ad.", "art.", "mod.", "prep.")
# Its other forms or its sense, as in "go (went, gone)", or the number of a homograph.
_AFTER_HEADWORD = re.compile(
    r"(?<=[\w.])(?:\s*(?!\([a-z]{1,3}\))[(（][^()（）]*[)）]|\s\([a-z]+\))+$|(?<=[a-z]{2})[12¹²³]$"
)
_PLAIN_ENTRY = re.compile(rf"([a-z]{{3,}}) +({PLAIN_IPA})")


def _ends_a_sentence(head: str, label: str, rest: str) -> bool:
    """As "art." does in "I like art." and in "modern art.", but not in "the art. 这个"."""
    is_sentence = " " in head and head[0].isupper()
    return label in _ALSO_WORDS and (is_sentence or rest.endswith("。") or not rest)


def without_labels(text: str) -> tuple[str, list[str]]:
    """What is to be said, and the transcriptions, parts of speech and senses that followed it."""
    if plain := _PLAIN_ENTRY.fullmatch(text):
        return plain[1], [plain[2]]
    asides = []

    def take_out(found: re.Match[str]) -> str:
        if HANZI.match(text) or guess_language(found[1].lstrip("英美")) == "zh":
            return found[0]  # pinyin
        asides.append(found[1])
        return "" if text[found.end() :][:1] in " .,!?" else " "

    bare = _TRANSCRIPTION.sub(take_out, text)
    has_gloss = asides or re.match(rf"[a-z]+\s*[(（].*[)）]\s*{HANZI.pattern}", bare)
    for label in [*_LABEL.finditer(bare), *(_GLOSS.finditer(bare) if has_gloss else ())]:
        head, rest = bare[: label.start()].strip(), bare[label.end() :].strip()
        outside = re.sub(r"[(（][^()（）]*[)）]", "", head)
        if HANZI.search(outside) or re.search("[(（]", outside):
            continue
        if head and (asides or not _ends_a_sentence(head, label[1], rest)):
            after = _AFTER_HEADWORD.search(head)
            forms = [after[0].strip()] if after and len(after[0]) > 1 else []
            senses = bare[label.start() :].strip()
            return _AFTER_HEADWORD.sub("", head).lstrip("*△▲ "), [*forms, *asides, senses]
    return bare.strip(), asides
