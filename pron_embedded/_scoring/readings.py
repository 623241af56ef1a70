"""How the core reads a text: what `Scorer.read` returns."""

import json
from dataclasses import dataclass
from typing import Any

from pron_embedded._scoring.results import Record


@dataclass(frozen=True, eq=False, repr=False)
class TextSyllable(Record):
    """`text` is as in a result, with the written tone; `tone` is the usual one after sandhi."""

    text: str
    phones: list[str]
    stress: int | None
    tone: int | None
    right_tones: list[int]


@dataclass(frozen=True, eq=False, repr=False)
class TextWord(Record):
    """A word is right if each slot is said in one of its readings, of which the usual comes first.

    A reading is a list of syllables. An `unscored` word has no slots: any short speech fills it.
    """

    text: str
    guessed: bool
    unscored: bool
    slots: list[list[list[TextSyllable]]]


def _syllable(found: dict[str, Any]) -> TextSyllable:
    pinyin = f"{found['name']}{'r' * found['erhua']}{found['written_tone'] or ''}"
    text = pinyin if found["name"] else " ".join(found["phones"])
    return TextSyllable(text, found["phones"], found["stress"], found["tone"], found["right_tones"])


def parse_readings(text: bytes, content: bytes) -> list[TextWord]:
    """`content` is the core's JSON for `text`."""
    return [
        TextWord(
            text[word["start"] : word["start"] + word["size"]].decode(errors="replace"),
            word["guessed"],
            word["unscored"],
            [[list(map(_syllable, reading)) for reading in slot] for slot in word["slots"]],
        )
        for word in json.loads(content)["words"]
    ]
