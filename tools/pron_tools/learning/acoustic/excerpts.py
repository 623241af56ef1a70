"""Which part of a recording an example is made of, in what order, and at what pace.

A network that hears only whole sentences learns the words, and then hears what should have been
said. So it also gets words and sounds alone, and shuffled.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from pron_tools.learning.acoustic.clips import SILENCE, Clip, blank_steps

MAX_STEPS = 200
_KEPT_QUIET_STEPS = 10
_SLOWEST_WORD, _SLOWEST_SOUND = 2.3, 5
_MOST_JOINED_STEPS = 130
_FADE_SHARE = 0.15  # of a step


class Excerpt(NamedTuple):
    clip: Clip
    start: int
    end: int
    slowness: float  # of its vowels
    consonant_stretch: float = 0.4  # they are stretched by the slowness to this power
    is_cut_out: bool = False


def _word_alone(random: Generator, clip: Clip) -> Excerpt:
    # A short word in running speech is too reduced to stand for one said alone.
    numbers = random.integers(len(clip.words), size=3)
    first = numbers[np.argmax(np.diff(clip.words[numbers]))]
    start, end = clip.words[first]
    if first + 1 < len(clip.words) and clip.words[first + 1, 1] - start < 35:
        end = clip.words[first + (random.random() < 0.35), 1]
    slowness = np.clip(random.uniform(14, 45) / (end - start), 1, _SLOWEST_WORD)
    return Excerpt(clip, start, end, slowness, is_cut_out=True)


def _sound_alone(random: Generator, clip: Clip) -> Excerpt:
    spans = clip.held_sounds[random.integers(len(clip.held_sounds), size=2)]
    start, end = spans[np.argmax(np.diff(spans))]
    slowness = np.clip(random.uniform(10, 35) / (end - start), 1, _SLOWEST_SOUND)
    return Excerpt(clip, start, end, slowness, consonant_stretch=1, is_cut_out=True)


def _paced(random: Generator, clip: Clip, start: int, end: int) -> Excerpt:
    draw = random.random()
    if draw < 0.15:
        return Excerpt(clip, start, end, random.uniform(1.5, 2.2), random.uniform(0.4, 1))
    return Excerpt(clip, start, end, np.exp(random.uniform(-0.25, 0.45)) if draw < 0.6 else 1.0)


def _as_spoken(random: Generator, clip: Clip) -> Excerpt:
    first, last = 0, len(clip.steps)
    if len(clip.words) and random.random() < 0.85:  # long silences teach little for their cost
        before, after = random.integers(_KEPT_QUIET_STEPS + 1, size=2)
        first, last = max(0, clip.words[0, 0] - before), min(last, clip.words[-1, 1] + after)
    # Drawn from a little past each end, so that a recording's own edges come up often.
    latest = max(first, last - MAX_STEPS)
    start = min(max(int(random.integers(first - 40, latest + 40)), first), latest)
    end = min(last, start + MAX_STEPS)
    for word_start, word_end in clip.words.tolist():
        start = word_start if word_start < start < word_end else start
        end = word_end if word_start < end < word_end else end
    return _paced(random, clip, start, end)


def _runs_of_phones(random: Generator, clip: Clip) -> NDArray[Any]:
    starts = np.flatnonzero(clip.steps["starts_phone"])
    cuts = np.union1d(starts[random.random(len(starts)) < 0.4], clip.words)
    spans = np.column_stack([cuts[:-1], cuts[1:]])
    return spans[clip.steps["label"][cuts[:-1]] != SILENCE]


def _joined(random: Generator, clip: Clip, spans: NDArray[Any], gaps: Any, size: int) -> Excerpt:
    """Each span, and then its gap of silence. A step has `size` samples."""
    count = max(1, np.searchsorted(np.cumsum(np.diff(spans)[:, 0] + gaps), _MOST_JOINED_STEPS))
    pcm, waves, sources = clip.voices[0], [], []
    fade = np.linspace(0, 1, int(_FADE_SHARE * size), dtype=np.float32)
    for (start, end), gap in zip(spans[:count].tolist(), gaps.tolist(), strict=False):
        wave, own = np.zeros((end - start + gap) * size, np.float32), pcm[start * size : end * size]
        wave[: len(own)] = own
        wave[: len(fade)] *= fade
        wave[(end - start) * size - len(fade) :][: len(fade)] *= fade[::-1]
        waves.append(wave.astype(np.int16))
        sources += [*range(start, end), *[-1] * gap]
    is_gap = np.array(sources) < 0
    steps = np.where(is_gap, blank_steps(1, SILENCE), clip.steps[sources])
    joined = replace(clip, voices=[np.concatenate(waves)], steps=steps)
    return _paced(random, joined, 0, len(steps))


def _rejoined(random: Generator, clip: Clip, size: int) -> Excerpt:
    """Word by word with pauses, or with the words or the sounds in another order."""
    draw = random.random()
    if draw < 0.3:
        spans = clip.words[random.integers(len(clip.words) // 2) :]
        return _joined(random, clip, spans, random.integers(3, 25, len(spans)), size)
    spans = random.permutation(clip.words if draw < 0.6 else _runs_of_phones(random, clip))
    gaps = random.integers(2, 15, len(spans)) * (random.random(len(spans)) < 0.15)
    return _joined(random, clip, spans, gaps, size)


def draw_excerpt(random: Generator, clip: Clip, step_samples: int) -> Excerpt:
    if len(clip.held_sounds) and random.random() < 0.1:
        return _sound_alone(random, clip)
    if len(clip.words) < 2:
        return _as_spoken(random, clip)
    draw = random.random()
    if draw < 0.3:
        return _word_alone(random, clip)
    if draw < 0.55:
        voice = clip.voices[int(random.integers(len(clip.voices)))]
        return _rejoined(random, replace(clip, voices=[voice]), step_samples)
    return _as_spoken(random, clip)
