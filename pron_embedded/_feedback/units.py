"""A result as the pieces that a learner looks at: syllables in Mandarin, and otherwise words.

What was heard is named only beside a cross or a doubt.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from pron_embedded._core.tutor import display_details, phone_label
from pron_embedded._feedback.faults import Fault
from pron_embedded._scoring.results import ModelInfo, Result, Syllable, Tone, Word

ASPECTS = ("accuracy", "tone", "fluency", "prosody", "completeness")
SIGNS = {"good": "✓", "medium": "~", "bad": "✗", "omitted": "–", "inserted": "+", "unscored": "·"}
NOT_SAID = "∅"
VERDICTS = {None: "good", "right": "good", "doubtful": "medium", "wrong": "bad"}


@dataclass(frozen=True)
class Sound:
    phone: str
    label: str
    heard: str | None  # with whatever was added to it
    score: float
    verdict: str
    start: float | None
    end: float | None


@dataclass(frozen=True)
class Beat:
    """One syllable of a stress pattern."""

    label: str
    expected: int | None
    heard: int | None


@dataclass(frozen=True)
class Unit:
    word: int  # its place in the result's words
    label: str
    verdict: str  # a key of SIGNS
    score: float | None
    start: float | None
    end: float | None
    expected: str
    heard: str
    faults: list[str]  # in short, for tables
    findings: list[Fault]
    sounds: list[Sound]
    beats: list[Beat]
    tone: Tone | None
    syllable: str  # in pinyin, with its written tone


def language_of(info: ModelInfo) -> str:
    return str(info.description.get("language", ""))


def language_in(result: Result) -> str:
    """A result from an older release does not say, but the sounds' names tell."""
    if result.language is not None:
        return result.language
    syllables = [syllable for word in result.words for syllable in word.syllables]
    if any(syllable.tone is not None for syllable in syllables):
        return f"zh-{result.variant}" if result.variant else "zh"
    phones = [phone.text for syllable in syllables for phone in syllable.phones]
    return "en" if all(phone_label("en", phone) != phone for phone in phones) else ""


def _terms(verdict: str, word: Word, syllable: Syllable | None) -> list[str]:
    if verdict == "inserted":
        return [word.insertion or verdict]
    if syllable and verdict == "omitted":
        return [verdict]
    if syllable:
        return ["wrong sound"] * syllable.mispronounced + ["wrong tone"] * syllable.wrong_tone
    stress = word.stress_error and f"stress: {word.stress_error.replace('_', ' ')}"
    terms = word.error, stress, "reading guessed" * word.guessed
    return [term for term in terms if term and not word.unscored]


def _unit(shown: dict[str, Any], word: Word) -> Unit:
    syllable = None if shown["syllable"] is None else word.syllables[shown["syllable"]]
    for part in (shown, *shown["sounds"]):
        part["verdict"] = VERDICTS.get(part["verdict"], part["verdict"])
    shown |= {
        "faults": _terms(shown["verdict"], word, syllable),
        "findings": [Fault(**one | {"topics": tuple(one["topics"])}) for one in shown["faults"]],
        "sounds": [Sound(**one) for one in shown["sounds"]],
        "beats": [Beat(**one) for one in shown["beats"]],
        "tone": syllable and syllable.tone,
        "syllable": syllable.text if syllable else "",
    }
    return Unit(**shown)


def units(result: Result, language: str) -> list[Unit]:
    return [_unit(one, result.words[one["word"]]) for one in display_details(result, language)]


def is_said_well(result: Result, found: Sequence[Unit]) -> bool:
    """A prompt that is not comes back to the learner."""
    has_cross = any(unit.verdict in ("bad", "omitted") for unit in found)
    has_cross |= any(word.stress_error for word in result.words)
    return result.grade == "good" and not has_cross
