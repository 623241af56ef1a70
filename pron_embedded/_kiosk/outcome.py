"""A result and a session's summary as the page draws them."""

from dataclasses import asdict
from typing import Any

from pron_embedded._feedback.advice import Tip, advise
from pron_embedded._feedback.contours import band, levels, middle_of_voice
from pron_embedded._feedback.strings import Strings
from pron_embedded._feedback.units import SIGNS, is_said_well, units
from pron_embedded._feedback.weak_points import weak_points
from pron_embedded._kiosk.catalogue import drill_id, in_each_language
from pron_embedded._playback.correction import correctable
from pron_embedded._scoring.results import Result, Sentence, SessionSummary


def _tip(tip: Tip, language: str) -> dict[str, Any]:
    drill = drill_id(language, tip.topics)
    return {"kind": tip.kind, "text": tip.text, "units": tip.units, "drill": drill}


def _words(result: Result, language: str, say: Strings) -> dict[str, Any]:
    advice, is_ok = advise(result, language, say), result.status == "ok"
    return {
        "remarks": advice.remarks,
        "tips": [_tip(tip, language) for tip in advice.tips],
        "units": [_tip(tip, language) for tip in advice.unit_tips if is_ok],
        "sandhi": advice.sandhi if is_ok else [],
    }


def outcome(result: Result, language: str) -> dict[str, Any]:
    found, pitch = units(result, language) if result.status == "ok" else [], result.pitch
    middle = pitch and middle_of_voice(found, pitch)
    drawn = []
    for at, unit in enumerate(found):
        curve = levels(unit, pitch, middle) if unit.tone and pitch and middle else []
        extra = {"sign": SIGNS[unit.verdict], "band": band(found, at, curve), "levels": curve}
        if unit.verdict == "inserted" and unit.faults != ["repetition"]:
            extra["label"] = ""  # what the scorer made of it is no word
        drawn.append(asdict(unit) | extra)
    last_of_word = {unit["word"]: unit for unit in drawn}
    for phrase in result.phrases if found else ():
        if phrase.intonation.heard:
            last = last_of_word[phrase.first_word + phrase.word_count - 1]
            last["intonation"] = phrase.intonation.to_dict()
    return {
        "result": result.to_dict(),
        "language": language,
        "units": drawn,
        "correctable": bool(correctable(found)),
        "passed": is_said_well(result, found),
        "words": in_each_language(lambda say: _words(result, language, say)),
    }


def sentence(one: Sentence) -> dict[str, Any]:
    """Where it and its wrong words lie in the passage, each as a start and an end."""

    def span(offset: int, text: str | None) -> tuple[int, int]:
        return one.offset + offset, one.offset + offset + len(text or "")

    wrong = [
        span(word.offset, word.text)
        for word in one.result.words
        if word.offset is not None and (word.error or word.verdict == "wrong")
    ]
    return {"span": span(0, one.result.text), "grade": one.result.grade, "wrong": wrong}


def summary(one: SessionSummary, language: str) -> dict[str, Any]:
    def weak(say: Strings) -> list[dict[str, Any]]:
        points = weak_points(one, language, say)
        return [{**asdict(point), "drill": drill_id(language, point.topics)} for point in points]

    return {
        "language": language,
        "recordings": one.recordings,
        "score": one.score,
        "weak": in_each_language(weak),
    }
