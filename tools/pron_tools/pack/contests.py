"""The rivals of each sound, and how their evidence is weighed (CONT)."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum, IntFlag
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pron_embedded import PronError
from pron_tools.pack.container import Sections, array, padded, words
from pron_tools.pack.inventory import MAX_PHONES, Inventory
from pron_tools.pack.mlp import ONE

OWN = "="  # among the phones said: the expected one
_MOST_SAID, _OWN_PHONE, _NO_PHONE, _MOST_SPELLINGS = 3, 254, 255, 31
# Where format 2 kept its thresholds; then a weight of 1 and a bias of 0 for each pair of tones.
_PLAIN_TABLES = bytes(28) + array(np.tile([ONE, 0], 2 * 5 * 4), "<i2")
_RIVAL = struct.Struct("<7B3s2B")


class Role(IntEnum):
    ACCEPTED = 0  # also right, so the others must beat it too
    NEAR = 1
    ANY = 2  # whichever other phone ranks best


class Place(IntFlag):
    """A phone has one of each pair, within its word or Mandarin syllable, and one of the three."""

    FIRST = 1
    NOT_FIRST = 2
    LAST = 4
    NOT_LAST = 8
    STRESSED = 16
    UNSTRESSED = 32
    WEAK_WORD = 64


@dataclass(frozen=True)
class Rival:
    """Something said for any of `phones`, unless in a `barred` place. `before` and `after` are
    the neighbours that it needs, with silence for a pause; None is any. `spelling` is patterns
    parted by `|`, one of which the word must have; `^` and `$` are its ends."""

    kind: str
    phones: frozenset[str]
    said: tuple[str, ...]
    role: Role = Role.NEAR
    barred: Place = Place(0)  # noqa: RUF009
    before: frozenset[str] | None = None
    after: frozenset[str] | None = None
    spelling: str = ""
    before_as: str | None = None
    after_as: str | None = None


@dataclass(frozen=True)
class Contests:
    """`weights` has a weight and a bias for each rival."""

    rivals: Sequence[Rival]
    weights: NDArray[Any]
    weak_words: str = ""


def encode_contests(contests: Contests, inventory: Inventory) -> Sections:
    number = inventory.phones.index
    sets: list[bytes] = []
    # A pattern that no word has keeps the weak words' place.
    spellings = [contests.weak_words or "^$"]

    def listed(items: list[Any], item: object) -> int:
        if item not in items:
            items.append(item)
        return items.index(item)

    def set_number(phones: frozenset[str] | None) -> int:
        members = [number(phone) for phone in (inventory.phones if phones is None else phones)]
        if len(members) == 1:
            return members[0]
        bits = sum(1 << member for member in members)
        return MAX_PHONES + listed(sets, bits.to_bytes(MAX_PHONES // 8, "little"))

    def record(rival: Rival) -> bytes:
        if len(rival.said) > _MOST_SAID:
            raise PronError(f"a rival says {_MOST_SAID} phones at most, not {' '.join(rival.said)}")
        return _RIVAL.pack(
            rival.role,
            ~int(rival.barred) & 0x7F,
            *map(set_number, (rival.phones, rival.before, rival.after)),
            listed(spellings, rival.spelling) + 1 if rival.spelling else 0,
            len(rival.said),
            bytes(_OWN_PHONE if phone == OWN else number(phone) for phone in rival.said),
            *(number(p) if p else _NO_PHONE for p in (rival.before_as, rival.after_as)),
        )

    roles = [rival.role for rival in contests.rivals]
    if roles != sorted(roles):
        raise PronError("the rivals must be in the order of their roles")
    records = b"".join(
        record(rival) + array(weights * ONE, "<i2")
        for rival, weights in zip(contests.rivals, contests.weights, strict=True)
    )
    if len(spellings) > _MOST_SPELLINGS:
        raise PronError(f"the rivals may ask for {_MOST_SPELLINGS - 1} spellings at most")
    text = "\n".join(spellings).encode() + b"\0"
    return {
        "CONT": words(len(contests.rivals), len(sets), len(text))
        + _PLAIN_TABLES
        + records
        + b"".join(sets)
        + padded(text)
    }
