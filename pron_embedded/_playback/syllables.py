"""Mandarin joined from recorded syllables, laid out as Debian's gcin-voice has them.

Each folder is named in zhuyin, with 2, 3 or 4 for the tone, 1 for the neutral one and nothing for
the first, and holds a file for each speaker. A tone that is missing, or that the scorer does not
accept, is made from another by changing its pitch.
"""

import statistics
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from pron_embedded._audio.load import load_audio
from pron_embedded._audio.samples import Pcm
from pron_embedded._core.errors import PronError
from pron_embedded._feedback.contours import semitones
from pron_embedded._feedback.notation import split_syllable, zhuyin
from pron_embedded._feedback.tone_shapes import SEMITONES_A_LEVEL, tone_shape
from pron_embedded._playback.psola import Edit, Recording
from pron_embedded._playback.script import RATE, Script, Take, padded, silence
from pron_embedded._scoring.results import Pitch
from pron_embedded._scoring.scorer import Scorer

_SUFFIXES = {1: "", 2: "2", 4: "4", 3: "3", 5: "1"}  # the steadiest voicing first
# Syllables that were not recorded, by two that begin and end as they do.
_SPLICES = {
    "chua": ("chu", "wa"),
    "chuai": ("chu", "wai"),
    "den": ("de", "en"),
    "ei": ("e", "hei"),
    "kei": ("ke", "hei"),
    "lia": ("li", "ya"),
    "lo": ("luo", "wo"),
    "nen": ("ne", "en"),
    "nou": ("ne", "ou"),
    "tei": ("te", "hei"),
    "zhei": ("zhe", "hei"),
}
_ROUNDS = 6
_SECONDS, _LAST_SECONDS, _NEUTRAL_SECONDS = 0.25, 0.36, 0.14  # of the voiced part
_SLOW = 1.6
_GAPS = {"": 0.0, ",": 0.3}
_SENTENCE_GAP, _SLOW_WORD_GAP = 0.5, 0.12
_LEVEL = 3500
_FADE_SECONDS = 0.008


@dataclass(frozen=True)
class _Slot:
    name: str
    is_erhua: bool
    tone: int
    previous: int | None
    is_last: bool
    gap: float


def _slots(script: Script, slow: bool) -> list[_Slot]:
    slots: list[_Slot] = []
    for line in script.lines:
        for syllable in line.word.syllables:
            name, is_erhua, _ = split_syllable(syllable.text)
            tone = (syllable.tone and syllable.tone.expected) or 1  # toneless pinyin is recited so
            ends_word = syllable is line.word.syllables[-1]
            gap = _GAPS.get(line.ending, _SENTENCE_GAP) + slow * _SLOW_WORD_GAP if ends_word else 0
            previous = slots[-1].tone if slots else None
            slots.append(
                _Slot(name, is_erhua, tone, previous, ends_word and bool(line.ending), gap)
            )
    return slots


def _trimmed(pcm: Pcm) -> Pcm:
    level = np.abs(pcm.astype(np.int32))
    loud = np.flatnonzero(level >= level.max(initial=0) / 50)
    return pcm[loud[0] : loud[-1] + 1] if len(loud) else pcm


def _levelled(pcm: Pcm, level: float) -> Pcm:
    samples = pcm.astype(float)
    samples *= min(level / max(samples.std(), 1), 30000 / max(np.abs(samples).max(), 1))
    places = np.arange(len(samples))
    samples *= np.minimum(np.minimum(places, places[::-1]) / (_FADE_SECONDS * RATE), 1)
    return samples.astype(np.int16)


def _spliced(first: Pcm, second: Pcm, share: float) -> Pcm:
    """That share of the first syllable, and then the second without its onset."""
    head, tail = first[: round(share * len(first))], second[round(0.4 * len(second)) :]
    overlap = min(round(0.04 * RATE), len(head), len(tail))
    fade = np.linspace(0, 1, overlap)
    joint = head[-overlap:] * (1 - fade) + tail[:overlap] * fade
    return np.concatenate([head[:-overlap], joint.astype(np.int16), tail[overlap:]])


class _Speaker:
    def __init__(self, folder: Path, file_name: str, scorer: Scorer) -> None:
        self._folder, self._file_name, self._scorer = folder, file_name, scorer
        first_tones = (self._load(path) for path in map(self._path, ("ma", "yi", "da", "wu", "ba")))
        pitches = (self._pitch(padded(pcm)) for pcm in first_tones if pcm is not None)
        top = [value for pitch in pitches for value in semitones(pitch, 0, 9) if value]
        self._middle = statistics.median(top) - 2 * SEMITONES_A_LEVEL if top else None

    def _path(self, name: str, tone: int = 1) -> Path:
        return self._folder / (zhuyin(name, 1) + _SUFFIXES[tone]) / self._file_name

    def _load(self, path: Path) -> Pcm | None:
        return _levelled(_trimmed(load_audio(path, RATE)), _LEVEL) if path.is_file() else None

    def _pitch(self, pcm: Pcm) -> Pitch:
        return self._scorer.score(pcm, "a", sample_rate=RATE, pitch=True).pitch or Pitch(0, 1, [])

    def ways(self, slot: _Slot) -> list[tuple[int, float]]:
        """The recorded tone to start from, and how widely the pitch is to move."""
        order = dict.fromkeys([1, 5] if slot.tone in (3, 5) else [slot.tone]) | _SUFFIXES
        name = _SPLICES.get(slot.name, [slot.name])[0]
        tones = [tone for tone in order if self._path(name, tone).is_file()]
        return [(tone, width) for width in (1, 1.3) for tone in tones] if self._middle else []

    def say(self, slot: _Slot, way: tuple[int, float], slow: bool) -> Pcm:
        tone, width = way
        name, ending = _SPLICES.get(slot.name, (slot.name, None))
        pcm = self._load(self._path(name, tone))
        assert pcm is not None and self._middle is not None
        if ending and (rest := self._load(self._path(ending))) is not None:
            pcm = _spliced(pcm, rest, 0.5)
        if slot.is_erhua and (er := self._load(self._path("er", 2))) is not None:
            pcm = _spliced(pcm, er, 0.62)
        seconds = (
            _NEUTRAL_SECONDS if slot.tone == 5 else _LAST_SECONDS if slot.is_last else _SECONDS
        )
        shape = tone_shape(slot.tone, slot.previous, slot.is_last)
        wanted = [self._middle + (2 + (level - 5) * width) * SEMITONES_A_LEVEL for level in shape]
        roomy = padded(pcm)
        pitch, end = self._pitch(roomy), (len(roomy) + len(pcm)) / 2 / RATE
        # A voiceless initial keeps its length, which is much of what tells it from others.
        onset = pitch.start + pitch.step * next((at for at, hz in enumerate(pitch.hz) if hz), 0)
        stretch = seconds * (_SLOW if slow else 1) / max(end - onset, _NEUTRAL_SECONDS)
        edited = Recording(roomy, RATE, pitch).edited([Edit(onset, end, wanted, stretch)])
        return _levelled(_trimmed(edited), _LEVEL * (0.6 if slot.tone in (3, 5) else 1))


class SyllableVoice:
    language = "zh"

    def __init__(self, folder: Path) -> None:
        self._folder = folder / "ogg" if (folder / "ogg").is_dir() else folder
        self._file_names = sorted((p.name for p in self._folder.glob("ㄇㄚ/*.*")), reverse=True)
        if not self._file_names:
            raise PronError(f"{folder} holds no recorded syllables, as gcin-voice does")

    def takes(self, script: Script, slow: bool) -> Iterator[Take]:
        """One speaker throughout. Each syllable that is faulted is made another way."""
        slots = _slots(script, slow)
        for file_name in self._file_names if slots else ():
            speaker = _Speaker(self._folder, file_name, script.scorer)
            ways, say = [speaker.ways(slot) for slot in slots], cache(speaker.say)
            if not all(ways):
                continue
            chosen = [0] * len(slots)
            for _ in range(_ROUNDS):
                parts = [
                    part
                    for slot, own, way in zip(slots, ways, chosen, strict=True)
                    for part in (say(slot, own[way % len(own)], slow), silence(slot.gap))
                ]
                yield (take := script.judge(np.concatenate(parts[:-1])))
                for at in {*take.spoiled(), *take.blemishes()} & set(range(len(slots))):
                    chosen[at] += 1
