"""A user's pronouncing dictionary, in any script and with any phones."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, takewhile

from pron_embedded import PronError
from pron_tools.lexicon import characters
from pron_tools.lexicon.characters import Character, Kind
from pron_tools.lexicon.phones import MAX_READING_PHONES, PhoneCoder, join_readings
from pron_tools.lexicon.table import MAX_KEY, encode_table, key_of
from pron_tools.pack.container import Sections
from pron_tools.pack.inventory import Inventory

Entries = Mapping[str, Sequence[Sequence[str]]]

_BLOCK = 128
_HANGUL = range(0xAC00, 0xD7A4)
_MAX_ONSET = 4
_LOANWORD_SHARE = 0.001  # clusters that start fewer words than this start no syllable


def _fold(character: str) -> str:
    """Lower case, with accents kept but parted from their letters, as some systems type them."""
    if ord(character) in _HANGUL:
        return character
    parts = unicodedata.normalize("NFKD", character.lower())
    return parts.lower().replace("ς", "σ").replace("i\u0307", "i")


def _alphabet(spellings: Iterable[str]) -> characters.Alphabet:
    used = set(chain.from_iterable(spellings))
    used |= set("".join(used).upper() + "".join(used).lower())
    hanzi = characters.all_hanzi()
    blocks = {ord(character) // _BLOCK for character in used - hanzi.keys()}
    nearby = (code for block in blocks for code in range(block * _BLOCK, (block + 1) * _BLOCK))
    letters = characters.letters([*characters.LATIN, *characters.COMBINING_MARKS, *nearby], _fold)
    return {
        **dict.fromkeys(used, Character(Kind.LETTER)),
        **{letter: found for letter, found in letters.items() if len(key_of(found.folded)) < 16},
        **(hanzi if used & hanzi.keys() else {}),
        **characters.digits(Kind.LETTER),
        **characters.punctuation(),
    }


def _onsets(readings: Iterable[bytes], inventory: Inventory) -> list[Sequence[str]]:
    consonants = {
        n: name for n, name in enumerate(inventory.phones) if name not in inventory.vowels
    }
    starts = Counter(tuple(takewhile(consonants.__contains__, reading)) for reading in readings)
    least = _LOANWORD_SHARE * starts.total()
    clusters = [start for start, count in starts.items() if count >= least]
    clusters += [(number,) for number in consonants if number]
    return [
        [consonants[n] for n in cluster] for cluster in clusters if 0 < len(cluster) <= _MAX_ONSET
    ]


def dictionary_lexicon(inventory: Inventory, entries: Entries) -> Sections:
    """Case does not matter, and accents do. Digits are letters: no number is expanded."""
    if not entries:
        raise PronError("the dictionary has no words")
    alphabet, coder = _alphabet(entries), PhoneCoder(inventory)
    readings = defaultdict(list)
    for word, choices in entries.items():
        key = key_of(characters.spell(alphabet, word))
        if not 0 < len(key) <= MAX_KEY or not word.strip() or key[0] < ord(" "):
            raise PronError(f"the dictionary's word {word[:40]!r} is too long, or is no word")
        for phones in choices:
            if not 0 < len(phones) <= MAX_READING_PHONES:
                raise PronError(f"{word!r} needs 1 to {MAX_READING_PHONES} phones")
            try:
                readings[key].append(coder.reading(phones))
            except PronError as error:
                raise PronError(f"the dictionary's word {word!r}: {error}") from None
    table = {key: join_readings(found) for key, found in readings.items()}
    table |= coder.onsets(_onsets(chain.from_iterable(readings.values()), inventory))
    return characters.encode_alphabet(alphabet) | encode_table(table, coder.vowels)
