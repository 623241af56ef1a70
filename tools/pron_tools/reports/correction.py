"""Whether a wrong tone or stress passes once the recording has been corrected."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from pron_embedded import PronError, Result, Scorer, Word
from pron_embedded.internal import correct, correctable, language_of, units
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.layouts import read_corpus
from pron_tools.corpora.utterance import Utterance
from pron_tools.learning.errors import ErrorMaker, PinyinText
from pron_tools.lexicon import TextReader
from pron_tools.pack.container import read_pack
from pron_tools.reports.table import Cell, Table
from pron_tools.statistics import sample, share

_RATE = 16000
_RECORDINGS = 300
_NOTE = (
    "The errors are constructed: one tone or one word's stress is changed in the text, and only "
    "those that get a cross are corrected. The scorer picks among up to six corrections."
)

# A recording, a text with one error, and that error's place among the text's units.
_Case = tuple[NDArray[np.int16], str, int]


def _tone_errors(pack: Path, utterances: Sequence[Utterance]) -> Iterator[_Case]:
    reader, random = TextReader(read_pack(pack)), np.random.default_rng(0)
    errors = ErrorMaker(reader, (), random)
    for utterance in utterances:
        try:
            script, pcm = PinyinText(reader, utterance.text), load_audio(utterance, _RATE)
        except PronError:
            continue
        place = int(random.integers(len(script.slots)))
        if changed := errors.in_syllable(script, place, "tone"):
            yield pcm, script.text({place: changed}), place


def _with_stress_on(word: Word, main: int) -> str:
    phones = [
        phone.text + str(int(number == main)) * (phone.text[0] in "AEIOU")
        for number, syllable in enumerate(word.syllables)
        for phone in syllable.phones
    ]
    return f"{word.text}{{{' '.join(phones)}}}"


def _stress_errors(scorer: Scorer, utterances: Sequence[Utterance]) -> Iterator[_Case]:
    random = np.random.default_rng(0)
    for utterance in utterances:
        try:
            pcm = load_audio(utterance, _RATE)
            result = scorer.score(pcm, utterance.text, sample_rate=_RATE)
        except PronError:
            continue
        words = [word for word in result.words if word.error != "inserted"]
        weak = [
            (place, number)
            for place, word in enumerate(words)
            for number, syllable in enumerate(word.syllables)
            if len(word.syllables) > 1 and syllable.stress and syllable.stress.expected == 0
        ]
        if weak:
            place, main = weak[random.integers(len(weak))]
            texts = [word.text for word in words]
            texts[place] = _with_stress_on(words[place], main)
            yield pcm, " ".join(texts), place


def _wrong_sound(result: Result, language: str, place: int) -> bool:
    unit = [one for one in units(result, language) if one.verdict != "inserted"][place]
    return any(fault.is_sure and fault.kind in ("sound", "added") for fault in unit.findings)


def report(pack: Path, corpus: Path, limit: int | None) -> list[Table]:
    scorer, utterances = Scorer(pack), sample(read_corpus(corpus), limit or _RECORDINGS)
    language = language_of(scorer.info)
    cases = (
        _tone_errors(pack, utterances) if language == "zh" else _stress_errors(scorer, utterances)
    )
    made, passed, at_once, harmed = 0, [], [], []
    for pcm, text, place in tqdm(cases, "correcting", unit=" errors", disable=None):
        made += 1
        result = scorer.score(pcm, text, sample_rate=_RATE, pitch=True)
        found = units(result, language)
        at = [at for at, unit in enumerate(found) if unit.verdict != "inserted"][place]
        if at not in correctable(found):
            continue
        correction = correct(scorer, pcm, _RATE, text, result)
        passed.append(correction and at in correction.fixed)
        at_once.append(correction and correction.fixed.get(at) == 1)
        if correction and not _wrong_sound(result, language, place):
            again = scorer.score(correction.pcm, text, sample_rate=_RATE)
            harmed.append(_wrong_sound(again, language, place))
    rows: list[tuple[str, Cell]] = [
        ("errors made", made),
        ("of them crossed", len(passed)),
        ("pass after correction", share(passed)),
        ("  with the first that is tried", share(at_once)),
        ("a sound there is newly crossed", share(harmed)),
    ]
    return [Table("Corrected recordings", ("measure", "value"), rows, [_NOTE])]
