"""A Mandarin text as pinyin, which can be written with other syllables and tones."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from pron_tools.learning.errors.units import Change, Sound, Unit
from pron_tools.lexicon.rivals.mandarin import ERHUA
from pron_tools.lexicon.script import Slot, TextReader, Word
from pron_tools.pack.tone import TONES


class Spelling(NamedTuple):
    name: str
    tone: int  # as written; 0 for none
    is_erhua: bool = False

    def __str__(self) -> str:
        return f"{self.name}{'r' * self.is_erhua}{self.tone or ''}"


def certain_tone(slot: Slot) -> int:
    """0 unless the text allows one tone only, and that is not the neutral one."""
    tones = {tone for reading in slot for tone in reading[0].right_tones}
    return tones.pop() if len(tones) == 1 and max(tones) <= TONES else 0


def without_erhua(phones: Sequence[str]) -> tuple[tuple[str, ...], bool]:
    """The syllable's own phones, and whether an erhua followed them."""
    is_erhua = len(phones) > 1 and phones[-1] == ERHUA
    return tuple(phones[: len(phones) - is_erhua]), is_erhua


def punctuated(words: Iterable[str], sources: Sequence[Word]) -> str:
    """With a comma wherever the source's phrases end."""
    pairs = zip(words, sources, strict=True)
    return " ".join(word + "," * source.ends_phrase for word, source in pairs).rstrip(",")


class PinyinText:
    """A text as pinyin, in which syllables can be changed. `said` names the reading that was
    spoken in each slot, where that is known."""

    def __init__(self, reader: TextReader, text: str, said: Sequence[str] = ()) -> None:
        self._reader, self._words = reader, reader.read(text)
        self.slots: list[Slot] = [slot for word in self._words for slot in word.slots]
        self._names = {phones: name for name, phones in reader.inventory.syllables.items()}
        self._spellings = []
        for number, slot in enumerate(self.slots):
            readings = [Spelling(r[0].name or "", r[0].written_tone, r[0].is_erhua) for r in slot]
            spoken = [one for one in readings if str(one) in said[number : number + 1]]
            self._spellings.append((spoken or readings)[0])

    def text(self, changes: Mapping[int, Spelling]) -> str:
        spellings = (changes.get(number, own) for number, own in enumerate(self._spellings))
        words = ("'".join(str(next(spellings)) for _ in word.slots) for word in self._words)
        return punctuated(words, self._words)

    def unit(self, number: int) -> Unit | None:
        """None for an erhua, and for what is no syllable."""
        own = self._spellings[number]
        phones = None if own.is_erhua else self._reader.inventory.syllables.get(own.name)
        return Unit(tuple(Sound(phone, None) for phone in phones), number) if phones else None

    def respelled(self, change: Change) -> Spelling:
        phones, is_erhua = without_erhua([sound.phone for sound in change.sounds])
        return Spelling(self._names[phones], self._spellings[change.unit.slot].tone, is_erhua)

    def lightened(self, number: int) -> Spelling:
        """With the neutral tone."""
        return self._spellings[number]._replace(tone=TONES + 1)

    def wrong_tones(self, number: int) -> list[Spelling]:
        """Not those that sandhi would turn back into the tone that was said."""
        said, wrong = certain_tone(self.slots[number]), []
        for tone in range(1, TONES + 1) if said else ():
            changed = self._spellings[number]._replace(tone=tone)
            words = self._reader.read(self.text({number: changed}))
            slot = [slot for word in words for slot in word.slots][number]
            if all(said not in reading[0].right_tones for reading in slot):
                wrong.append(changed)
        return wrong
