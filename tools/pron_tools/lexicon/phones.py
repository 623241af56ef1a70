"""Readings as the lexicon stores them: a byte for each phone with its stress, and 0 between."""

from collections.abc import Iterable, Sequence

from pron_embedded import PronError
from pron_tools.lexicon.table import MAX_VALUE, ONSET
from pron_tools.pack.inventory import Inventory

MAX_READING_PHONES = 48
STRESSED = 128
_MAX_STRESSED_VOWELS = 42


class PhoneCoder:
    """Takes the inventory's names in any case, and a vowel's with a stress digit too."""

    def __init__(self, inventory: Inventory) -> None:
        numbers = {name: number for number, name in enumerate(inventory.phones) if number}
        vowels = [name for name in numbers if name in inventory.vowels]
        self.vowels = [numbers[name] for name in vowels[:_MAX_STRESSED_VOWELS]]
        stressed = {
            f"{name}{stress}": STRESSED + 3 * place + stress
            if place < _MAX_STRESSED_VOWELS
            else numbers[name]
            for place, name in enumerate(vowels)
            for stress in range(3)
        }
        self._codes = stressed | numbers
        self._any_case = {name.lower(): code for name, code in self._codes.items()}

    def reading(self, phones: Iterable[str]) -> bytes:
        try:
            return bytes(self._codes.get(name) or self._any_case[name.lower()] for name in phones)
        except KeyError as error:
            raise PronError(f"the model has no phone {error.args[0]!r}") from None

    def onsets(self, clusters: Iterable[Sequence[str]]) -> dict[bytes, bytes]:
        """The consonants that can start a syllable."""
        return {bytes([ONSET]) + self.reading(cluster): b"" for cluster in clusters}


def join_readings(readings: Iterable[bytes]) -> bytes:
    """The distinct ones, in order, for as long as they fit in a value."""
    value = b""
    for reading in dict.fromkeys(readings):
        if len(value) + len(reading) < MAX_VALUE:
            value += (b"\0" if value else b"") + reading
    return value
