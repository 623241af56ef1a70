"""Whether rises, falls and monotones are heard, on recordings whose pitch Praat has replaced."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pron_embedded import PronError, Result, Scorer, Syllable
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.layouts import read_corpus
from pron_tools.corpora.utterance import Utterance, try_each
from pron_tools.lexicon.languages.english import INVENTORY
from pron_tools.reports.table import Cell, Table
from pron_tools.statistics import sample, share

Pcm = NDArray[np.int16]

_RATE = 16000
_RECORDINGS = 200
_GLIDE_SEMITONES = (4, 8)
_LOWEST_HZ = 65
_MOVES = ("rise", "fall", "level")


class Voice:
    """A recording, ready to be given other pitches."""

    def __init__(self, pcm: Pcm) -> None:
        import parselmouth

        self._call, self._seconds = parselmouth.praat.call, len(pcm) / _RATE
        sound = parselmouth.Sound(pcm.astype(np.float64), _RATE)
        self._manipulation = self._call(sound, "To Manipulation", 0.01, 60, 600)
        self._own = self._call(self._manipulation, "Extract pitch tier")

    def with_pitch(self, points: Sequence[tuple[float, float]]) -> Pcm:
        """From the first of these (seconds, Hz) to the end, the pitch follows them."""
        tier = self._own.copy()
        self._call(tier, "Remove points between", points[0][0], self._seconds)
        for time, hz in points:
            self._call(tier, "Add point", time, hz)
        self._call([tier, self._manipulation], "Replace pitch tier")
        samples = self._call(self._manipulation, "Get resynthesis (overlap-add)").values[0]
        return np.clip(samples, -32768, 32767).astype(np.int16)


def _vowel_start(syllable: Syllable) -> float:
    vowels = (phone for phone in syllable.phones if phone.text in INVENTORY.vowels)
    return next(vowels, syllable).start or 0


def constructed(pcm: Pcm, result: Result, random: np.random.Generator) -> Iterator[tuple[str, Pcm]]:
    """Each with its row's name. The result must have the pitch."""
    assert result.pitch
    syllables = [word for word in result.words if word.error != "inserted"][-1].syllables
    hz = np.array(result.pitch.hz)
    times = (result.pitch.start + result.pitch.step * np.arange(len(hz)))[hz > 0]
    if not len(times) or not syllables or syllables[-1].end is None:
        raise PronError("its last word was not heard")
    stressed = [one for one in syllables if one.stress and one.stress.expected == 1] or syllables
    usual_hz, voice = float(np.median(hz[hz > 0])), Voice(pcm)
    end = times[times <= syllables[-1].end].max(initial=0)
    starts = {"the last word's stress": stressed[-1], "the last syllable": syllables[-1]}
    for place, syllable in starts.items():
        start = min(_vowel_start(syllable), end - 0.1)
        ratio = 2 ** (random.uniform(*_GLIDE_SEMITONES) / 12)
        peak_hz = max(usual_hz, _LOWEST_HZ * ratio)
        yield f"a rise from {place}", voice.with_pitch([(start, usual_hz), (end, usual_hz * ratio)])
        yield f"a fall from {place}", voice.with_pitch([(start, peak_hz), (end, peak_hz / ratio)])
    yield "all on one pitch", voice.with_pitch([(0, usual_hz)])


class _Heard(NamedTuple):
    move: str | None
    monotone: bool | None
    words_per_minute: int | None


def _heard(result: Result) -> _Heard:
    move = result.phrases[-1].intonation.heard if result.phrases else None
    return _Heard(move, result.monotone, result.words_per_minute)


def intonation(scorer: Scorer, utterances: Sequence[Utterance]) -> Table:
    random = np.random.default_rng(0)

    def hear(utterance: Utterance) -> dict[str, _Heard]:
        pcm = load_audio(utterance, _RATE)
        result = scorer.score(pcm, utterance.text, sample_rate=_RATE, pitch=True)
        if result.status != "ok":
            raise PronError(result.status)
        return {"as spoken": _heard(result)} | {
            name: _heard(scorer.score(changed, utterance.text, sample_rate=_RATE))
            for name, changed in constructed(pcm, result, random)
        }

    outcomes, problems = try_each(hear, utterances, "changing pitch")
    rows: list[list[Cell]] = [
        [
            name,
            *(share(one[name].move == move for one in outcomes) for move in _MOVES),
            share(one[name].monotone for one in outcomes),
        ]
        for name in next(iter(outcomes), ())
    ]
    paces = [pace for one in outcomes if (pace := one["as spoken"].words_per_minute)]
    notes = [
        f"{len(outcomes)} recordings; {len(problems)} more were refused or lacked their last word. "
        "All rows but the first are constructed with Praat: the pitch glides by "
        f"{_GLIDE_SEMITONES[0]} to {_GLIDE_SEMITONES[1]} semitones to the end, or is the "
        "speaker's median throughout."
    ]
    if paces:
        low, median, high = np.percentile(paces, [5, 50, 95]).round().astype(int)
        notes.append(f"Words a minute: {median} at the median; 90% lie from {low} to {high}.")
    columns = ("the last phrase", *(f"heard: {move}" for move in _MOVES), "monotone")
    return Table("Intonation", columns, rows, notes)


def report(pack: Path, corpus: Path, limit: int | None) -> list[Table]:
    return [intonation(Scorer(pack), sample(read_corpus(corpus), limit or _RECORDINGS))]
