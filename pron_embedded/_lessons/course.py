"""A lesson cut into its sets, and which shipped set drills which sounds."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from pron_embedded._feedback.strings import Strings

if TYPE_CHECKING:  # `pron score` names drills, and starts without the lessons' reader
    from pron_embedded._lessons.lessons import Lesson


@dataclass(frozen=True)
class ShippedSet:
    lesson: str
    language: str
    name: str
    level: int
    drills: tuple[str, ...]  # phones, tones' digits, or ending, added, stress and delivery

    def title(self, say: Strings) -> str:
        return say(f"sets.{self.lesson}.{self.name}")

    @property
    def id(self) -> str:
        """As the kiosk's address takes it, after a #."""
        return f"{self.lesson}/{self.name}"

    @property
    def command(self) -> str:
        return f"pron listen --lesson {self.lesson} --set {self.name}"


@dataclass(frozen=True)
class PromptSet:
    name: str
    places: tuple[int, ...]  # of its prompts in the lesson
    shipped: ShippedSet | None

    def title(self, say: Strings) -> str:
        return self.shipped.title(say) if self.shipped else self.name


@cache
def shipped_sets() -> tuple[ShippedSet, ...]:
    with (Path(__file__).parents[1] / "lessons" / "sets.csv").open(encoding="utf-8") as file:
        return tuple(
            ShippedSet(lesson, language, name, int(level), tuple(drills.split()))
            for lesson, language, name, level, drills in list(csv.reader(file))[1:]
        )


def sets_of(lesson: "Lesson") -> list[PromptSet]:
    """Prompts that name no set make one with the lesson's title."""
    places: dict[str, list[int]] = {}
    for place, item in enumerate(lesson.items):
        places.setdefault(item.set or lesson.title, []).append(place)
    shipped = {one.name: one for one in shipped_sets() if one.lesson == lesson.shipped}
    return [PromptSet(name, tuple(own), shipped.get(name)) for name, own in places.items()]


def drill_for(language: str, topics: Sequence[str]) -> ShippedSet | None:
    """A set with the first topic: the one that contrasts it with the second, if there is one."""
    fitting = [
        one
        for one in shipped_sets()
        if one.language == language.partition("-")[0]
        and any(topic in one.drills for topic in topics[:1])
    ]
    return max(
        fitting,
        key=lambda one: (topics[-1] in one.drills, -one.drills.index(topics[0])),
        default=None,
    )
