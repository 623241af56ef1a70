"""Recordings against their own texts and changed ones, with what is known of each phone."""

from collections import Counter, deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import parselmouth
from numpy.random import Generator

from pron_embedded import PronError
from pron_tools.core import features
from pron_tools.core.rescoring import Assessment, Hearing, OpenPack
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.ratings.speechocean import SentenceMarks
from pron_tools.corpora.utterance import Utterance
from pron_tools.learning.acoustic.scenes import Scenes
from pron_tools.learning.acoustic.voices import in_another_voice
from pron_tools.learning.contests.plans import Group, Plan, Source, Treatment
from pron_tools.learning.errors import UNRELATED, Change, ErrorMaker, SpokenText, Unit, audio
from pron_tools.learning.errors.audio import Pcm, Span, Toned
from pron_tools.learning.errors.leaning import leaned
from pron_tools.learning.labels import from_experts
from pron_tools.lexicon.rivals import rivals_of
from pron_tools.lexicon.script import TextReader
from pron_tools.pack.container import Sections
from pron_tools.pack.contests import Role
from pron_tools.pack.features import decode_features
from pron_tools.pack.hmms import decode_hmms
from pron_tools.pack.inventory import SILENCE
from pron_tools.pack.tone import NEUTRAL_TONE, TONES

_PERFECT, _POOR_WORD, _POOR_PHONE = 10, 6, 0.5
_SHORTEST_WORD_ALONE_SECONDS, _SHORTEST_SYLLABLE_ALONE_SECONDS = 0.4, 0.22
_SHORTEST_SOUND_ALONE_SECONDS = 0.139
_MOST_SLOTS_OF_A_WORD = 2
_UNRELATED_SHARE, _OTHER_WORD_SHARE = 0.15, 0.07
# The shares of a text's units that are changed: mostly a slip or two, sometimes a beginner's many.
_DENSITIES, _DENSITY_CHANCES = (0.12, 0.5), (0.85, 0.15)
_RETONED_SHARE, _SPLICED_SHARE, _LEANED_SHARE = 0.3, 0.3, 0.5
# How often a short text is also held against each of these. A sentence is, a tenth as often.
_STAND_INS = {"other speech": 0.5, "hummed": 0.25, "muffled": 0.08, "whispered": 0.12}


@dataclass(frozen=True)
class Trial:
    """Unless its treatment says otherwise, every phone was said well but in the slots that are
    `changed` or `faulted`. The second gives the places of the wrong phones, if any are known;
    guessed words have none. `tones` gives the tone said, where that is not the text's."""

    source: Source
    assessment: Assessment
    changed: Mapping[int, Change] = field(default_factory=dict)
    faulted: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    tones: Mapping[int, int] = field(default_factory=dict)


class _Take(NamedTuple):
    """A recording against its own text."""

    pcm: Pcm
    text: str
    hearing: Hearing
    assessment: Assessment
    spoken: SpokenText


def _guessed_slots(spoken: SpokenText) -> dict[int, tuple[int, ...]]:
    words = enumerate(spoken.slot_words)
    return {slot: () for slot, word in words if spoken.words[word]["guessed"]}


def _rated_slots(spoken: SpokenText, marks: SentenceMarks) -> dict[int, tuple[int, ...]]:
    rated: dict[int, tuple[int, ...]] = {
        slot: ()
        for slot, word in enumerate(spoken.slot_words)
        if marks.words[word].accuracy < _PERFECT
    }
    labels = from_experts(marks).words
    for unit in spoken.units:
        if marks.words[unit.word].accuracy <= _POOR_WORD:
            phone_marks = labels[unit.word].marks_for(unit.phones)
            poor = max(_POOR_PHONE, min([0.9, *phone_marks]))
            rated[unit.slot] = tuple(n for n, mark in enumerate(phone_marks) if mark <= poor)
    return rated


def _syllables(spoken: SpokenText, unit: Unit) -> list[Mapping[str, Any]]:
    timed = (one for one in spoken.words[unit.word]["syllables"] if one["start"] is not None)
    return [one for one in timed if unit.start <= one["start"] < unit.end]


def _spans(spoken: SpokenText, unit: Unit) -> list[Span]:
    """Of its phones."""
    phones = (phone for one in _syllables(spoken, unit) for phone in one["phones"])
    return [(phone["start"], phone["end"]) for phone in phones]


class TrialMaker:
    def __init__(
        self,
        pack: Sections,
        random: Generator,
        scenes: Scenes,
        other_speech: Sequence[Utterance] | None = None,
    ) -> None:
        """Errors are made in the audio too if `other_speech` is given, though it be empty."""
        self._pack, self._reader = OpenPack(pack), TextReader(pack)
        self._settings = replace(decode_features(pack), pitch_cues=False)  # the core adds those
        self._rate, self._is_tonal = self._settings.sample_rate, "SYLL" in pack
        self._hmms = decode_hmms(pack)
        self._rivals, self._weak_words = rivals_of(self._reader.inventory)
        self._errors = ErrorMaker(self._reader, self._rivals, random)
        self._random, self._scenes, self._other_speech = random, scenes, other_speech
        self._made: Counter[tuple[Group, int]] = Counter()
        self._seen: deque[Unit] = deque(maxlen=300)
        near = (one for one in self._rivals if one.role == Role.NEAR and len(one.said) == 1)
        self._pairs = {(phone, one.said[0]) for one in near for phone in one.phones}

    def _hear(self, pcm: Pcm) -> Hearing:
        return self._pack.hear(features.extract(pcm, self._settings).raw)

    def _assess(self, pcm: Pcm, text: str) -> Assessment:
        return Assessment(self._pack, self._hear(pcm), text)

    def _take(self, pcm: Pcm, text: str) -> _Take:
        assessment = Assessment(self._pack, hearing := self._hear(pcm), text)
        spoken = SpokenText(self._reader, text, assessment.result(), self._weak_words)
        self._seen += spoken.units
        return _Take(pcm, text, hearing, assessment, spoken)

    def _alone(self, pcm: Pcm, span: Span) -> Pcm:
        return np.pad(audio.cut(pcm, self._rate, span), self._rate // 5)

    def _other_word(self, unit: Unit) -> Change | None:
        other = self._seen[self._random.integers(len(self._seen))]
        places = tuple(n for n, phone in enumerate(other.phones) if phone not in unit.phones)
        return Change(unit, other.sounds, places, UNRELATED) if places else None

    def _change(self, unit: Unit, group: Group) -> Change | None:
        """The rivals that have been tested least come first."""
        if (kind := self._random.random()) < _UNRELATED_SHARE + _OTHER_WORD_SHARE:
            is_whole = kind < _OTHER_WORD_SHARE
            return self._other_word(unit) if is_whole else self._errors.unrelated(unit)
        if not (changes := self._errors.near(unit)):
            return None
        chances = np.array([1 / (10 + self._made[group, one.rival]) for one in changes])
        change = changes[self._random.choice(len(changes), p=chances / chances.sum())]
        self._made[group, change.rival] += 1
        return change

    def _with(self, trial: Trial, take: _Take, tried: Sequence[Change | None]) -> Iterator[Trial]:
        if changes := [one for one in tried if one and not take.spoken.allows(one)]:
            text = take.spoken.text(changes, self._rivals)
            hearings = {trial.source: take.hearing}
            if self._other_speech is not None and self._random.random() < _LEANED_SHARE:
                sounds = self._reader.inventory, self._hmms
                if vaguer := leaned(self._random, take.hearing, changes, *sounds):
                    hearings[trial.source._replace(treatment="leaned")] = vaguer
            by_slot = {change.unit.slot: change for change in changes}
            for source, hearing in hearings.items():
                yield Trial(source, Assessment(self._pack, hearing, text), by_slot, trial.faulted)

    def _changed(self, trial: Trial, take: _Take, copies: int) -> Iterator[Trial]:
        units = [unit for unit in take.spoken.units if unit.slot not in trial.faulted]
        for density in self._random.choice(_DENSITIES, copies, p=_DENSITY_CHANCES):
            chosen = self._random.permutation(len(units))[: int(density * len(units)) + 1]
            changes = [self._change(units[index], trial.source.group) for index in chosen]
            yield from self._with(trial, take, changes)
        if trial.source.group == "words":
            yield from self._with(trial, take, [self._other_word(unit) for unit in units])

    def _stand_in(self, pcm: Pcm, treatment: str) -> Pcm:
        if treatment != "other speech":
            made: Pcm = getattr(audio, treatment)(self._random, pcm, self._rate)
            return made
        others = self._other_speech or ()
        other = load_audio(others[int(self._random.integers(len(others)))], self._rate)
        if len(other) < 1.5 * self._rate:
            return other
        power = other.astype(float) ** 2
        loud = self._random.choice(len(other), p=power / power.sum()) / self._rate
        return self._alone(other, tuple(loud + self._random.uniform(0.1, 0.4, 2) * [-1, 1]))

    def _stand_ins(self, source: Source, take: _Take) -> Iterator[Trial]:
        """What is no reading of the text, or none whose tones can be heard."""
        is_short = source.group == "words"
        is_ruled_out = {
            "other speech": not (is_short and self._other_speech),
            "whispered": not self._is_tonal,
        }
        treatment: Any
        for treatment, chance in _STAND_INS.items():
            is_drawn = self._random.random() < (chance if is_short else chance / 10)
            if is_drawn and not is_ruled_out.get(treatment):
                pcm = self._stand_in(take.pcm, treatment)
                if self._random.random() < 0.3:
                    pcm = self._scenes.rerecorded(self._random, pcm)
                yield Trial(source._replace(treatment=treatment), self._assess(pcm, take.text))

    def _spliced(self, trial: Trial, take: _Take) -> Iterator[Trial]:
        """With clear sounds swapped for near ones from elsewhere in the recording."""
        vowels = self._reader.inventory.vowels
        clear = [
            (unit.slot, place, sound.phone, span)
            for unit in take.spoken.units
            if not unit.is_weak and unit.slot not in trial.faulted
            for place, span in enumerate(_spans(take.spoken, unit))
            if (sound := unit.sounds[place]).stress != 0 and (not place or sound.phone in vowels)
        ]
        pairs = [
            (one, other) for one in clear for other in clear if (one[2], other[2]) in self._pairs
        ]
        chosen = self._random.permutation(len(pairs))[: 1 + len(clear) // 12]
        if swaps := {pairs[index][0][0]: pairs[index] for index in chosen}:
            spans = [(one[3], other[3]) for one, other in swaps.values()]
            assessment = self._assess(audio.spliced(take.pcm, self._rate, spans), take.text)
            faulted = {**trial.faulted, **{slot: (one[1],) for slot, (one, _) in swaps.items()}}
            yield Trial(trial.source._replace(treatment="spliced"), assessment, {}, faulted)

    def _sounds_alone(self, source: Source, take: _Take) -> Iterator[Trial]:
        """A long sound by itself is right, as in phonics; it is no other sound, nor is its word."""
        long = [
            (unit, unit.phones[place], span)
            for unit in take.spoken.units
            for place, span in enumerate(_spans(take.spoken, unit))
            if span[1] - span[0] >= _SHORTEST_SOUND_ALONE_SECONDS and len(unit.phones) > 1
        ]
        for index in self._random.permutation(len(long))[:1]:
            unit, phone, span = long[index]
            phones, vowels = self._reader.inventory.phones[1:], self._reader.inventory.vowels
            other = self._random.choice([one for one in phones if one != phone])
            own_text, other_text = (
                f"sound{{{one}{'1' * (one in vowels)}}}" for one in (phone, other)
            )
            hearing = self._hear(self._alone(take.pcm, span))
            yield Trial(source, Assessment(self._pack, hearing, own_text))
            yield Trial(source, Assessment(self._pack, hearing, other_text), {}, {0: (0,)})
            word = self._assess(self._alone(take.pcm, (unit.start, unit.end)), own_text)
            yield Trial(source, word, {}, {0: (0,)})

    def _words_alone(self, take: _Take) -> Iterator[_Take]:
        """A word that is long and ends at a pause is nearly as it would be said by itself."""
        for unit in take.spoken.units:
            word = take.spoken.words[unit.word]
            count = take.spoken.slot_words.count(unit.word)
            shortest = (
                count * _SHORTEST_SYLLABLE_ALONE_SECONDS
                if self._is_tonal
                else _SHORTEST_WORD_ALONE_SECONDS
            )
            is_apart = unit.after == SILENCE and unit.end == word["end"]
            if is_apart and count <= _MOST_SLOTS_OF_A_WORD and unit.end - word["start"] >= shortest:
                piece = self._alone(take.pcm, (word["start"], unit.end + 0.05))
                yield self._take(piece, word["text"])

    def _retoned(self, pcm: Pcm, text: str) -> tuple[Pcm, dict[int, int]]:
        spoken, tones = self._take(pcm, text).spoken, {}
        for unit in spoken.units:
            tone = _syllables(spoken, unit)[0]["tone"]["expected"] or NEUTRAL_TONE
            if tone != NEUTRAL_TONE and self._random.random() < _RETONED_SHARE:
                tone = int(tone + self._random.integers(TONES - 1)) % TONES + 1
            final = _spans(spoken, unit)[len(unit.phones) > 1][0], unit.end
            tones[unit.slot] = Toned(final, tone)
        pcm = audio.read_haltingly(self._random, pcm, self._rate, list(tones.values()))
        return pcm, {slot: one.tone for slot, one in tones.items()}

    def _treated(self, utterance: Utterance, treatment: Treatment) -> tuple[Pcm, dict[int, int]]:
        pcm = load_audio(utterance, self._rate)
        if treatment == "retoned":
            return self._retoned(pcm, utterance.text)
        if treatment == "halting":
            return audio.read_haltingly(self._random, pcm, self._rate), {}
        if treatment == "revoiced":
            return in_another_voice(self._random, pcm, self._rate), {}
        return self._scenes.rerecorded(self._random, pcm) if treatment == "disturbed" else pcm, {}

    def _of_take(self, trial: Trial, take: _Take, copies: int) -> Iterator[Trial]:
        if take.spoken.units:
            yield trial
            yield from self._changed(trial, take, copies)
            if self._other_speech is not None:
                yield from self._stand_ins(trial.source, take)

    def trials(self, plan: Plan) -> Iterator[Trial]:
        """None of a recording that the core cannot read, or refuses."""
        utterance, source, copies, marks = plan
        try:
            pcm, tones = self._treated(utterance, source.treatment)
            spoken = (take := self._take(pcm, utterance.text)).spoken
            if marks and len(marks.words) != len(spoken.words):
                return
            if source.group == "sentences" and len(spoken.slot_words) <= _MOST_SLOTS_OF_A_WORD:
                source = source._replace(group="words")
            faulted = _guessed_slots(spoken) | (_rated_slots(spoken, marks) if marks else {})
            trial = Trial(source, take.assessment, {}, faulted, tones)
            yield from self._of_take(trial, take, copies)
            if source.group != "sentences" or source.treatment == "retoned":
                return
            cut = source._replace(group="words", corpus="")
            for alone in self._words_alone(take):
                yield from self._of_take(Trial(cut, alone.assessment), alone, 2)
            if self._other_speech is not None and self._random.random() < _SPLICED_SHARE:
                yield from self._spliced(trial, take)
                if not self._is_tonal:
                    yield from self._sounds_alone(cut._replace(is_held_out=False), take)
        except (PronError, parselmouth.PraatError):
            return
