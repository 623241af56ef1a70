"""Counts each sound's and tone's tries and crosses, for a pupil or a class."""

import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from pron_embedded._exports.class_report.sources import Reading
from pron_embedded._feedback.faults import Fault
from pron_embedded._feedback.units import Unit, language_in, units
from pron_embedded._lessons.course import ShippedSet, drill_for
from pron_embedded._scoring.results import Result


@dataclass
class Point:
    """One sound or tone; or word stress, or added sounds, whose tries are words or syllables."""

    language: str
    kind: str
    name: str
    tries: int = 0
    faults: list[Fault] = field(default_factory=list)
    examples: Counter[str] = field(default_factory=Counter)
    pupils: set[str] = field(default_factory=set)

    def becomes(self) -> list[tuple[str | None, int]]:
        return Counter(fault.heard for fault in self.faults).most_common()

    def drill(self) -> ShippedSet | None:
        ((topics, _),) = Counter(fault.topics for fault in self.faults).most_common(1)
        return drill_for(self.language, topics)


def _tries(unit: Unit) -> list[tuple[str, str]]:
    tries = [("sound", sound.phone) for sound in unit.sounds] + [("added", "")]
    if unit.tone and unit.tone.verdict:
        tries.append(("tone", str(unit.tone.expected)))
    return tries + [("stress", "")] * bool(unit.beats)


@dataclass
class Tally:
    scores: list[float] = field(default_factory=list)
    refused: int = 0  # of the scores: no speech, or not the text. They count, as in a batch's mean
    unscored: int = 0
    _points: dict[tuple[str, str, str], Point] = field(default_factory=dict)

    def _point(self, *key: str) -> Point:
        language, kind, name = key
        return self._points.setdefault((language, kind, name), Point(language, kind, name))

    def add(self, speaker: str, result: Result | None) -> None:
        if result is None:
            self.unscored += 1
            return
        self.scores.append(result.score)
        if result.status != "ok":
            self.refused += 1
            return
        language = language_in(result)
        for unit in units(result, language):
            if unit.verdict in ("omitted", "inserted", "unscored"):
                continue
            for kind, name in _tries(unit):
                self._point(language, kind, name).tries += 1
            added = [fault for fault in unit.findings if fault.is_sure and fault.kind == "added"]
            others = [fault for fault in unit.findings if fault.is_sure and fault.kind != "added"]
            for fault in others + added[:1]:
                name = fault.expected if fault.kind in ("sound", "tone") else ""
                point = self._point(language, fault.kind, name)
                point.faults.append(fault)
                point.examples[result.words[unit.word].text] += 1
                point.pupils.add(speaker)

    def mean(self) -> float | None:
        return sum(self.scores) / len(self.scores) if self.scores else None

    def mistakes(self) -> list[Point]:
        """The commonest first."""
        wrong = (point for point in self._points.values() if point.faults)
        return sorted(wrong, key=lambda point: (-len(point.faults), point.tries, point.name))


@dataclass(frozen=True)
class ClassTally:
    whole: Tally
    pupils: dict[str, Tally]


def tally(readings: Iterable[Reading]) -> ClassTally:
    whole, pupils = Tally(), dict[str, Tally]()
    names: dict[str, str] = {}
    for typed, result in readings:
        plain = " ".join(unicodedata.normalize("NFKC", typed).casefold().split())
        speaker = names.setdefault(plain, typed)
        for one in (whole, pupils.setdefault(speaker, Tally())):
            one.add(speaker, result)
    return ClassTally(whole, dict(sorted(pupils.items(), key=lambda pair: pair[0].casefold())))
