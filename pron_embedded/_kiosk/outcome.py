"""A result and a session's summary as the page draws them."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from pron_embedded._feedback.advice import Tip, fault_line, is_weak, remarks, tips, weakest_part
from pron_embedded._feedback.contours import band, levels, middle_of_voice
from pron_embedded._feedback.strings import Strings
from pron_embedded._feedback.units import MARKS, Unit, is_said_well, units
from pron_embedded._feedback.weak_points import weak_points
from pron_embedded._feedback.wording import places, sandhi
from pron_embedded._kiosk.catalogue import drill_id, in_each_language
from pron_embedded._playback.correction import correctable
from pron_embedded._scoring.results import Result, SessionSummary


def _tip(tip: Tip, language: str) -> dict[str, Any]:
    return {"text": tip.text, "units": tip.units, "drill": drill_id(language, tip.topics)}


def _unit_tip(unit: Unit, result: Result, language: str, say: Strings) -> Tip:
    if unit.verdict in ("omitted", "inserted"):
        return Tip("miscue", say(f"miscues.{unit.faults[0]}", where=places([unit], say)))
    if unit.verdict == "unscored":
        return Tip("general", say("notes.unscored"))
    fault = max(unit.findings, key=lambda fault: fault.is_sure, default=None)
    if fault is None and is_weak(unit) and (unit.verdict != "good" or result.grade != "good"):
        fault = weakest_part(unit)
    line = fault_line(fault, [unit], language, say) if fault else say("well_said")
    if not (fault and fault.kind == "tone"):
        line = say.joined(line, sandhi(unit, language, say))
    if result.words[unit.word].guessed:
        line = say.joined(line, say("notes.guessed"))
    return Tip("general", line, topics=fault.topics if fault else ())


def _words(result: Result, found: Sequence[Unit], language: str, say: Strings) -> dict[str, Any]:
    return {
        "remarks": remarks(result, say),
        "tips": [_tip(tip, language) for tip in tips(result, language, say)],
        "units": [_tip(_unit_tip(unit, result, language, say), language) for unit in found],
        "sandhi": [sandhi(unit, language, say) for unit in found],
    }


def outcome(result: Result, language: str) -> dict[str, Any]:
    found, pitch = units(result, language) if result.status == "ok" else [], result.pitch
    middle = pitch and middle_of_voice(found, pitch)
    drawn = []
    for at, unit in enumerate(found):
        curve = levels(unit, pitch, middle) if unit.tone and pitch and middle else []
        marks = {"mark": MARKS[unit.verdict], "band": band(found, at, curve), "levels": curve}
        drawn.append(asdict(unit) | marks)
    return {
        "result": result.to_dict(),
        "language": language,
        "units": drawn,
        "correctable": bool(correctable(found)),
        "passed": is_said_well(result, found),
        "words": in_each_language(lambda say: _words(result, found, language, say)),
    }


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
