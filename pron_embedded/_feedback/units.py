"""A result as the pieces that a learner looks at: syllables in Mandarin, and otherwise words.

What was heard is named only beside a cross or a doubt.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from pron_embedded._core.packs import HANZI
from pron_embedded._feedback.faults import (
    DROPPED,
    Fault,
    phone_faults,
    syllable_faults,
    word_faults,
)
from pron_embedded._feedback.notation import is_mandarin, phone_label, stress_mark, syllable_label

if TYPE_CHECKING:
    from pron_embedded._scoring.results import ModelInfo, Phone, Result, Syllable, Tone, Word

ASPECTS = ("accuracy", "tone", "fluency", "prosody", "completeness")
GOOD, MEDIUM = 80, 60
MARKS = {"good": "✓", "medium": "~", "bad": "✗", "omitted": "–", "inserted": "+", "unscored": "·"}
NOT_SAID = "∅"


@dataclass(frozen=True)
class Sound:
    phone: str
    label: str
    heard: str | None  # with whatever was added to it
    score: float
    verdict: str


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
    verdict: str  # a key of MARKS
    score: float | None
    start: float | None
    end: float | None
    expected: str = ""
    heard: str = ""
    faults: list[str] = field(default_factory=list)  # in short, for tables
    findings: list[Fault] = field(default_factory=list)
    sounds: list[Sound] = field(default_factory=list)
    beats: list[Beat] = field(default_factory=list)
    tone: Tone | None = None
    syllable: str = ""  # in pinyin, with its written tone


def language_of(info: ModelInfo) -> str:
    return str(info.description.get("language", ""))


def language_in(result: Result) -> str:
    """For a result that comes without its pack: the sounds' names tell."""
    syllables = [syllable for word in result.words for syllable in word.syllables]
    if any(syllable.tone is not None for syllable in syllables):
        return f"zh-{result.variant}" if result.variant else "zh"
    phones = [phone.text for syllable in syllables for phone in syllable.phones]
    return "en" if all(phone_label("en", phone) != phone for phone in phones) else ""


def _verdict(findings: Sequence[Fault], of_whole: str | None = None) -> str:
    """A mark stands for the core's own verdict, never for a score alone."""
    if of_whole == "wrong" or any(one.is_sure and one.kind != "stress" for one in findings):
        return "bad"
    return "medium" if findings or of_whole == "doubtful" else "good"


def sound_of(language: str, phone: Phone, syllable: Syllable) -> Sound:
    stress = syllable.stress.expected if syllable.stress else None
    label = heard = phone_label(language, phone.text, stress)
    findings = list(phone_faults(phone, syllable))
    for fault in findings:
        if fault.kind == "sound" and fault.heard:
            heard = "" if fault.heard == DROPPED else phone_label(language, fault.heard, stress)
    if findings:
        around = phone.added_before, phone.added_after
        heard = heard.join(phone_label(language, added or "", 0) for added in around)
    named = None if heard == label else heard or NOT_SAID
    return Sound(phone.text, label, named, phone.score, _verdict(findings))


def _syllable_labels(word: Word) -> list[str]:
    """A hanzi each where the word can be cut so, and otherwise none."""
    for pattern in (HANZI.pattern, f"{HANZI.pattern}[儿兒]?"):
        if len(parts := re.findall(pattern, word.text)) == len(word.syllables):
            return parts
    return [""] * len(word.syllables)


def _syllable_heard(language: str, syllable: Syllable, findings: Sequence[Fault]) -> str:
    name, tone = syllable.text, syllable.tone.expected if syllable.tone else None
    for fault in findings:
        if fault.heard and fault.kind == "tone":
            tone = int(fault.heard)
        elif fault.heard and syllable.heard:
            name = syllable.heard
    return syllable_label(language, name, tone)


def _syllable_units(index: int, word: Word, language: str) -> Iterator[Unit]:
    for label, syllable in zip(_syllable_labels(word), word.syllables, strict=True):
        tone, findings = syllable.tone, list(syllable_faults(syllable))
        expected = syllable_label(language, syllable.text, tone.expected if tone else None)
        heard = _syllable_heard(language, syllable, findings)
        score = min(syllable.score, 100.0 if tone is None or tone.score is None else tone.score)
        verdict = _verdict(findings, syllable.verdict)
        faults = ["wrong sound"] * syllable.mispronounced + ["wrong tone"] * syllable.wrong_tone
        if syllable.start is None:
            verdict, faults, findings = "omitted", ["omitted"], []
        yield Unit(
            index,
            label or expected,
            verdict,
            score,
            syllable.start,
            syllable.end,
            expected,
            "" if heard == expected else heard,
            faults,
            findings,
            [sound_of(language, phone, syllable) for phone in syllable.phones],
            tone=tone,
            syllable=syllable.text,
        )


def _word_unit(index: int, word: Word, language: str) -> Unit:
    expected, heard, sounds, beats = "", "", [], []
    for syllable in word.syllables:
        own = [sound_of(language, phone, syllable) for phone in syllable.phones]
        beat = Beat("".join(sound.label for sound in own), None, None)
        if (stress := syllable.stress) and len(word.syllables) > 1:
            beat = Beat(beat.label, stress.expected, stress.heard if word.stress_error else None)
            beats.append(beat)
        expected += stress_mark(beat.expected) + beat.label
        heard += stress_mark(beat.heard if word.stress_error else beat.expected)
        heard += "".join(sound.heard or sound.label for sound in own if sound.heard != NOT_SAID)
        sounds += own

    findings, faults = list(word_faults(word)), [str(word.error)] if word.error else []
    if word.stress_error:
        faults.append(f"stress: {word.stress_error.replace('_', ' ')}")
    if word.guessed:
        faults.append("reading guessed")
    verdict = "omitted" if word.error == "omitted" else _verdict(findings, word.verdict)
    heard = "" if heard == expected or verdict == "omitted" else heard
    place = index, word.text, verdict, word.score or 0.0, word.start, word.end
    return Unit(*place, expected, heard, faults, findings, sounds, beats)


def units(result: Result, language: str) -> list[Unit]:
    found: list[Unit] = []
    for index, word in enumerate(result.words):
        if word.error == "inserted":
            place = (index, word.text or "…", "inserted", None, word.start, word.end)
            found.append(Unit(*place, faults=[word.insertion or "inserted"]))
        elif word.unscored:
            found.append(Unit(index, word.text, "unscored", None, word.start, word.end))
        elif is_mandarin(language):
            found += _syllable_units(index, word, language)
        else:
            found.append(_word_unit(index, word, language))
    return found


def is_said_well(result: Result, found: Sequence[Unit]) -> bool:
    """A prompt that is not comes back to the learner."""
    has_cross = any(unit.verdict in ("bad", "omitted") for unit in found)
    has_cross |= any(word.stress_error for word in result.words)
    return result.grade == "good" and not has_cross
