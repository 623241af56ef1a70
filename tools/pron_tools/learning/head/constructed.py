"""The ratings that a recording deserves once errors are constructed in its text.

Rated learners nearly always read their text, so a head that saw only them would trust any text.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from numpy.random import Generator

from pron_tools.learning.errors import Change, ErrorMaker, Sound, Unit
from pron_tools.learning.labels import Labelled, LabelledWord, without_stress
from pron_tools.pack.inventory import Inventory

WELL_SPOKEN = 0.8  # only such a word's sounds are known well enough to contradict
WRONG_WORD = 0.1
ONE_WRONG_PHONE = 0.3
ONE_NEAR_PHONE = 0.5


def _mean_rating(words: Sequence[LabelledWord]) -> float:
    return sum(word.mark for word in words) / len(words)


def _unit_of(word: LabelledWord) -> Unit:
    stresses = [int(phone[-1]) if phone[-1].isdigit() else 1 for phone in word.phones]
    return Unit(tuple(map(Sound, without_stress(word.phones), stresses)))


def _swapped(word: LabelledWord, other: LabelledWord) -> LabelledWord:
    spoken, phones = without_stress(word.phones), without_stress(other.phones)
    # A phone that both words have may have been aligned to its like, or not.
    ratings = tuple(math.nan if phone in spoken else 0.0 for phone in phones)
    if all(map(math.isnan, ratings)):
        return word
    rating = WRONG_WORD if len(set(phones) ^ set(spoken)) > 2 else ONE_WRONG_PHONE
    return LabelledWord(other.text, rating, other.phones, ratings, True, True)


class TextChanger:
    def __init__(
        self, errors: ErrorMaker, inventory: Inventory, vocabulary: Sequence[LabelledWord]
    ) -> None:
        self._errors, self._vowels, self._vocabulary = errors, inventory.vowels, vocabulary

    def _any_word(self, random: Generator) -> LabelledWord:
        return self._vocabulary[int(random.integers(len(self._vocabulary)))]

    def _with(self, word: LabelledWord, change: Change, rating: float) -> LabelledWord:
        phones = tuple(p + str(stress) * (p in self._vowels) for p, stress in change.sounds)
        # With no place at fault a sound was added, and its neighbours' ratings are not known.
        kept = word.marks_for(without_stress(phones)) if change.places else [math.nan] * len(phones)
        ratings = tuple(0.0 if place in change.places else own for place, own in enumerate(kept))
        return LabelledWord(word.text, rating, phones, ratings, True, True)

    def _with_a_near_error(self, random: Generator, word: LabelledWord) -> LabelledWord:
        changes = self._errors.near(_unit_of(word))
        # Every word can lose a sound in many ways, which would crowd out the swaps.
        swaps = [change for change in changes if len(change.sounds) == len(word.phones)]
        if not (changes := swaps if swaps and random.random() < 0.7 else changes):
            return word
        return self._with(word, changes[random.integers(len(changes))], ONE_NEAR_PHONE)

    def _with_an_error(
        self, random: Generator, word: LabelledWord, near_share: float
    ) -> LabelledWord:
        if random.random() < near_share:
            return self._with_a_near_error(random, word)
        if random.random() < 0.5:
            return _swapped(word, self._any_word(random))
        unit = _unit_of(word)
        swap = self._errors.unrelated(unit) if random.random() < 0.6 else None
        return self._with(word, swap or self._errors.miscounted(unit), ONE_WRONG_PHONE)

    def changed(self, random: Generator, original: Labelled, near_share: float = 0) -> Labelled:
        """Mostly one wrong word or a few; sometimes a word fewer, a word more, or all wrong.
        `near_share` of the wrong words have a rival of the contests."""
        words = list(original.words)
        kind, place = random.random(), random.integers(len(words))
        if kind < 0.08 and len(words) > 2:
            # An extra word was spoken, which must not cost its neighbours their ratings.
            del words[place]
            return Labelled(tuple(words), (math.nan,) * len(original.sentence))
        if kind < 0.16:
            unspoken = self._any_word(random)
            words.insert(place, _swapped(LabelledWord("", 0, (), ()), unspoken))
        elif kind < 0.36:
            words = [_swapped(word, self._any_word(random)) for word in words]
        else:
            good = [index for index, word in enumerate(words) if word.mark >= WELL_SPOKEN]
            for index in random.permutation(good)[: random.geometric(0.6)]:
                words[index] = self._with_an_error(random, words[index], near_share)
        kept = _mean_rating(words) / max(_mean_rating(original.words), 0.01)
        # Raters take more off a sentence for a wrong word than that word's share of it.
        share = min(kept, 1.0) ** 1.2
        total, accuracy = (rating * share for rating in original.sentence[:2])
        return replace(original, words=tuple(words), sentence=(total, accuracy, math.nan, math.nan))
