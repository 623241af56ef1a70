"""Storing a list's forced Mandarin readings, so that its texts need no braces.

Each becomes a saying that goes before the pack's own, with just enough of the words around it to
tell it from the list's other uses of its character.
"""

import re
import struct
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from pron_embedded import PronError
from pron_tools.lexicon.characters import Alphabet, Kind, decode_alphabet, spell
from pron_tools.lexicon.sayings.section import Saying, decode_sayings, encode_sayings
from pron_tools.lexicon.sayings.tables import Voice, compile_saying
from pron_tools.lexicon.script import TextReader
from pron_tools.lexicon.table import HANZI, decode_table, encode_table, key_of
from pron_tools.pack.container import Sections

_MOST_NEIGHBOURS = 4


class _Hanzi(NamedTuple):
    sound: str  # the usual one, before sandhi
    word: range  # its word's places in the plain text


class _Context(NamedTuple):
    before: str
    after: str
    conditions: frozenset[str]  # first and last, in its word


class _Use(NamedTuple):
    """A character in a run of hanzi, and the sound that the list gives it there."""

    run: str  # simplified
    at: int
    bounds: list[int]  # where the run's words start, and where it ends
    written: str
    wanted: str
    is_misread: bool

    @property
    def conditions(self) -> frozenset[str]:
        edges = {"first": self.at, "last": self.at + 1}
        return frozenset(name for name, place in edges.items() if place in self.bounds)

    def contexts(self) -> Iterator[_Context]:
        """Its word, then one more at a time, the following one first. A word of one character
        always takes a neighbour, or it would change in every other text too."""
        low = max(n for n, start in enumerate(self.bounds) if start <= self.at)
        high, last = low + 1, len(self.bounds) - 1
        for count in range(_MOST_NEIGHBOURS + 1):
            start, end = self.bounds[low], self.bounds[high]
            if end - start > 1 or len(self.run) == 1:
                before, after = self.run[start : self.at], self.run[self.at + 1 : end]
                yield _Context(before, after, self.conditions)
            if high < last and (count % 2 == 0 or low == 0):
                high += 1
            elif low > 0:
                low -= 1

    def fits(self, context: _Context) -> bool:
        if not (context.before or context.after):
            return len(self.run) == 1
        return (
            context.conditions <= self.conditions
            and self.run.endswith(context.before, 0, self.at)
            and self.run.startswith(context.after, self.at + 1)
        )


def without_readings(text: str) -> str:
    return re.sub(r"\s?[{｛][^}｝]*[}｝]", "", text)


def _read(reader: TextReader, alphabet: Alphabet, text: str) -> dict[int, _Hanzi]:
    """By their places in the plain text."""
    plain, found, end = without_readings(text), dict[int, _Hanzi](), 0
    for word in reader.read(text):
        if (start := plain.find(word.text, end)) < 0:
            continue
        end = start + len(word.text)
        sounds: list[str] = []
        for syllable in (one for slot in word.slots for one in slot[0]):
            sounds.append(f"{syllable.name}{syllable.written_tone}")
            if syllable.is_erhua and word.text.startswith(("儿", "兒"), len(sounds)):
                sounds.append("er5")
        is_hanzi = all(c in alphabet and alphabet[c].kind == Kind.HANZI for c in word.text)
        if is_hanzi and len(sounds) == len(word.text):
            found |= {at: _Hanzi(one, range(start, end)) for at, one in enumerate(sounds, start)}
    return found


def _uses(reader: TextReader, alphabet: Alphabet, text: str) -> Iterator[_Use]:
    plain, wanted = without_readings(text), _read(reader, alphabet, text)
    try:
        read = _read(reader, alphabet, plain)
    except PronError:  # what was forced is no hanzi
        return
    marked = "".join(c if at in read else " " for at, c in enumerate(plain))
    for run in re.finditer(r"\S+", marked):
        start, end = run.span()
        bounds = sorted({read[at].word.start - start for at in range(start, end)} | {end - start})
        simple = spell(alphabet, run[0])
        for at in range(start, end):
            if at in wanted:
                sound = wanted[at].sound
                yield _Use(simple, at - start, bounds, plain[at], sound, sound != read[at].sound)


def _sayings(uses: list[_Use], voice: Voice) -> Iterator[Saying]:
    """Of one character. Where no context tells two of its readings apart, both are accepted."""
    chosen: dict[_Context, list[str]] = {}
    for use in (one for one in uses if one.is_misread):
        for context in use.contexts():
            sounds = list(dict.fromkeys(one.wanted for one in (use, *uses) if one.fits(context)))
            if len(sounds) == 1:
                break
        chosen.setdefault(context, sounds)
    character = uses[0].run[uses[0].at]
    for context in sorted(chosen, key=lambda one: -len(one.before + one.after)):
        before, after, conditions = context
        if max(map(ord, before + character + after)) < HANZI.stop:  # what a pattern can hold
            pattern = (
                f"{before}«{character}»{after}" if before or after else rf"(!\h)«{character}»(!\h)"
            )
            saying = compile_saying(pattern, "/".join(chosen[context]), " ".join(conditions), voice)
            forms = {use.written for use in uses if ord(use.written) in HANZI}
            yield Saying(saying.triggers | forms, saying.values)


def _with_unknown_characters(
    sections: Sections, alphabet: Alphabet, texts: Sequence[str], voice: Voice
) -> Sections:
    """A character that the pack cannot read at all becomes a word."""
    reader, unknown = TextReader(sections), dict[str, str]()
    for text in texts:
        plain = without_readings(text)
        for at, hanzi in _read(reader, alphabet, text).items():
            unknown.setdefault(plain[at], hanzi.sound)
    for character in list(unknown):
        with suppress(PronError):
            reader.flat(character)
            del unknown[character]
    if not (unknown and voice.sound):
        return sections
    entries, vowels = decode_table(sections)
    for character, sound in unknown.items():
        entries[key_of(spell(alphabet, character))] = struct.pack("<H", voice.sound(sound))
    return sections | encode_table(entries, vowels)


def with_forced_readings(sections: Sections, texts: Sequence[str]) -> Sections:
    if not (forced := [text for text in texts if without_readings(text) != text]):
        return sections
    alphabet, names = decode_alphabet(sections), sorted(TextReader(sections).inventory.syllables)
    voice = Voice(str.encode, lambda sound: names.index(sound[:-1]) * 8 + int(sound[-1]))
    sections = _with_unknown_characters(sections, alphabet, forced, voice)
    reader, by_character = TextReader(sections), defaultdict(list)
    for use in (use for text in texts for use in _uses(reader, alphabet, text)):
        by_character[use.run[use.at]].append(use)
    added = [saying for uses in by_character.values() for saying in _sayings(uses, voice)]
    return sections | encode_sayings(
        added + (decode_sayings(sections) if "SAYS" in sections else [])
    )
