"""What to tell the learner, most important first. Each tip is a reason and a next step."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from pron_embedded._feedback.delivery import delivery
from pron_embedded._feedback.faults import Fault
from pron_embedded._feedback.strings import Strings, strings
from pron_embedded._feedback.units import GOOD, Unit, language_in, units
from pron_embedded._feedback.wording import next_step, places, reason, sandhi

if TYPE_CHECKING:
    from pron_embedded._scoring.results import Result

_MOST_TIPS = 5
# Within each rank, the lower score goes first.
_RECORDING, _OMISSION, _CROSS, _MILD, _DOUBT, _CAUTION = range(6)
# With these the verdicts themselves are in doubt, so they lead even when the score is good.
_SPOILING_WARNINGS = ("unvoiced", "cut_off")


@dataclass(frozen=True)
class Tip:
    kind: str  # recording, miscue, delivery, general, or a kind of fault
    text: str
    units: tuple[int, ...] = ()  # the places that it is about, the worst first
    topics: tuple[str, ...] = ()  # what a drill for it should cover


_Ranked = tuple[int, float, Tip]


def remarks(result: Result, say: Strings) -> list[str]:
    """What to say of the recording itself."""
    return [tip.text for _, _, tip in _recording(result, say)]


def _recording(result: Result, say: Strings) -> Iterator[_Ranked]:
    if result.status != "ok":
        line = say.find(f"status.{result.status}") or say("status.other")
        yield _RECORDING, 0, Tip("recording", line)
    for warning in result.warnings if result.status != "no_speech" else ():
        line = say.find(f"warnings.{warning}") or say("warnings.other", name=warning)
        leads = result.grade != "good" or warning in _SPOILING_WARNINGS
        yield _RECORDING if leads else _CAUTION, 1, Tip("recording", line)


def _miscues(found: Sequence[Unit], say: Strings) -> Iterator[_Ranked]:
    groups = defaultdict(list)
    for at, unit in enumerate(found):
        if unit.verdict in ("omitted", "inserted"):
            groups[unit.faults[0]].append(at)
    for kind, group in groups.items():
        line = say(f"miscues.{kind}", where=places([found[at] for at in group], say))
        yield _OMISSION if kind == "omitted" else _MILD, 70, Tip("miscue", line, tuple(group))


def fault_line(fault: Fault, where: Sequence[Unit], language: str, say: Strings) -> str:
    line = reason(fault, places(where, say), language, say)
    if fault.kind == "tone":
        line = say.joined(line, sandhi(where[0], language, say))
    return say.joined(line, next_step(fault, where[0], language, say))


def _faults(found: Sequence[Unit], language: str, say: Strings) -> Iterator[_Ranked]:
    """The same fault in several places is one tip, and counts for more."""
    groups: dict[tuple[object, ...], list[tuple[Fault, int]]] = defaultdict(list)
    for at, unit in sorted(enumerate(found), key=lambda pair: pair[1].score or 0):
        for fault in unit.findings:
            own = at if fault.kind == "stress" else sandhi(unit, language, say)
            groups[fault.kind, fault.expected, fault.heard, fault.is_sure, own].append((fault, at))
    for group in groups.values():
        fault, indexes = group[0][0], tuple(dict.fromkeys(at for _, at in group))
        where = [found[at] for at in indexes]
        is_mild = fault.kind == "stress" or (fault.kind, fault.expected) == ("tone", "5")
        rank = _DOUBT if not fault.is_sure else _MILD if is_mild else _CROSS
        score = 100 - sum(100 - (unit.score or 0) for unit in where)
        tip = Tip(fault.kind, fault_line(fault, where, language, say), indexes, fault.topics)
        yield rank, min(score, 60) if rank == _MILD else score, tip


def is_weak(unit: Unit) -> bool:
    return unit.verdict in ("bad", "medium") or (unit.score or 0) < GOOD


def weakest_part(unit: Unit) -> Fault | None:
    """For a low score that has no cross or doubt behind it: where the points were lost."""
    sound = min(unit.sounds, key=lambda sound: sound.score, default=None)
    if sound is None or unit.start is None:
        return None
    tone = unit.tone
    if tone and tone.expected and tone.score is not None and tone.score < sound.score:
        return Fault("tone", str(tone.expected), None, False)
    return Fault("sound", sound.phone, None, False, 0 if sound.label in "əɚ" else None)


def _weakest(
    found: Sequence[Unit], language: str, say: Strings, is_good: bool
) -> Iterator[_Ranked]:
    """In a good reading, whatever has a tick is left in peace."""
    low = [
        (unit.score, at)
        for at, unit in enumerate(found)
        if unit.score is not None
        and not unit.findings
        and is_weak(unit)
        and not (is_good and unit.verdict == "good")
        and unit.start is not None
    ]
    for score, at in sorted(low)[:2]:
        if fault := weakest_part(found[at]):
            line = fault_line(fault, [found[at]], language, say)
            rank = _CROSS if found[at].verdict == "bad" else _DOUBT
            yield rank, score, Tip(fault.kind, line, (at,), fault.topics)


def tips(result: Result, language: str, say: Strings) -> list[Tip]:
    """Never empty for a grade below good."""
    ranked = list(_recording(result, say))
    if result.status == "ok":
        found = units(result, language)
        ranked += [*_miscues(found, say), *_faults(found, language, say)]
        # Fluency and prosody fall together, so only the worse may push a sound aside.
        for place, (score, line) in enumerate(sorted(delivery(result, found, say))):
            rank = _CAUTION if place else _MILD if score < GOOD else _DOUBT
            ranked.append((rank, score, Tip("delivery", line, topics=("delivery",))))
        ranked += _weakest(found, language, say, result.grade == "good")
        if result.grade != "good" and not ranked:
            ranked.append((_DOUBT, 0, Tip("general", say("delivery.unclear"))))
    ranked.sort(key=lambda one: one[:2])
    return [tip for _, _, tip in ranked[:_MOST_TIPS]]


def advice(result: Result, interface_language: str) -> list[str]:
    return [tip.text for tip in tips(result, language_in(result), strings(interface_language))]
