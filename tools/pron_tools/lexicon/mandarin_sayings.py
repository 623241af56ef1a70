"""The Mandarin sayings, and the lists in them that come from data."""

import struct
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping

from pron_tools.lexicon import mandarin_readings, mandarin_sources
from pron_tools.lexicon.mandarin_characters import Readings
from pron_tools.lexicon.mandarin_lines import verse_lines
from pron_tools.lexicon.mandarin_names import surname_lines
from pron_tools.lexicon.mandarin_pinyin import classroom_lines
from pron_tools.lexicon.sayings.section import Saying, encode_sayings
from pron_tools.lexicon.sayings.tables import Line, Voice, compile_saying, read_table
from pron_tools.pack.container import Sections

_TABLES = ("mandarin_numbers", "mandarin_symbols", "mandarin_tones", "mandarin_polyphones")
# A raised digit is a tone in pinyin, so the reader looks its sayings up under the plain one.
_RAISED = dict(zip("²³⁴⁵", "2345", strict=True))
# The frequency list tags these as verbs or adjectives, but they seldom end or start one.
_NOT_VERBS = "是有会能要得地的了着不人上下在于为以可"


def _typical(tag: str, place: int, count: int) -> str:
    """The commonest characters that, at this place in a word, mostly mark its part of speech."""
    tagged, total = Counter[str](), Counter[str]()
    for word, frequency, found in mandarin_sources.tagged_words():
        if len(word) <= 2:
            total[word[place]] += frequency
            tagged[word[place]] += frequency * found.startswith(tag)
    typical = (c for c, n in tagged.most_common() if 5 * n > 2 * total[c] and c not in _NOT_VERBS)
    return "".join(list(typical)[:count])


def _lone_lines(readings: Readings, has_sayings: set[str]) -> Iterator[Line]:
    """With no neighbour to settle it, a character may have any of its common readings."""
    needed = set(has_sayings)
    for character in sorted(readings.polyphones(), key=lambda c: c in readings.simple):
        sounds, simple = readings.alone(character), readings.simple.get(character, character)
        if sounds != readings.as_word(character) or {character, simple} & needed:
            needed.add(character)
            pattern = rf"[^\h\d]«{character}»[^\h\d]"
            if (own := readings.taiwan.sounds(simple, sounds)) != sounds:
                yield Line(pattern, "/".join(readings.sayable(own)), "taiwan")
            yield Line(pattern, "/".join(sounds))


def mandarin_sayings(
    sound: Callable[[str], int], readings: Readings, taiwan: Mapping[str, list[str]]
) -> Sections:
    """`taiwan` has the characters whose usual sound is another there."""

    def phrase(choices: str) -> bytes:
        return b"".join(struct.pack("<H", sound(name)) for name in choices.split("/"))

    def compiled(lines: Iterable[Line]) -> list[Saying]:
        return [compile_saying(*line, voice) for line in lines]

    voice = Voice(phrase, sound)
    given = {
        "VERB": _typical("v", -1, 520) + mandarin_readings.MORE_VERBS,
        "ADJECTIVE": _typical("a", -1, 160) + mandarin_readings.MORE_ADJECTIVES,
        "ACT": _typical("v", 0, 420) + mandarin_readings.MORE_VERBS,
    }
    usual = (Line(f"«{c}»", "/".join(sounds), "taiwan usual") for c, sounds in taiwan.items())
    tables = [saying for table in _TABLES for saying in read_table(table, voice, given)]
    sayings = [
        *compiled(verse_lines(readings.simple, readings.character_counts)),
        *compiled(surname_lines(readings.as_word)),
        *read_table("mandarin_taiwan", voice, given),
        *compiled(_lone_lines(readings, {t for saying in tables for t in saying.triggers})),
        *compiled(usual),
        *tables,
        *compiled(classroom_lines()),
    ]
    return encode_sayings(
        [Saying(frozenset(_RAISED.get(t, t) for t in s.triggers), s.values) for s in sayings]
    )
