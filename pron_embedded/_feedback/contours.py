"""A recording's pitch, syllable by syllable, on the tones' scale of five levels."""

import math
import statistics
from collections.abc import Sequence
from itertools import groupby

from pron_embedded._feedback.tone_shapes import SEMITONES_A_LEVEL, Shape, shape_of, tone_shape
from pron_embedded._feedback.units import Unit
from pron_embedded._scoring.results import Pitch

_STRAY_FRAMES = 5


def semitones(pitch: Pitch, start: float, end: float) -> list[float | None]:
    """Above 1 Hz, from the first voiced frame to the last, with None where the voice breaks."""
    first, last = (max(0, round((time - pitch.start) / pitch.step)) for time in (start, end))
    voiced = [at for at in range(first, min(last, len(pitch.hz))) if pitch.hz[at]]
    frames = pitch.hz[voiced[0] : voiced[-1] + 1] if voiced else []
    return [12 * math.log2(hz) if hz else None for hz in frames]


def middle_of_voice(found: Sequence[Unit], pitch: Pitch) -> float | None:
    """Level 3 in semitones: where the syllables, taken together, sit at their tones' heights."""
    guesses = []
    for at, unit in enumerate(found):
        if unit.start is None or unit.end is None or unit.tone is None:
            continue
        # Beside a tick, `heard` is only the first rank, and says nothing of the height.
        named = (int(one.heard) for one in unit.findings if one.kind == "tone" and one.heard)
        tone = next(named, unit.tone.expected or unit.tone.heard)
        if own := list(filter(None, semitones(pitch, unit.start, unit.end))):
            level = statistics.mean(shape_of(found, at, tone)) if tone else 3
            guesses.append(statistics.median(own) - (level - 3) * SEMITONES_A_LEVEL)
    return statistics.median(guesses) if guesses else None


def _without_strays(values: list[float | None]) -> list[float | None]:
    """A few voiced frames before a gap are creak, or the end of the syllable before."""
    runs = [list(run) for _, run in groupby(values, bool)]
    while len(runs) > 2 and len(runs[0]) <= _STRAY_FRAMES:
        del runs[:2]
    return [value for run in runs for value in run]


def levels(unit: Unit, pitch: Pitch, middle: float) -> list[float | None]:
    if unit.start is None or unit.end is None:
        return []
    own = _without_strays(semitones(pitch, unit.start, unit.end))
    return [value and round(3 + (value - middle) / SEMITONES_A_LEVEL, 2) for value in own]


def band(found: Sequence[Unit], at: int, curve: Sequence[float | None]) -> Shape | None:
    """The shape to draw a syllable against. Before a pause a third tone may rise or stay low, so
    one that has a tick gets the form that it took."""
    unit, voiced = found[at], list(filter(None, curve))
    if unit.tone is None or unit.tone.expected is None:
        return None
    stays_low = voiced and voiced[-1] < min(voiced) + 0.5
    if unit.tone.expected == 3 and unit.tone.verdict == "right" and stays_low:
        return tone_shape(3, None, is_last=False)
    return shape_of(found, at, unit.tone.expected)
