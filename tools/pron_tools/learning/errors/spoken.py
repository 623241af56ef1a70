"""A text as it was spoken, and the same text with changes."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pron_tools.learning.errors.pinyin import PinyinText, punctuated
from pron_tools.learning.errors.units import UNRELATED, Change, Sound, Unit
from pron_tools.lexicon.script import TextReader
from pron_tools.pack.contests import Rival
from pron_tools.pack.inventory import SILENCE

_PAUSE_SECONDS = 0.099


def _sounds(syllables: Sequence[Mapping[str, Any]]) -> tuple[Sound, ...]:
    return tuple(
        Sound(phone["text"], (syllable["stress"] or {}).get("expected"))
        for syllable in syllables
        for phone in syllable["phones"]
    )


class SpokenText:
    """A text with its result, as a dictionary. `units` are those that can be changed."""

    def __init__(
        self, reader: TextReader, text: str, result: Mapping[str, Any], weak_words: str = ""
    ) -> None:
        self._reader, self._text = reader, text
        self._inventory, self._sources = reader.inventory, reader.read(text)
        self.words = [word for word in result["words"] if word["error"] != "inserted"]
        self.slot_words = [n for n, word in enumerate(self._sources) for _ in word.slots]
        self.units: list[Unit] = []
        counts = [len(word["syllables"]) for word in self.words]
        is_plain = not self._inventory.syllables or counts == [len(w.slots) for w in self._sources]
        if result["status"] == "ok" and is_plain:
            self.units = list(self._find_units(weak_words.split("|")))

    def _find_units(self, weak_words: Sequence[str]) -> Iterator[Unit]:
        spoken = []
        for number, word in enumerate(self.words):
            syllables = word["syllables"]
            parts = [[one] for one in syllables] if self._inventory.syllables else [syllables]
            spoken += [
                (self.slot_words.index(number) + place, number, part)
                for place, part in enumerate(parts)
                if all(one["start"] is not None for one in part)
            ]
        for index, (slot, number, part) in enumerate(spoken):
            source, start, end = self._sources[number], part[0]["start"], part[-1]["end"]
            if not self._inventory.syllables and (len(source.slots) > 1 or source.guessed):
                continue
            before = after = SILENCE
            if index and start - (other := spoken[index - 1][2][-1])["end"] < _PAUSE_SECONDS:
                before = other["phones"][-1]["text"]
            for _, _, (other, *_) in spoken[index + 1 : index + 2]:
                if other["start"] - end < _PAUSE_SECONDS:
                    after = other["phones"][0]["text"]
            is_weak = f"^{source.text.lower()}$" in weak_words and not source.ends_phrase
            yield Unit(_sounds(part), slot, number, before, after, is_weak, start, end)

    def text(self, changes: Sequence[Change], rivals: Sequence[Rival]) -> str:
        if self._inventory.syllables:
            said = [one["text"] for word in self.words for one in word["syllables"]]
            pinyin = PinyinText(self._reader, self._text, said)
            return pinyin.text({one.unit.slot: pinyin.respelled(one) for one in changes})
        words = [source.text for source in self._sources]
        for unit, sounds, _, rival in changes:
            # A silent letter's rival is heard only in a word that is spelled with it.
            spelling = rivals[rival].spelling if rival != UNRELATED else ""
            reading = (
                f"{phone}{stress if phone in self._inventory.vowels else ''}"
                for phone, stress in sounds
            )
            spelled = spelling.split("|")[0].strip("^$") or words[unit.word]
            words[unit.word] = f"{spelled}{{{' '.join(reading)}}}"
        return punctuated(words, self._sources)

    def allows(self, change: Change) -> bool:
        """Whether what the changed text asks for is a right reading of this one too."""
        word = change.unit.word
        slot = self._sources[word].slots[change.unit.slot - self.slot_words.index(word)]
        wanted = [self._inventory.phones.index(phone) for phone, _ in change.sounds]
        return any([p for syllable in one for p in syllable.phones] == wanted for one in slot)
