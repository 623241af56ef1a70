"""The Mandarin lexicon: each character's usual sound (HANZ), and words that settle the others."""

import math
import struct
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Mapping

from pron_embedded import PronError
from pron_tools.lexicon import characters, mandarin_readings, mandarin_sources
from pron_tools.lexicon.cache import SAYING_MODULES, cached
from pron_tools.lexicon.characters import Character, Kind
from pron_tools.lexicon.mandarin_characters import Readings
from pron_tools.lexicon.mandarin_pinyin import INITIAL_NAMES
from pron_tools.lexicon.mandarin_readings import Reading
from pron_tools.lexicon.mandarin_sayings import mandarin_sayings
from pron_tools.lexicon.sayings.tables import MissingSoundError
from pron_tools.lexicon.table import HANZI, ZHUYIN, encode_table, key_of
from pron_tools.pack.container import SectionReader, Sections, array, words
from pron_tools.pack.inventory import Inventory

SOUND_BITS = 12
MAX_SYLLABLES = 512
MAX_WORD = 8
TAIWAN_PLACES = 8
_WORD_COUNT = 44_000  # as many as keep the lexicon under 490 KiB
# A word outranks one this much commoner if it changes a reading, or picks among several.
_CHANGING_WEIGHT, _SETTLING_WEIGHT = 100, 25
WORD_COST, RAREST, UNSTATED_RARITY = 4, 15, 13
_LISTED_FREQUENCY = 3000  # for the words of mandarin_readings that the frequency list lacks

_MARKS = {"\u0304": "\1", "\u0301": "\2", "\u030c": "\3", "\u0306": "\3", "\u0300": "\4"}
_PINYIN_PARTS = {**_MARKS, "\u0308": ":", "ɑ": "a", "ɡ": "g"}
_RAISED_DIGITS = dict(zip("⁰¹²³⁴⁵", "012345", strict=True))
_ZHUYIN_TONES = {"ˉ": "1", "ˊ": "2", "ˇ": "3", "ˋ": "4", "˙": "5"}


def _pinyin_spelling(letter: str) -> str:
    parts = unicodedata.normalize("NFKD", letter).lower()
    return "".join(_PINYIN_PARTS.get(part, part) for part in parts)


def mandarin_alphabet(simplified: Mapping[str, str]) -> characters.Alphabet:
    codes = (*range(0x262), *characters.COMBINING_MARKS, *characters.FULL_WIDTH)
    letters = characters.letters(codes, _pinyin_spelling)
    return {
        **{letter: found for letter, found in letters.items() if found.folded.isascii()},
        **{raised: Character(Kind.LETTER, digit) for raised, digit in _RAISED_DIGITS.items()},
        **dict.fromkeys(map(chr, range(ord("ㄅ"), ord("ㄩ") + 1)), Character(Kind.ZHUYIN)),
        **{mark: Character(Kind.ZHUYIN, tone) for mark, tone in _ZHUYIN_TONES.items()},
        **characters.all_hanzi(),
        **{old: Character(Kind.HANZI, new) for old, new in simplified.items()},
        **characters.punctuation(),
        **characters.digits(Kind.DIGIT),
        **characters.symbols(mandarin_readings.SYMBOLS),
    }


def _with_underlying_tones(word: str, reading: Reading, usual: Mapping[str, list[str]]) -> Reading:
    """A neutral syllable may still change the one before it: 打手, 一下. 姐姐 and 椅子 do not."""
    if word.startswith(mandarin_readings.UNCHANGED_BEFORE_LIGHT):
        return [reading[0], [reading[1][0][:-1] + "5"], *reading[2:]]
    result = [list(choices) for choices in reading]
    for place in range(1, len(word)):
        full = usual[word[place]][0]
        if reading[place] != [full[:-1] + "5"] or word[place] in (word[place - 1], "子"):
            continue
        if word[place - 1] in "一不" or reading[place - 1][0][-1] == full[-1] == "3":
            result[place].insert(0, full)
    return result


def _with_structure(word: str, reading: Reading, counts: Mapping[str, int]) -> Reading:
    """Marks the 一 of 统一战线 with tone 6, and the 小 of 小老虎 with tone 7."""
    result = list(reading)
    for place in range(len(word) - 1):
        first = reading[place][0]
        if place and word[place] == "一" and word[place - 1] in mandarin_readings.ENDS_IN_YI:
            result[place] = ["yi6"]
        elif first.endswith("3") and place + 2 < len(word) and reading[place + 1][0].endswith("3"):
            joined, after = (counts.get(word[at : at + 2], 0) for at in (place, place + 1))
            if after > joined or (place == 1 and len(word) == 4):
                result[place] = [first[:-1] + "7", *reading[place][1:]]
    return result


class _Builder:
    def __init__(self, inventory: Inventory, readings: Readings) -> None:
        self.numbers = {name: number for number, name in enumerate(sorted(inventory.syllables))}
        self.simple, self.all_readings, self.taiwan = readings.simple, readings.all, readings.taiwan
        self.sayable, self.as_word = readings.sayable, readings.as_word
        self.counts = dict(mandarin_sources.frequencies())
        self.total = sum(self.counts.values())
        self.words = self._choose_words()

    def rarity(self, word: str) -> int:
        listed = _LISTED_FREQUENCY if word in mandarin_readings.WORDS and word != "都会" else 2
        nats = math.log(self.total / self.counts.get(word, listed))
        return min(max(round(nats) - WORD_COST, 0), RAREST)

    def _weight(self, word: str, reading: Reading) -> int:
        pairs = [(own, self.as_word(c)) for c, own in zip(word, reading, strict=True)]
        if any(own[0] not in without for own, without in pairs):
            return _CHANGING_WEIGHT
        settles = any(own != without for own, without in pairs)
        return _SETTLING_WEIGHT if settles else 1

    def _choose_words(self) -> dict[str, Reading]:
        """The commonest, by simplified spelling."""
        worth, readings = {}, {}
        for word, found in mandarin_sources.word_readings().items():
            reading = [self.sayable(choices) for choices in found]
            if len(word) <= MAX_WORD and all(reading) and all(c in self.all_readings for c in word):
                worth[word] = self.counts.get(word, 0.1) * self._weight(word, reading)
                readings[word] = reading
        worth |= {word: math.inf for word in mandarin_readings.WORDS if word in readings}
        worth |= {
            word: math.inf for word in (*self.taiwan.words, *self.taiwan.listed) if word in readings
        }
        chosen: dict[str, Reading] = {}
        for word in sorted(worth, key=lambda word: (-worth[word], word))[:_WORD_COUNT]:
            reading = _with_underlying_tones(word, readings[word], self.all_readings)
            folded = "".join(self.simple.get(character, character) for character in word)
            if folded not in chosen:
                chosen[folded] = _with_structure(word, reading, self.counts)
                if word in self.counts:
                    self.counts[folded] = self.counts[word]
        return chosen

    def usual_sounds(self) -> dict[str, str]:
        """The sound that a character has in most words, which they then need not store."""
        uses: dict[str, Counter[str]] = defaultdict(Counter)
        for word, reading in self.words.items():
            for character, choices in zip(word, reading, strict=True):
                uses[character][choices[0]] += 1
        usual = {c: self.as_word(c)[0] for c in self.all_readings if ord(c) in HANZI}
        uses.pop("儿", None)  # the reader knows erhua by the word's own neutral 儿
        return usual | {c: found.most_common(1)[0][0] for c, found in uses.items() if c in usual}

    def sound(self, syllable: str) -> int:
        return self.numbers[syllable[:-1]] * 8 + int(syllable[-1])

    def value(self, reading: Reading, first_place: int = 0) -> bytes:
        return b"".join(
            struct.pack("<H", place << SOUND_BITS | self.sound(syllable))
            for place, choices in enumerate(reading, first_place)
            for syllable in choices
        )

    def taiwan_value(self, word: str, reading: Reading, usual: Mapping[str, str]) -> bytes:
        """What the word would not get from its mainland sounds, or from the usual ones' sayings."""
        own = self.taiwan.reading(word, reading, self.all_readings)
        given = (
            self.taiwan.sounds(c, sounds) if sounds == [usual.get(c)] else sounds
            for c, sounds in zip(word, reading, strict=True)
        )
        differing = [self.sayable(o) if o != g else [] for o, g in zip(own, given, strict=True)]
        return self.value(differing, TAIWAN_PLACES)

    def sections(self) -> Sections:
        usual = self.usual_sounds()
        entries = {
            key: self.value([self.sayable(choices) for choices in reading])
            for key, reading in mandarin_readings.TERMS.items()
            if all(map(self.sayable, reading))
        }
        for character in {*usual, "〇", *mandarin_sources.standard_characters()}:
            if self.as_word(character) not in ([], [usual.get(character)]):
                sounds, simple = self.as_word(character), self.simple.get(character, character)
                own = self.sayable(self.taiwan.sounds(simple, sounds))
                entries[key_of(character)] = self.value([sounds]) + self.value(
                    [own] * (own != sounds), TAIWAN_PLACES
                )
        spellings = {mandarin_sources.zhuyin(name): name for name in self.numbers}
        # An initial by itself is said by its name.
        letters = {mandarin_sources.zhuyin(name)[0]: name for name in INITIAL_NAMES.values()}
        for spelling, name in (letters | {"ㄝ": "ye"} | spellings).items():
            if name in self.numbers:
                entries[bytes([ZHUYIN]) + key_of(spelling)] = self.value([[f"{name}0"]])
        for word, reading in self.words.items():
            unusual = [[] if [usual.get(c)] == r else r for c, r in zip(word, reading, strict=True)]
            rarity = self.rarity(word)
            stated = bytes([rarity]) if rarity != UNSTATED_RARITY else b""
            entries[key_of(word)] = (
                stated + self.value(unusual) + self.taiwan_value(word, reading, usual)
            )
        hanzi = [
            self.rarity(c) << SOUND_BITS | (self.sound(usual[c]) if c in usual else 0)
            for c in map(chr, HANZI)
        ]
        return (
            characters.encode_alphabet(mandarin_alphabet(self.simple))
            | encode_table(entries)
            | {"HANZ": words(len(hanzi)) + array(hanzi, "<u2")}
        )


def _sayings(inventory: Inventory, readings: Readings, sections: Sections) -> Sections:
    names = sorted(inventory.syllables)
    reader = SectionReader(sections["HANZ"])
    usual = reader.array("<u2", reader.words(1)[0]) % (1 << SOUND_BITS)

    def sound(syllable: str) -> int:
        if syllable[:-1] not in inventory.syllables:
            raise MissingSoundError(syllable)
        return names.index(syllable[:-1]) * 8 + int(syllable[-1])

    taiwan = {}
    for (character, mainland), sounds in readings.taiwan.characters.items():
        code = usual[ord(character) - HANZI.start] if ord(character) in HANZI else 0
        if code and mainland == f"{names[code // 8]}{code % 8}":
            taiwan[character] = sounds
    return mandarin_sayings(sound, readings, taiwan)


def mandarin_lexicon(inventory: Inventory) -> Sections:
    """For any inventory whose syllables are named in toneless pinyin, with `v` for ü."""
    if not 0 < len(inventory.syllables) <= MAX_SYLLABLES:
        raise PronError(f"a Mandarin model needs 1 to {MAX_SYLLABLES} syllables, named in pinyin")
    given = " ".join(sorted(inventory.syllables)).encode()
    modules = ("mandarin", "mandarin_*.py", "sayings/mandarin*.txt", *SAYING_MODULES)

    def build() -> Sections:
        readings = Readings(inventory.syllables)
        sections = _Builder(inventory, readings).sections()
        return sections | _sayings(inventory, readings, sections)

    return cached(build, given, modules, mandarin_sources.PACKAGES)
