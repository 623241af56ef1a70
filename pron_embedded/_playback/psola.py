"""Changes the pitch, length and level of parts of a recording, and leaves the voice as it is.

This is pitch-synchronous overlap-add (Moulines and Charpentier, 1990), on the core's pitch track.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pron_embedded._audio.samples import FULL_SCALE, Pcm
from pron_embedded._scoring.results import Pitch

Values = NDArray[np.float64]

_UNVOICED_SECONDS = 0.008  # between grains where there is no period to follow
_LEVEL_SECONDS = 0.03
_FADED = 0.06  # of a syllable's peak level: below this, its voice has ended
_GLIDE_SECONDS = 0.04
_MOST_EVENING_OUT = 3.0
_LOWEST_HZ, _HIGHEST_HZ = 65, 580


@dataclass(frozen=True)
class Edit:
    """Times are in the original, in seconds. Edits must not overlap."""

    start: float
    end: float
    semitones: Sequence[float] = ()  # above 1 Hz, spread evenly over the voiced part
    stretch: float = 1.0
    decibels: float = 0.0
    evens_out: bool = False  # lifts the part where a low tone let the voice fade


def _smoothed(values: Values, width: int) -> Values:
    sums = np.cumsum(np.pad(values, (width // 2 + 1, width - width // 2 - 1), "edge"))
    return (sums[width:] - sums[:-width]) / width


def _runs(mask: NDArray[np.bool_]) -> list[tuple[int, int]]:
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return list(zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True))


class Recording:
    def __init__(self, pcm: Pcm, rate: int, pitch: Pitch) -> None:
        self._samples, self._rate = pcm.astype(np.float64), rate
        frames = np.rint((np.arange(len(pcm)) / rate - pitch.start) / pitch.step).astype(int)
        self._hz = np.array([0, *pitch.hz, 0], float)[np.clip(frames + 1, 0, len(pitch.hz) + 1)]
        self._level = self._level_of(self._samples)

    def _level_of(self, samples: Values) -> Values:
        power = _smoothed(samples**2, round(_LEVEL_SECONDS * self._rate))
        return np.sqrt(np.maximum(power, 1))

    def _span(self, edit: Edit) -> slice:
        return slice(*(max(0, round(time * self._rate)) for time in (edit.start, edit.end)))

    def _voiced_part(self, edit: Edit) -> slice | None:
        """From the voice's onset until it fades, which takes in creak that has no pitch."""
        span = self._span(edit)
        level = self._level[span]
        audible = level > _FADED * level.max(initial=0)
        voiced = np.flatnonzero((self._hz[span] > 0) & audible)
        if len(voiced) < 2:
            return None
        # Voice that runs on from the syllable before, ahead of a voiceless initial, is not its own.
        runs = _runs(self._hz[span] > 0)
        is_carried = len(runs) > 1 and runs[0][0] == 0 and runs[0][1] < len(level) / 5
        first = runs[1][0] if is_carried else voiced[0]
        last = np.flatnonzero(audible)[-1]
        return slice(span.start + first, span.start + last + 1) if last > first else None

    def _pitches(self, edits: Sequence[Edit]) -> tuple[Values, Values]:
        """For each sample, the pitch that it has and the one that it gets; 0 for none."""
        source, target = self._hz.copy(), np.zeros_like(self._hz)
        for edit in edits:
            if not edit.semitones or (part := self._voiced_part(edit)) is None:
                continue
            places = np.arange(part.stop - part.start)
            if not len(known := np.flatnonzero(source[part])):
                continue
            source[part] = np.interp(places, known, source[part][known])
            knots = np.linspace(0, len(places), len(edit.semitones))
            wanted = _smoothed(np.interp(places, knots, edit.semitones), len(places) // 5 + 1)
            if part.start and (before := target[part.start - 1] or source[part.start - 1]):
                glide = np.exp(-places / min(_GLIDE_SECONDS * self._rate, len(places) / 4) * 2)
                wanted += glide * (12 * np.log2(before) - wanted[0])
            target[part] = np.clip(2 ** (wanted / 12), _LOWEST_HZ, _HIGHEST_HZ)
        return source, target

    def _next_mark(self, mark: int, period: int, direction: int) -> int:
        """About a period away, where the waveform is most like that around `mark`."""
        half, slack, centre = period // 2, period // 5, mark + direction * period
        low, high = centre - slack - half, centre + slack + half
        if min(low, mark - half) < 0 or max(high, mark + half) > len(self._samples):
            return centre
        likeness = np.correlate(self._samples[low:high], self._samples[mark - half : mark + half])
        return centre - slack + int(likeness.argmax())

    def _marks(self, hz: Values) -> NDArray[np.int64]:
        """One on each pulse of the voice, and evenly elsewhere."""
        step = round(_UNVOICED_SECONDS * self._rate)
        marks = [0, len(hz) - 1]
        for start, end in _runs(hz == 0):
            marks += range(start + step // 2, end - step // 2, step)
        for start, end in _runs(hz > 0):
            marks.append(peak := start + int(np.abs(self._samples[start:end]).argmax()))
            for direction in (1, -1):
                mark = self._next_mark(peak, round(self._rate / hz[peak]), direction)
                while start <= mark < end:
                    marks.append(mark)
                    mark = self._next_mark(mark, round(self._rate / hz[mark]), direction)
        return np.unique(marks)

    def _overlap_add(self, origin: NDArray[np.int64], source: Values, target: Values) -> Values:
        """`origin` has, for each sample of the output, its place in the original."""
        marks = self._marks(source)
        gaps = np.diff(marks, prepend=0, append=len(source))
        borders = (marks[:-1] + marks[1:]) / 2
        margin = int(gaps.max()) + 1
        output = np.zeros(len(origin) + 2 * margin)
        position, previous = 0.0, -1
        while (at := round(position)) < len(origin):
            index = int(np.searchsorted(borders, origin[at]))
            mark, left, right = marks[index], gaps[index], gaps[index + 1]
            step = float(right)
            if wanted := target[origin[at]]:
                step = self._rate / wanted
                left, right = min(left, round(step)), min(right, round(step))
            grain = self._samples[mark - left : mark + right]
            if index == previous and not source[mark]:  # repeated noise would buzz
                grain, index = grain[::-1], -1
            phase = np.concatenate([np.arange(-left, 0) / max(left, 1), np.arange(right) / right])
            window = 0.5 + 0.5 * np.cos(np.pi * phase)
            output[margin + at - left : margin + at + right] += grain * window
            position, previous = position + step, index
        return output[margin:-margin]

    def edited(self, edits: Sequence[Edit]) -> Pcm:
        if len(self._samples) < 2:
            return self._samples.astype(np.int16)
        source, target = self._pitches(edits)
        stretch, gain = np.ones(len(source)), np.ones(len(source))
        for edit in edits:
            span = self._span(edit)
            stretch[span], gain[span] = edit.stretch, 10 ** (edit.decibels / 20)
            if edit.evens_out and (part := self._voiced_part(edit)):
                lift = np.sqrt(self._level[part].max() / self._level[part])
                gain[part] *= np.minimum(lift, _MOST_EVENING_OUT)
        ends = np.cumsum(stretch)
        origin = np.searchsorted(ends, np.arange(int(ends[-1])), "right")
        output = self._overlap_add(origin, source, target)
        # Grains that lie closer or further apart than they did change the level too.
        restoring = np.clip(self._level[origin] / self._level_of(output), 0.5, 2)
        gain = gain[origin] * np.where(target[origin] > 0, restoring, 1)
        output *= _smoothed(gain, round(_LEVEL_SECONDS * self._rate))
        output *= min(1, 0.98 * FULL_SCALE / max(np.abs(output).max(initial=0), 1))
        return np.rint(output).astype(np.int16)
