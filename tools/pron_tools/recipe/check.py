"""Checking corpora before training: what can be used, and what is wrong with the rest."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

from pron_embedded import PronError
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.downloads import find_corpus
from pron_tools.corpora.ratings.speechocean import SentenceMarks, find_scores, read_marks
from pron_tools.corpora.synthesized import common_words, short_sentences, synthesized
from pron_tools.corpora.utterance import Corpus, Utterance, held_out_speakers
from pron_tools.learning.acoustic.scenes import Surroundings
from pron_tools.lexicon import TextReader
from pron_tools.lexicon.script import Slot, Word
from pron_tools.pack.container import Sections
from pron_tools.pack.inventory import decode_inventory
from pron_tools.parallel import for_each
from pron_tools.recipe.cache import digest
from pron_tools.recipe.marks import with_marks
from pron_tools.recipe.recordings import Recording
from pron_tools.recipe.settings import CorpusSettings, Settings
from pron_tools.recipe.surroundings import read_surroundings
from pron_tools.reference.alignment import Transcript

MAX_SECONDS = 60  # the aligner's table grows with the square of the length
_STEP_SECONDS = 0.02
_MOST_SECONDS_A_PHONE = 1.0
_LEAST_PEAK = 30
_MOST_CLIPPED = 0.05
_LEAST_TOKENS = 10
_USUAL_ONE_IN = 10
_PROBLEMS_SHOWN = 10


def first_problems(problems: Sequence[str], rest: str = "") -> Iterator[str]:
    """`rest` says where the others are."""
    yield from problems[:_PROBLEMS_SHOWN]
    if len(problems) > _PROBLEMS_SHOWN:
        yield f"and {len(problems) - _PROBLEMS_SHOWN} more problems{rest}"


def transcript_of(words: Sequence[Word]) -> Transcript:
    """Readings that differ only in tone or stress become one."""
    return tuple(
        tuple(dict.fromkeys(tuple(p for part in reading for p in part.phones) for reading in slot))
        for word in words
        for slot in word.slots
    )


def _tones_of(words: Sequence[Word], transcript: Transcript) -> tuple[tuple[int, ...], ...]:
    def tone(slot: Slot, phones: tuple[int, ...]) -> int:
        tones = {tone for first, *_ in slot if first.phones == phones for tone in first.right_tones}
        return tones.pop() if len(tones) == 1 else 0

    slots = (slot for word in words for slot in word.slots)
    return tuple(
        tuple(tone(slot, phones) for phones in readings)
        for slot, readings in zip(slots, transcript, strict=True)
    )


@dataclass
class Checked:
    root: Path
    corpora: list[Corpus] = field(default_factory=list)
    train: list[Recording] = field(default_factory=list)
    held_out: list[Recording] = field(default_factory=list)
    surroundings: Surroundings = Surroundings()
    summaries: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)  # why recordings were left out
    rare_phones: list[str] = field(default_factory=list)

    def fingerprint(self) -> str:
        """Changes when a training recording, its transcript or its corpus's settings do, but not
        when the corpora are copied."""
        return digest(
            [
                (one.utterance.id, one.corpus, one.transcript, one.marks, one.tones)
                + (one.utterance.audio.stat().st_size, one.utterance.span)
                for one in self.train
            ]
        )


class _Checker:
    def __init__(self, settings: Settings, language: Sections) -> None:
        self._settings = settings
        self._reader = TextReader(language)
        self.inventory = decode_inventory(language)
        gmm = settings.gmm
        self._states = [
            gmm.vowel_states if phone in self.inventory.vowels else gmm.consonant_states
            for phone in self.inventory.phones
        ]

    def _seconds(self, utterance: Utterance, transcript: Transcript) -> float:
        pcm = load_audio(utterance, self._settings.sample_rate)
        seconds = len(pcm) / self._settings.sample_rate
        phones = [phone for slot in transcript for phone in min(slot, key=len)]
        if seconds > MAX_SECONDS:
            raise PronError(f"it lasts {seconds:.0f} s: cut it into parts under {MAX_SECONDS} s")
        if seconds < _STEP_SECONDS * (1 + sum(self._states[phone] for phone in phones)):
            raise PronError(f"{seconds:.2f} s is too short for its {len(phones)} phones")
        if seconds > 5 + _MOST_SECONDS_A_PHONE * len(phones):
            raise PronError(f"{seconds:.0f} s is too long for its {len(phones)} phones")
        if int(pcm.max()) - int(pcm.min()) < 2 * _LEAST_PEAK:
            raise PronError("it is silent")
        if (clipped := np.mean((pcm >= 32767) | (pcm <= -32767))) > _MOST_CLIPPED:
            raise PronError(f"{clipped:.0%} of its samples are clipped")
        return seconds

    def _recording(
        self, utterance: Utterance, corpus: CorpusSettings, rated: SentenceMarks | None
    ) -> Recording:
        if utterance.problem:
            raise PronError(utterance.problem)
        words = self._reader.read(utterance.text)
        transcript = transcript_of(words)
        guessed = [word.guessed for word in words for _ in word.slots]
        marks = {
            (slot, number, position): math.nan
            for slot in np.flatnonzero(guessed).tolist()
            for number, reading in enumerate(transcript[slot])
            for position in range(len(reading))
        }
        if rated and len(rated.words) == len(transcript):
            transcript, marks = with_marks(transcript, rated, self.inventory)
        tones = _tones_of(words, transcript) if self.inventory.syllables else ()
        seconds = self._seconds(utterance, transcript)
        return Recording(utterance, corpus, seconds, transcript, marks, tones)

    def recording_or_problem(
        self, corpus: CorpusSettings, rated: Mapping[str, SentenceMarks], utterance: Utterance
    ) -> Recording | str:
        try:
            return self._recording(utterance, corpus, rated.get(utterance.id))
        except PronError as error:
            return f"{corpus.path}: left out {utterance.id}: {error}"

    def rare_phones(self, recordings: Sequence[Recording]) -> Iterator[str]:
        counts = Counter(p for one in recordings for slot in one.transcript for p in slot[0])
        for number, name in enumerate(self.inventory.phones):
            if number and counts[number] < _LEAST_TOKENS:
                yield f"the phone {name} is said too seldom to be learnt (count: {counts[number]})"


def _held_out(
    source: CorpusSettings, utterances: Sequence[Utterance], is_download: bool
) -> set[str]:
    one_in = source.hold_out_one_in
    if unknown := set(source.hold_out) - {one.speaker for one in utterances}:
        if not is_download:
            raise PronError(f"corpus.hold_out: {source.path} has no speaker {min(unknown)}")
        one_in = one_in or _USUAL_ONE_IN  # a download may name its speakers otherwise
    return set(source.hold_out).union(held_out_speakers(utterances, one_in) if one_in else ())


def check_corpora(settings: Settings, language: Sections, root: Path) -> Checked:
    """`root` is the folder that the corpora's paths start from."""
    checker, checked = _Checker(settings, language), Checked(root)
    if settings.surroundings:
        checked.surroundings = read_surroundings(root, settings.surroundings, settings.sample_rate)
    for source in settings.corpus:
        path, utterances, is_download = find_corpus(root, source.path)
        rated = read_marks(path) if find_scores(path) else {}
        if source.spoken_by:
            utterances = [
                *synthesized(source.spoken_by, common_words(utterances), source.words),
                *synthesized(source.spoken_by, short_sentences(utterances), source.sentences),
            ]
        check = partial(checker.recording_or_problem, source, rated)
        outcomes = for_each(check, utterances, f"checking {source.path}")
        usable = {one.utterance: one for one in outcomes if isinstance(one, Recording)}
        checked.problems += [one for one in outcomes if isinstance(one, str)]
        apart = _held_out(source, utterances, is_download)
        train = [one for one in usable if one.speaker not in apart]
        held_out = [one for one in usable if one.speaker in apart]
        if not source.spoken_by:  # the later steps take a corpus's voices for real ones
            checked.corpora.append(Corpus(path, train, held_out))
        checked.train += map(usable.__getitem__, train)
        checked.held_out += map(usable.__getitem__, held_out)
        minutes = sum(usable[one].seconds for one in train) / 60
        speakers = len({one.speaker for one in train})
        name = f"{source.path}, synthesized" if source.spoken_by else source.path
        checked.summaries.append(
            f"{name}: recordings to train on: {len(train)} ({minutes:.0f} min, {speakers} "
            f"speaker{'s' * (speakers != 1)}); held out: {len(held_out)}; "
            f"left out: {len(utterances) - len(usable)}"
        )
    checked.rare_phones += checker.rare_phones(checked.train) if checked.train else ()
    return checked
