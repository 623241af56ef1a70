"""What the core has to tell the learner. Each tip is a reason and a next step."""

from dataclasses import dataclass
from typing import Any

from pron_embedded._core.tutor import advice_details
from pron_embedded._feedback.strings import Strings
from pron_embedded._scoring.results import Result


@dataclass(frozen=True)
class Tip:
    kind: str  # recording, miscue, intonation, delivery, general, or a kind of fault
    text: str
    units: tuple[int, ...]  # the places that it is about, the worst first
    topics: tuple[str, ...]  # what a drill for it should cover


@dataclass(frozen=True)
class Advice:
    tips: list[Tip]  # the most important first; never none for a grade below good
    remarks: list[str]  # on the recording itself
    unit_tips: list[Tip]  # one for each unit
    sandhi: list[str]  # for each unit, why its tone is not the written one, or nothing

    @property
    def tone_changes(self) -> list[str]:
        return list(dict.fromkeys(filter(None, self.sandhi)))


def _tip(tip: dict[str, Any]) -> Tip:
    return Tip(tip["kind"], tip["text"], tuple(tip["units"]), tuple(tip["topics"]))


def advise(result: Result, language: str, say: Strings) -> Advice:
    found = advice_details(result, language, say.language)
    on_units = list(map(_tip, found["units"]))
    sandhi = [unit["sandhi"] for unit in found["units"]]
    return Advice(list(map(_tip, found["tips"])), found["remarks"], on_units, sandhi)


def tips(result: Result, language: str, say: Strings) -> list[Tip]:
    return advise(result, language, say).tips
