"""Adding some texts' words to a lexicon, or cutting it to them, so that they read as they did."""

import re
import struct
from collections.abc import Iterable, Iterator, Mapping, Sequence

from pron_embedded import PronError
from pron_tools.lexicon.characters import (
    Alphabet,
    Character,
    Kind,
    decode_alphabet,
    encode_alphabet,
    spell,
)
from pron_tools.lexicon.forced_readings import with_forced_readings, without_readings
from pron_tools.lexicon.mandarin import MAX_WORD
from pron_tools.lexicon.phones import PhoneCoder, join_readings
from pron_tools.lexicon.sayings.subset import needed_sayings
from pron_tools.lexicon.script import Reading, Slot, TextReader, Word
from pron_tools.lexicon.table import (
    HANZI,
    IPA,
    PINYIN,
    SPARSE_HANZI,
    ZHUYIN,
    decode_table,
    encode_table,
    key_of,
)
from pron_tools.pack.container import SectionReader, Sections, words

_LONGEST_PIECE = 1000  # characters: well within what the core reads at once
_PROBLEMS_SHOWN = 5
_GUESSED = b"\0"


def _pieces(text: str) -> Iterator[str]:
    """A whole list may be on one line."""
    while len(text) > _LONGEST_PIECE:
        head = text[:_LONGEST_PIECE]
        cuts = [found.end() for found in re.finditer(r"[\s,;，、。；](?![^{]*\})", head)]
        cut = cuts[-1] if cuts else len(head)
        yield text[:cut]
        text = text[cut:]
    if any(map(str.isalnum, text)):
        yield text


def _read_all(reader: TextReader, texts: Iterable[tuple[str, str]]) -> list[tuple[str, list[Word]]]:
    scripts, problems = [], []
    for where, text in texts:
        for piece in _pieces(text):
            try:
                scripts.append((piece, reader.read(piece)))
            except PronError as error:
                problems.append(f"{where}: {error}")
    if problems:
        more = len(problems) - _PROBLEMS_SHOWN
        raise PronError("; ".join(problems[:_PROBLEMS_SHOWN]) + f"; and {more} more" * (more > 0))
    return scripts


def _keys_tried(spelling: str) -> Iterator[str]:
    for part in {spelling, *re.split(r"[-.]", spelling), *re.split(r"[-.,:/\d]", spelling)}:
        yield from (part, f"{part}.", f"{part}'", f"'{part}", part.rpartition("'")[0])


def _stored(slot: Slot, reader: TextReader) -> bytes:
    phones, vowels = reader.inventory.phones, reader.inventory.vowels
    coder = PhoneCoder(reader.inventory)
    return join_readings(
        coder.reading(
            f"{name}{syllable.stress}" if name in vowels and syllable.stress is not None else name
            for syllable in reading
            for name in map(phones.__getitem__, syllable.phones)
        )
        for reading in slot
    )


def _alphabetic_entries(
    reader: TextReader,
    alphabet: Alphabet,
    entries: Mapping[bytes, bytes],
    scripts: Sequence[tuple[str, list[Word]]],
) -> dict[bytes, bytes]:
    """Guesses are stored, since the rules may go. A forced reading becomes one of the word's."""
    kept: dict[bytes, bytes] = {}
    forced: dict[bytes, list[bytes]] = {}
    for text, script in scripts:
        for word in script:
            spelling = spell(alphabet, word.text)
            tried = map(key_of, _keys_tried(spelling))
            kept |= {key: entries[key] for key in tried if key in entries}
            if re.search(rf"(?<!\w){re.escape(word.text)}[.'’]?\s?[{{｛]", text):
                forced.setdefault(key_of(spelling), []).append(_stored(word.slots[0], reader))
            elif word.guessed:
                for part in re.findall(r"[^\W\d_](?:[^\W\d_]|['’\u0300-\u036f])*", word.text):
                    if (alone := reader.read(part + " 1st" * (text != text.upper()))[0]).guessed:
                        value = _GUESSED + _stored(alone.slots[0], reader)
                        key = key_of(spell(alphabet, part))
                        kept[key] = max(value, kept.get(key, b""), key=len)
    for key, values in forced.items():
        known = [] if kept.get(key, _GUESSED).startswith(_GUESSED) else [kept[key]]
        kept[key] = join_readings(b"\0".join(values + known).split(b"\0"))
    return kept


def _mandarin_sections(
    sections: Sections, alphabet: Alphabet, entries: Mapping[bytes, bytes], texts: Sequence[str]
) -> tuple[Sections, dict[bytes, bytes]]:
    spellings = [spell(alphabet, text) for text in texts]
    simple = set("".join(spellings))
    hanzi = {c: folded or c for c, (kind, folded) in alphabet.items() if kind == Kind.HANZI}
    used = {character for character, folded in hanzi.items() if folded in simple}
    inner_words = (
        spelling[start : start + size]
        for spelling in spellings
        for start in range(len(spelling))
        for size in range(2, MAX_WORD + 1)
    )
    kept = {key: entries[key] for key in map(key_of, (*used, *inner_words)) if key in entries}
    reader = SectionReader(sections["HANZ"])
    dense = reader.array("<u2", reader.words(1)[0])
    for index in (ord(character) - HANZI.start for character in used if ord(character) in HANZI):
        key = struct.pack(">BH", SPARSE_HANZI, index)
        if value := (struct.pack("<H", dense[index]) if index < len(dense) else entries.get(key)):
            kept[key] = value
    unfolded = dict.fromkeys(hanzi.keys() - used, Character(Kind.HANZI))
    return encode_alphabet(alphabet | unfolded) | {"HANZ": words(0)}, kept


def extend_lexicon(
    sections: Sections, texts: Iterable[tuple[str, str]]
) -> tuple[Sections, list[Word]]:
    """The pack with the new words and forced readings of `texts`; and the words found in them."""
    reader = TextReader(sections)
    scripts = _read_all(reader, texts)
    if "HANZ" in sections:
        result = with_forced_readings(sections, [text for text, _ in scripts])
    else:
        entries, vowels = decode_table(sections)
        added = _alphabetic_entries(reader, decode_alphabet(sections), entries, scripts)
        result = sections | encode_table(entries | added, vowels)
    return result, [word for _, script in scripts for word in script]


def _accepts(slot: Slot, reading: Reading) -> bool:
    return any(
        [one.phones for one in own] == [one.phones for one in reading]
        and all(
            not wanted.tone
            or wanted.written_tone == one.written_tone
            or wanted.tone in one.right_tones
            for one, wanted in zip(own, reading, strict=True)
        )
        for own in slot
    )


def unstored_readings(sections: Sections, texts: Iterable[tuple[str, str]]) -> list[str]:
    """Where those texts are whose forced reading the pack does not accept without the braces."""
    reader = TextReader(sections)

    def is_stored(text: str) -> bool:
        try:
            wanted, plain = (
                [slot for word in reader.read(one) for slot in word.slots]
                for one in (text, without_readings(text))
            )
        except PronError:
            return False
        return len(plain) == len(wanted) and all(map(_accepts, plain, (one[0] for one in wanted)))

    return [
        where
        for where, text in texts
        if without_readings(text) != text and not all(map(is_stored, _pieces(text)))
    ]


def subset_lexicon(
    sections: Sections, texts: Iterable[tuple[str, str]], keep_rules: bool = False
) -> tuple[Sections, list[Word]]:
    """The pack cut to `texts`, each after where it was written; and the words found in them.

    Numbers, symbols and pinyin still work.
    """
    reader, alphabet = TextReader(sections), decode_alphabet(sections)
    scripts = _read_all(reader, texts)
    pieces = [text for text, _ in scripts]
    if "HANZ" in sections:
        sections = with_forced_readings(sections, pieces)
        pieces = list(dict.fromkeys([*pieces, *map(without_readings, pieces)]))
    entries, vowels = decode_table(sections)
    result = {tag: content for tag, content in sections.items() if keep_rules or tag != "RULE"}
    if "HANZ" in sections:
        smaller, kept = _mandarin_sections(sections, alphabet, entries, pieces)
        result |= smaller
    else:
        kept = _alphabetic_entries(reader, alphabet, entries, scripts)
    whole = " ".join(pieces)
    wanted = {
        ZHUYIN: re.search("[ㄅ-ㄩ]", whole),
        IPA: re.search(r"[/\[]", whole),
        PINYIN: keep_rules,
    }
    terms = {k: value for k, value in entries.items() if k[0] < SPARSE_HANZI or wanted.get(k[0])}
    result |= encode_table(terms | kept, vowels)
    if "SAYS" in sections:
        result |= needed_sayings(result, pieces, alphabet)
    return result, [word for _, script in scripts for word in script]
