"""A result as the pieces that a learner looks at: syllables in Mandarin, and otherwise words."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from pron_embedded._feedback import advice
from pron_embedded._feedback.notation import marked_pinyin, phone_label, stress_mark
from pron_embedded._packs import HANZI
from pron_embedded._results import (
    ModelInfo,
    Phone,
    Record,
    Result,
    SessionSummary,
    Syllable,
    Tone,
    Word,
)

ASPECTS = ("accuracy", "tone", "fluency", "prosody", "completeness")
GOOD, MEDIUM = 80, 60
MARKS = {"good": "✓", "medium": "~", "bad": "✗", "omitted": "–", "inserted": "+"}


@dataclass(frozen=True)
class Sound(Record):
    label: str
    heard: str | None  # only where it was weak and sounded like something else
    score: float
    verdict: str


@dataclass(frozen=True)
class Beat(Record):
    """One syllable of a stress pattern."""

    label: str
    expected: int | None
    heard: int | None


@dataclass(frozen=True)
class Unit(Record):
    word: int  # its place in the result's words
    label: str
    verdict: str  # a key of MARKS
    score: float | None
    start: float | None
    end: float | None
    expected: str = ""
    heard: str = ""
    faults: list[str] = field(default_factory=list)
    advice: str = ""
    sounds: list[Sound] = field(default_factory=list)
    tone: Tone | None = None
    beats: list[Beat] = field(default_factory=list)


@dataclass(frozen=True)
class WeakPoint(Record):
    label: str
    heard: str | None
    errors: int
    attempts: int
    advice: str


def language_of(info: ModelInfo) -> str:
    return str(info.description.get("language", ""))


def verdict_of(score: float) -> str:
    return "good" if score >= GOOD else "medium" if score >= MEDIUM else "bad"


def _verdict(word: Word, score: float, flagged: bool) -> str:
    """A cross stands for the core's own verdict, never for a low score alone."""
    if word.error == "omitted":
        return "omitted"
    return "bad" if flagged else "good" if score >= GOOD else "medium"


def _sounds(language: str, syllable: Syllable) -> list[Sound]:
    stress = syllable.stress.expected if syllable.stress else None
    return [
        Sound(
            phone_label(language, phone.text, stress),
            phone_label(language, phone.heard or "sil", stress)
            if phone.start is not None and phone.heard != phone.text and phone.score < MEDIUM
            else None,
            phone.score,
            verdict_of(phone.score),
        )
        for phone in syllable.phones
    ]


def _advice_on_weakest(language: str, phones: list[Phone]) -> str:
    weakest = min(phones, key=lambda phone: phone.score, default=None)
    if weakest is None:
        return ""
    label = phone_label(language, weakest.text)
    name = f"/{label}/" if language == "en" else f"{label}:"
    return f"{name} {advice.sound_advice(language, weakest.text)}"


def _syllable_labels(word: Word) -> list[str]:
    """A hanzi each where the word can be cut so, and otherwise none."""
    for pattern in (HANZI.pattern, f"{HANZI.pattern}[儿兒]?"):
        if len(parts := re.findall(pattern, word.text)) == len(word.syllables):
            return parts
    return [""] * len(word.syllables)


def _syllable_units(index: int, word: Word, language: str) -> Iterator[Unit]:
    for label, syllable in zip(_syllable_labels(word), word.syllables, strict=False):
        tone = syllable.tone or Tone(None, None, None, None)
        expected = marked_pinyin(syllable.text, tone.expected)
        sound = syllable.heard if syllable.heard and syllable.score < GOOD else syllable.text
        if syllable.mispronounced and syllable.heard:
            sound = syllable.heard
        tone_score = 100.0 if tone.score is None else tone.score
        weak_tone = syllable.wrong_tone or tone_score < GOOD
        heard = marked_pinyin(sound, tone.heard if weak_tone else tone.expected or tone.heard)
        score = min(syllable.score, tone_score)
        verdict = _verdict(word, score, syllable.mispronounced or syllable.wrong_tone)

        faults, line = [], ""
        if syllable.mispronounced:
            faults.append("wrong sound")
        if syllable.wrong_tone:
            faults.append("wrong tone")
        if verdict == "omitted":
            faults, line, heard = ["omitted"], advice.MISCUES["omitted"], ""
        elif weak_tone and not syllable.mispronounced and tone.expected in advice.TONES:
            line = advice.TONES[tone.expected]
        elif verdict != "good":
            line = _advice_on_weakest(language, syllable.phones)
        yield Unit(
            index,
            label or expected,
            verdict,
            score,
            syllable.start,
            syllable.end,
            expected,
            heard,
            faults,
            line,
            _sounds(language, syllable),
            syllable.tone,
        )


def _word_unit(index: int, word: Word, language: str) -> Unit:
    expected, heard, sounds, beats = "", "", [], []
    for syllable in word.syllables:
        own = _sounds(language, syllable)
        beat = Beat("".join(sound.label for sound in own), None, None)
        if syllable.stress and len(word.syllables) > 1:
            beat = Beat(beat.label, syllable.stress.expected, syllable.stress.heard)
            beats.append(beat)
        expected += stress_mark(beat.expected) + beat.label
        heard += stress_mark(beat.heard if word.stress_error else beat.expected)
        heard += "".join(sound.heard or sound.label for sound in own if sound.heard != "silence")
        sounds += own

    score = word.score or 0.0
    verdict = _verdict(word, score, word.error == "mispronounced")
    faults, line = [str(word.error)] if word.error else [], ""
    phones = [phone for syllable in word.syllables for phone in syllable.phones]
    if word.stress_error:
        faults.append(f"stress: {word.stress_error.replace('_', ' ')}")
    if word.guessed:
        faults.append("reading guessed")
    if verdict == "omitted":
        line, heard = advice.MISCUES["omitted"], ""
    elif word.stress_error and verdict != "bad":
        main = next((beat.label for beat in beats if beat.expected == 1), None)
        verdict, line = "medium", advice.STRESS[word.stress_error]
        line += f" Make “{main}” longer, higher and louder." if main else ""
    elif verdict != "good" or any(sound.verdict == "bad" for sound in sounds):
        line = _advice_on_weakest(language, phones)
    times = word.start, word.end
    return Unit(
        index, word.text, verdict, score, *times, expected, heard, faults, line, sounds, None, beats
    )


def units(result: Result, language: str) -> list[Unit]:
    found: list[Unit] = []
    for index, word in enumerate(result.words):
        if word.error == "inserted":
            kind = word.insertion or "inserted"
            place = (index, word.text or "…", "inserted", None, word.start, word.end)
            found.append(Unit(*place, faults=[kind], advice=advice.MISCUES[kind]))
        elif language == "zh":
            found += _syllable_units(index, word, language)
        else:
            found.append(_word_unit(index, word, language))
    return found


def remarks(result: Result) -> list[str]:
    """What to say of the recording as a whole."""
    lines = [] if result.status == "ok" else [advice.STATUS.get(result.status, result.status)]
    if result.status != "no_speech":
        lines += [advice.WARNINGS.get(warning, warning) for warning in result.warnings]
    return lines


def weak_points(summary: SessionSummary, language: str) -> list[WeakPoint]:
    points = [
        WeakPoint(
            f"tone {tone.text}",
            tone.heard and f"tone {tone.heard}",
            tone.errors,
            tone.attempts,
            advice.TONES.get(int(tone.text), ""),
        )
        for tone in summary.weak_tones
    ] + [
        WeakPoint(
            phone_label(language, phone.text),
            phone.heard and phone_label(language, phone.heard),
            phone.errors,
            phone.attempts,
            advice.sound_advice(language, phone.text),
        )
        for phone in summary.weak_phones
    ]
    return sorted(points, key=lambda point: (-point.errors, point.attempts))
