"""Agreement with speechocean762's experts, and how native speech and wrong sounds are marked."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pron_embedded import Result, Word
from pron_tools.core.scorer import ReplayingScorer
from pron_tools.corpora.kaldi import read_column
from pron_tools.corpora.ratings.speechocean import SentenceMarks, WordMarks, find_scores, read_marks
from pron_tools.reports.contests import near_sounds
from pron_tools.reports.readings import Reading, other_text, read_aloud, text_words
from pron_tools.reports.table import Cell, Table
from pron_tools.statistics import pearson, share

ADULT_FROM_AGE = 18
_POOR_WORD, _PERFECT_WORD, _FAIR_SENTENCE = 6, 10, 7


class Rated(NamedTuple):
    marks: SentenceMarks
    plain: Result
    forced: Result

    def words(self, result: Result) -> Iterable[tuple[Word, WordMarks]]:
        return zip(text_words(result), self.marks.words, strict=True)


def _r(pairs: Iterable[tuple[float | None, float]]) -> float:
    values = np.array(list(pairs), dtype=np.float64).reshape(-1, 2)
    return pearson(values[:, 0], values[:, 1])


def _phone_pairs(rated: Rated) -> Iterable[tuple[float, float]]:
    for word, marks in rated.words(rated.forced):
        scores = [phone.score for syllable in word.syllables for phone in syllable.phones]
        if marks.phone_marks:
            yield from zip(scores, marks.phone_marks, strict=True)


def _stress_r(words: Iterable[tuple[Word, WordMarks]]) -> float:
    return _r((100 if w.stress_score is None else w.stress_score, m.stress) for w, m in words)


def agreement(sentences: Sequence[Rated]) -> dict[str, float]:
    words = [pair for one in sentences for pair in one.words(one.plain)]
    return {
        "sentence total": _r((one.plain.score, one.marks.total) for one in sentences),
        "sentence accuracy": _r((one.plain.accuracy, one.marks.accuracy) for one in sentences),
        "fluency": _r((one.plain.fluency, one.marks.fluency) for one in sentences),
        "prosody": _r((one.plain.prosody, one.marks.prosodic) for one in sentences),
        "word accuracy": _r((word.score, marks.accuracy) for word, marks in words),
        "word stress": _stress_r(words),
        "word stress, spoken words only": _stress_r(p for p in words if p[0].error != "omitted"),
        "phone, with the corpus's phones": _r(p for one in sentences for p in _phone_pairs(one)),
    }


def rate(readings: Sequence[Reading], marks: dict[str, SentenceMarks]) -> list[Rated]:
    return [
        Rated(own, reading.result, reading.against(own.forced_text))
        for reading in readings
        for own in [marks[reading.utterance.id]]
    ]


def _against_experts(readings: Sequence[Reading], rated: Sequence[Rated], corpus: Path) -> Table:
    groups = {"all": rated}
    if (corpus / "spk2age").exists():
        ages = read_column(corpus / "spk2age")
        is_adult = [int(ages[one.utterance.speaker]) >= ADULT_FROM_AGE for one in readings]
        for name, wanted in (("children", False), ("adults", True)):
            groups[name] = [r for r, adult in zip(rated, is_adult, strict=True) if adult == wanted]
    columns = [{"recordings": len(group), **agreement(group)} for group in groups.values()]
    return Table(
        "Pearson r with the experts",
        ["mark", *groups],
        [[name, *(column[name] for column in columns)] for name in columns[0]],
        [
            "From plain text, but for the phones. Refusals and omitted words count, as 0. "
            "A word of one syllable counts as rightly stressed."
        ],
    )


def swap_is_flagged(readings: Sequence[Reading]) -> Iterable[bool]:
    random = np.random.default_rng(0)
    for index, reading in enumerate(readings):
        words = [word.text for word in text_words(reading.result)]
        place = random.integers(len(words))
        others = [word for word in other_text(readings, index) if word != words[place]]
        if others:
            words[place] = others[random.integers(len(others))]
            yield text_words(reading.against(" ".join(words)))[place].error is not None


def _stress_is_found(word: Word) -> bool:
    stresses = [syllable.stress for syllable in word.syllables if syllable.stress]
    return any(stress.expected == 1 and stress.heard == 1 for stress in stresses)


def _natives(readings: Sequence[Reading]) -> list[list[Cell]]:
    words = [word for reading in readings for word in text_words(reading.result)]
    longer = [word for word in words if len(word.syllables) > 1]
    return [
        ["natives' mean score", float(np.mean([reading.result.score for reading in readings]))],
        ["natives' recordings graded good", share(one.result.grade == "good" for one in readings)],
        ["natives' words flagged", share(word.error for word in words)],
        ["natives' words doubted", share(word.verdict == "doubtful" for word in words)],
        ["stressed syllable found in natives' longer words", share(map(_stress_is_found, longer))],
        ["natives' longer words given a stress error", share(w.stress_error for w in longer)],
    ]


def real_errors(rated: Sequence[Rated]) -> list[list[Cell]]:
    words = [(word.error, marks.accuracy) for one in rated for word, marks in one.words(one.plain)]
    return [
        ["words marked 6 or less, flagged", share(e for e, mark in words if mark <= _POOR_WORD)],
        ["words marked perfect, flagged", share(e for e, mark in words if mark == _PERFECT_WORD)],
    ]


def _learners(rated: Sequence[Rated]) -> list[list[Cell]]:
    fair = [one.plain for one in rated if one.marks.total >= _FAIR_SENTENCE]
    return [
        *real_errors(rated),
        [
            "sentences marked 7 or more, with an omission or insertion",
            share(any(w.error in ("omitted", "inserted") for w in one.words) for one in fair),
        ],
    ]


def rhymes(readings: Sequence[Reading], corpus: Path) -> list[list[Cell]]:
    """`rhymes` lists, for each recording, the words that its last may be taken for."""
    sets, wrong = read_column(corpus / "rhymes"), []
    for reading in readings:
        *carrier, own = reading.utterance.text.split()
        for other in sets.get(reading.utterance.id, "").split():
            if other.lower() != own.lower():
                wrong.append(text_words(reading.against(" ".join([*carrier, other])))[-1].error)
    return [
        ["a rhyming word is flagged", share(wrong)],
        ["the right one is", share(text_words(one.result)[-1].error for one in readings)],
    ]


def report(pack: Path, corpus: Path, limit: int | None) -> list[Table]:
    """A corpus with experts' marks is learners'; any other is taken for natives'."""
    readings, notes = read_aloud(ReplayingScorer(pack), corpus, limit)
    rows: list[list[Cell]] = [
        ["recordings", len(readings)],
        ["a word swapped in the text is flagged", share(swap_is_flagged(readings))],
    ]
    notes.append("Swaps are constructed: one word of each text becomes a word of another text.")
    if find_scores(corpus):
        rated = rate(readings, read_marks(corpus))
        verdicts = Table("English verdicts", ["measure", "value"], rows + _learners(rated), notes)
        return [_against_experts(readings, rated, corpus), verdicts]
    rows += _natives(readings)
    if (corpus / "rhymes").exists():
        rows += rhymes(readings, corpus)
        return [Table("English verdicts", ["measure", "value"], rows, notes)]
    near = near_sounds(pack, readings)
    rows.append(["a near consonant or stressed vowel is flagged", near.swaps_flagged])
    return [Table("English verdicts", ["measure", "value"], rows, notes), near.table()]
