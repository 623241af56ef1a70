"""A language's phones (PHON) and, where it ranks whole syllables, those (SYLL)."""

import struct
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from pron_embedded import PronError
from pron_tools.pack.container import SectionReader, Sections, words

SILENCE = "sil"
MAX_PHONES = 128
_PHONE = struct.Struct("<7sB")
_SYLLABLE = struct.Struct("<8sB3s")


@dataclass(frozen=True)
class Inventory:
    """`phones[0]` is silence. A syllable's number is its place in `sorted(syllables)`."""

    phones: tuple[str, ...]
    vowels: frozenset[str]
    syllables: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


def _name(text: str, limit: int) -> bytes:
    if len(text.encode()) > limit:
        raise PronError(f"the name {text!r} is longer than {limit} bytes")
    return text.encode()


def encode_inventory(inventory: Inventory) -> Sections:
    phones = inventory.phones
    if len(phones) > MAX_PHONES:
        raise PronError(f"{len(phones)} phones are too many: a pack holds {MAX_PHONES}")
    entries = [_PHONE.pack(_name(phone, 6), phone in inventory.vowels) for phone in phones]
    sections = {"PHON": words(len(entries)) + b"".join(entries)}
    if inventory.syllables:
        entries = [
            _SYLLABLE.pack(_name(name, 7), len(parts), bytes(map(phones.index, parts)))
            for name, parts in sorted(inventory.syllables.items())
        ]
        sections["SYLL"] = words(len(entries)) + b"".join(entries)
    return sections


def _entries(content: bytes, layout: struct.Struct) -> bytes:
    reader = SectionReader(content)
    return reader.array(np.uint8, reader.words(1)[0] * layout.size).tobytes()


def decode_inventory(sections: Sections) -> Inventory:
    is_vowel = {
        name.rstrip(b"\0").decode(): flag
        for name, flag in _PHONE.iter_unpack(_entries(sections["PHON"], _PHONE))
    }
    phones = tuple(is_vowel)
    syllables = {
        name.rstrip(b"\0").decode(): tuple(phones[index] for index in parts[:count])
        for name, count, parts in _SYLLABLE.iter_unpack(
            _entries(sections.get("SYLL", words(0)), _SYLLABLE)
        )
    }
    return Inventory(phones, frozenset(filter(is_vowel.get, phones)), syllables)
