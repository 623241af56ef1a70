"""Letter-to-sound rules (RULE): letters are aligned with phones, then a tree is grown for each."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn.tree import DecisionTreeClassifier

from pron_tools.lexicon.phones import STRESSED
from pron_tools.pack.container import Sections, array, words

_LETTERS = b"abcdefghijklmnopqrstuvwxyz'"
_REACH = 4
_LEAF = 0x8000
_ALIGNMENT_ROUNDS = 5
# A question must pay for its bytes: this many bits, summed over the letters that reach it.
_LEAST_GAIN_BITS = 4.0

Integers = NDArray[np.int64]


class _Batch:
    """Words with the same numbers of letters and of phones."""

    def __init__(self, pairs: list[tuple[bytes, bytes]]) -> None:
        self.letters = np.array([list(word) for word, _ in pairs])
        self.codes = np.array([list(reading) for _, reading in pairs])
        phones = np.where(self.codes < STRESSED, self.codes, 128 + (self.codes - STRESSED) // 3)
        # What a letter may stand for, by the place of its first phone: none, one or two phones.
        self.sounds = [np.zeros((len(pairs), phones.shape[1] + 1), np.int64), phones]
        self.sounds.append(phones[:, :-1] * 256 + phones[:, 1:])

    def align(self, log_chances: NDArray[Any]) -> tuple[Integers, Integers]:
        """For the words that can be aligned: each letter's sound, and its stored phones."""
        count, length = self.letters.shape
        ends = self.codes.shape[1] + 1
        best = np.full((count, ends), -np.inf)
        best[:, 0] = 0
        choices = []
        for letter in self.letters.T:
            ways = np.full((3, count, ends), -np.inf)
            for size, sounds in enumerate(self.sounds):
                ways[size, :, size:] = best[:, : ends - size] + log_chances[letter[:, None], sounds]
            choices.append(ways.argmax(0))
            best = ways.max(0)
        rows, end = np.arange(count), np.full(count, ends - 1)
        found, stored = np.zeros((2, count, length), np.int64)
        for place in reversed(range(length)):
            size = choices[place][rows, end]
            for values, out in ((self.sounds[1], found), (self.codes, stored)):
                last, before = values[rows, end - 1], values[rows, np.maximum(end - 2, 0)]
                out[:, place] = last * (size > 0) + before * 256 * (size > 1)
            end -= size
        return found, stored


def _aligned(examples: Mapping[str, bytes]) -> Iterator[tuple[Integers, Integers]]:
    """Letters and their stored phones, by Viterbi training from how often the two go together."""
    shapes = defaultdict(list)
    for word, reading in examples.items():
        if len(reading) <= len(word) + 1:  # longer ones are abbreviations
            shapes[len(word), len(reading)].append((word.encode(), reading))
    batches = [_Batch(pairs) for _, pairs in sorted(shapes.items())]
    counts = np.full((128, 1 << 16), 0.01, np.float32)
    for batch in batches:
        if batch.letters.shape == batch.codes.shape:
            np.add.at(counts, (batch.letters, batch.sounds[1]), 1)
    counts[:, 0] = counts.sum(1) * 0.2
    for _ in range(_ALIGNMENT_ROUNDS):
        log_chances = np.log(counts / counts.sum(1, keepdims=True))
        alignments = [batch.align(log_chances) for batch in batches]
        counts[:] = 0.01
        for batch, (sounds, _) in zip(batches, alignments, strict=True):
            np.add.at(counts, (batch.letters, sounds), 1)
    return ((batch.letters, stored) for batch, (_, stored) in zip(batches, alignments, strict=True))


def _facts(letters: Integers, stored: Integers) -> Integers:
    """What csrc/text/guess.c knows at each letter, which it takes from the last to the first."""
    count, length = letters.shape
    padded = np.pad(letters, ((0, 0), (_REACH, _REACH)))
    is_vowel = np.isin(padded, list(b"aeiouy"))
    group_ends = is_vowel[:, :-1] & ~is_vowel[:, 1:]
    following, second, vowels, distance = np.zeros((4, count), np.int64)
    rows = []
    for place in reversed(range(length)):
        near = slice(place, place + 2 * _REACH + 1)
        groups = group_ends[:, : place + _REACH].sum(1)
        capped = np.minimum([vowels, distance, groups], _REACH)
        rows.append(
            np.column_stack([padded[:, near], is_vowel[:, near], following, second, *capped])
        )
        for code in (stored[:, place] % 256, stored[:, place] // 256):
            second, following = np.where(code, following, second), np.where(code, code, following)
            is_nucleus = code >= STRESSED
            vowels = vowels + is_nucleus
            distance = distance + (is_nucleus & ((distance > 0) | ((code - STRESSED) % 3 == 1)))
    return np.stack(rows[::-1], axis=1).reshape(count * length, -1)


def _grow(facts: Integers, sounds: Integers, leaves: Mapping[int, int]) -> list[int]:
    """A question is its fact and value, then the distance to its "no"; its "yes" comes next."""
    questions, columns = np.unique(facts + 256 * np.arange(facts.shape[1]), return_inverse=True)
    starts = np.arange(0, facts.size + 1, facts.shape[1], dtype=np.int32)
    answers = sparse.csr_matrix((np.ones(facts.size, np.float32), columns.ravel(), starts))
    model = DecisionTreeClassifier(
        criterion="entropy", min_impurity_decrease=_LEAST_GAIN_BITS / len(sounds), random_state=0
    ).fit(answers, sounds)
    tree = model.tree_
    likeliest = model.classes_[tree.value[:, 0].argmax(1)]
    no_branches, yes_branches, asked = tree.children_left, tree.children_right, tree.feature

    def flatten(node: int) -> list[int]:
        if no_branches[node] < 0:
            return [leaves[likeliest[node]]]
        yes, no = flatten(yes_branches[node]), flatten(no_branches[node])
        return yes if yes == no else [questions[asked[node]], len(yes) + 2, *yes, *no]

    return flatten(0)


def encode_rules(examples: Mapping[str, bytes]) -> Sections:
    """From lower-case words and their stored phones."""
    aligned = list(_aligned(examples))
    facts = np.concatenate(
        [_facts(letters, stored).astype(np.uint8) for letters, stored in aligned]
    )
    sounds = np.concatenate([stored.ravel() for _, stored in aligned])
    distinct = np.unique(sounds).tolist()
    content = [0] * (2 * len(_LETTERS)) + distinct
    leaves = {sound: _LEAF + place for place, sound in enumerate(distinct, 2 * len(_LETTERS))}
    for place, letter in enumerate(_LETTERS):
        chosen = facts[:, _REACH] == letter
        content[2 * place + 1], content[2 * place] = divmod(len(content), 1 << 16)
        content += _grow(facts[chosen], sounds[chosen], leaves)
    return {"RULE": words(len(content)) + array(content, "<u2")}
