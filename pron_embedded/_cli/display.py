"""Results as tables for people. Signs say all that the colours do.

Advice and drills are imported only when they are shown, to keep `pron score` quick to start.
"""

from collections.abc import Iterable, Sequence

from pron_embedded._cli.terminal import columns, paint, printable
from pron_embedded._feedback.notation import is_mandarin
from pron_embedded._feedback.strings import Strings, strings
from pron_embedded._feedback.units import ASPECTS, NOT_SAID, SIGNS, VERDICTS, Sound, Unit, units
from pron_embedded._scoring.results import Record, Result, SessionSummary

_MOST_TIPS = 2


def number(value: float | None, decimals: int = 0) -> str:
    return "-" if value is None else f"{value:.{decimals}f}"


def _term(name: str, say: Strings) -> str:
    return say.find(f"terms.{name}") or name


def _sound(sound: Sound, say: Strings) -> str:
    heard = f"→{sound.heard}".replace(NOT_SAID, say("sound.silence")) if sound.heard else ""
    return paint(f"{sound.label}{heard} {sound.score:.0f}", sound.verdict)


def _tone(unit: Unit) -> str:
    if unit.tone is None or unit.tone.expected is None:
        return "-"
    heard = "".join(f"→{one.heard}" for one in unit.findings if one.kind == "tone" and one.heard)
    if unit.verdict == "omitted" or unit.tone.score is None:
        return f"{unit.tone.expected}{heard}"
    return f"{unit.tone.expected}{heard} ({unit.tone.score:.0f})"


def _unit_lines(found: list[Unit], language: str, say: Strings) -> list[str]:
    mandarin = is_mandarin(language)
    names = ["text", "expected", "heard", "score", "time", *["tone"] * mandarin, "sounds"]
    rows = [["", *(paint(say(f"terminal.{name}"), "dim") for name in names), ""]]
    for unit in found:
        spoken = unit.start is not None
        rows.append(
            [
                paint(SIGNS[unit.verdict], unit.verdict),
                paint(unit.label, unit.verdict),
                printable(unit.expected),
                printable(unit.heard),
                paint(number(unit.score), unit.verdict),
                f"{unit.start:.2f}-{unit.end:.2f}" if spoken else "-",
                *([_tone(unit)] if mandarin else []),
                "  ".join(_sound(sound, say) for sound in unit.sounds) if spoken else "",
                paint(", ".join(_term(fault, say) for fault in unit.faults), unit.verdict),
            ]
        )
    return columns(rows, right={4})


def _intonation_lines(result: Result, say: Strings) -> list[str]:
    lines = []
    for phrase in result.phrases:
        if (tune := phrase.intonation).verdict:
            verdict = VERDICTS[tune.verdict]
            names = (say(f"intonation_names.{one}") for one in (tune.expected, tune.heard) if one)
            line = f"{SIGNS[verdict]}  {phrase.text}: {' → '.join(dict.fromkeys(names))}"
            lines.append(paint(line, verdict))
    return lines


def measure_lines(measures: Record) -> list[str]:
    values = measures.to_dict().items()
    rows = [[name, number(value, 3)] for name, value in values if not isinstance(value, list)]
    return columns(rows, right={1})


def _drill_lines(language: str, topics: Iterable[Sequence[str]], say: Strings) -> list[str]:
    from pron_embedded._lessons.course import drill_for

    drills = dict.fromkeys(filter(None, (drill_for(language, one) for one in topics)))
    return [
        paint(say("terminal.drill", title=drill.title(say), command=drill.command), "dim")
        for drill in drills
    ]


def _remarks(result: Result, language: str, say: Strings) -> list[str]:
    if result.status == "ok" and not result.warnings:
        return []
    from pron_embedded._feedback.advice import advise

    return advise(result, language, say).remarks


def _advice_lines(result: Result, language: str, say: Strings) -> list[str]:
    from pron_embedded._feedback.advice import advise

    advice = advise(result, language, say)
    leading = advice.tips[:_MOST_TIPS]
    lines = [printable(tip.text) for tip in leading] or [say("well_said")]
    rest = advice.remarks + advice.tone_changes[:_MOST_TIPS]
    lines += [line for line in rest if not any(line in told for told in lines)]
    return lines + _drill_lines(language, (tip.topics for tip in leading), say)


def _title(result: Result, found: Sequence[Unit]) -> str:
    """The text of free speech is the pack's names of its sounds, which learners do not know."""
    names = " ".join(syllable.text for word in result.words for syllable in word.syllables)
    is_named = names.split() == (result.text or "").split()
    labels = (unit.label for unit in found if unit.verdict != "inserted")
    return " ".join(labels) if is_named else result.text or ""


def result_lines(
    result: Result, language: str, *, with_advice: bool = False, say: Strings | None = None
) -> list[str]:
    say = say or strings()
    verdict = _term(result.grade if result.status == "ok" else result.status, say)
    found = units(result, language)
    text = paint(_title(result, found), "bold")
    lines = [f"{text}  {paint(f'{int(result.score)} {verdict}', result.grade)}".lstrip()]
    if result.status != "ok":
        return lines + _remarks(result, language, say)

    aspects = [(_term(name, say), getattr(result, name)) for name in ASPECTS]
    lines.append("  ".join(f"{name} {value:.0f}" for name, value in aspects if value is not None))
    lines += ["", *_unit_lines(found, language, say), *_intonation_lines(result, say)]
    if with_advice:
        notes = _advice_lines(result, language, say)
    else:
        times = [(f"{pause.start:.2f}", f"{pause.end:.2f}") for pause in result.pauses]
        notes = [say("terminal.pause", start=start, end=end) for start, end in times]
        notes += _remarks(result, language, say)
    if notes:
        lines += ["", *notes]
    if result.measures is not None:
        lines += ["", *measure_lines(result.measures)]
    return lines


def summary_lines(summary: SessionSummary, language: str, say: Strings | None = None) -> list[str]:
    from pron_embedded._feedback.weak_points import weak_points

    if not summary.recordings:
        return []
    say = say or strings()
    points = weak_points(summary, language, say)
    rows = [
        [
            paint(point.label, "bad") + (f" → {point.heard}" if point.heard else ""),
            say("terminal.missed", errors=point.errors, attempts=point.attempts),
            point.advice,
        ]
        for point in points
    ]
    key = "terminal.session_one" if summary.recordings == 1 else "terminal.session"
    heading = say(key, count=summary.recordings, score=number(summary.score))
    drills = _drill_lines(language, (point.topics for point in points), say)
    return ["", heading + (say("terminal.to_practise") if rows else ""), *columns(rows), *drills]
