"""The pitch tracker in floats. csrc/frontend has the reason for each step."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.signal import lfilter

from pron_tools.pack.features import FeatureSettings
from pron_tools.reference.features import DELAY_FRAMES, DIGITAL_SILENCE_DB, Floats, decibels

_SPAN, _COMPARED, _RINGING_LAG, _CANDIDATES = 176, 80, 20, 5
_MAINS_OCTAVES = np.log2([60, 100, 120, 150, 180, 200, 240, 250, 300])

# In units of correlation; those about pitch are for an octave.
_WEAKEST, _CLEAR, _FORMANT = 0.146, 0.806, 0.903
_VOICING_THRESHOLD, _VOICING_CHANGE, _QUIET_PER_DB = 0.464, 0.293, 0.0244
_HIGHER_BONUS, _LOWER_COST, _JUMP_COST, _UNUSUAL_COST = 0.061, 0.049, 1.465, 0.146
_FREE_GLIDE_OCTAVES = 0.065


class _Period(NamedTuple):
    octaves: float  # above 1 Hz
    strength: float


class _Frame(NamedTuple):
    periods: Sequence[_Period]
    level_db: float


def _low_band(pcm: NDArray[np.int16], rate: int, decimation: int) -> Floats:
    """Decimated and rid of hum, with a span of silence before it and two after."""
    times = (np.arange(8 * decimation) + 0.5) / decimation - 4
    taps = np.sinc(0.4 * times) * (0.54 + 0.46 * np.cos(np.pi * times / 4))
    padded = np.pad(pcm, (_SPAN * decimation + 7 * decimation // 2, 2 * _SPAN * decimation))
    low = np.convolve(padded, taps / taps.sum(), "valid")[::decimation]
    turn = 2 * np.pi * 55 * decimation / rate
    notch = [1, turn**2 - 2, 1], [1, turn**2 + 1.5 * turn - 2, 1 - 1.5 * turn]
    return np.asarray(lfilter(*notch, lfilter([1, -1], [1, -7 / 8], low)))


def _residual(span: Floats) -> Floats:
    power, first, second = (span[lag:] @ span[: _SPAN - lag] for lag in range(3))
    power = 1.625 * power + 1e-9
    predictor = np.linalg.solve([[power, first], [first, power]], [first, second])
    return np.convolve(span, [1, *-predictor])[:_SPAN]


def _analyse(span: Floats, rate: float) -> _Frame:
    residual, middle = _residual(span), (_SPAN - _COMPARED) // 2
    shortest, longest = int(rate + 150) // 600, int(rate) // 60 + 1
    stretches = np.lib.stride_tricks.sliding_window_view(residual, _COMPARED)
    lags = np.arange(longest + 2)
    early, late = stretches[middle - lags // 2], stretches[middle - lags // 2 + lags]
    sums = (early * late).sum(axis=1)
    scales = np.sqrt((early**2).sum(axis=1) * (late**2).sum(axis=1)) + 1e-9

    def peak(lag: int) -> tuple[float, float]:
        before, top, after = sums[lag - 1 : lag + 2] / scales[lag]
        slope = after - before
        offset = slope / 2 / max(2 * top - before - after, abs(slope), 1e-9)
        return lag + offset, min(top + slope * offset / 4, 1)

    periods = []
    for lag in range(shortest, longest + 1):
        if sums[lag] > max(sums[lag - 1], 0) and sums[lag] >= sums[lag + 1]:
            period, strength = peak(lag)
            if lag < _RINGING_LAG:
                _, lasting = peak(round((_RINGING_LAG // period + 1) * period))
                strength -= max(strength - lasting, 0) / 2
            if strength >= _WEAKEST:
                periods.append(_Period(math.log2(min(max(rate / period, 60), 600)), strength))
    periods.sort(key=lambda one: -one.strength - _HIGHER_BONUS * one.octaves)
    level_db = decibels(np.asarray(np.mean(span[middle : middle + _COMPARED] ** 2)))
    return _Frame(periods[:_CANDIDATES], float(level_db))


def _quietest_levels(frames: Sequence[_Frame]) -> Floats:
    levels = np.array([frame.level_db for frame in frames])
    counts = (levels > DIGITAL_SILENCE_DB) & (np.arange(len(levels)) > 1)
    return np.minimum.accumulate(np.where(counts, levels, 0))


def _background_levels(frames: Sequence[_Frame]) -> Iterator[float]:
    """After each frame, the level up to which sound is taken for hum or background."""
    steady, steady_count, background = 0.0, 0, DIGITAL_SILENCE_DB
    for (periods, level), quietest in zip(frames, _quietest_levels(frames), strict=True):
        if quietest < background - 15:
            background = DIGITAL_SILENCE_DB
        if abs(level - steady) > 3:
            steady, steady_count = level, 0
        if level <= min(-33, quietest + 6):
            is_clear = bool(periods) and periods[0].strength >= _CLEAR
            if not is_clear or np.abs(_MAINS_OCTAVES - periods[0].octaves).min() < 1 / 48:
                steady_count += 1
            if steady_count == 12:
                background = max(background, steady + 3)
        yield background


def _transitions(before: _Frame, after: _Frame) -> Floats:
    """From each state to each. A frame's last state is "unvoiced"."""
    costs = np.full((len(before.periods) + 1, len(after.periods) + 1), _VOICING_CHANGE)
    steps = np.subtract.outer(
        *([one.octaves for one in frame.periods] for frame in (before, after))
    )
    costs[:-1, :-1] = np.maximum(np.abs(steps) - _FREE_GLIDE_OCTAVES, 0) * _JUMP_COST
    costs[-1, -1] = 0
    return costs


def _median(around: Sequence[float]) -> float:
    if not all(around[1:4]):
        return around[2] if around[1] or around[3] else 0
    return float(np.median(around if all(around) else around[1:4]))


class _Contour:
    def __init__(self, frames: Sequence[_Frame]) -> None:
        self._frames = frames
        self._backgrounds = list(_background_levels(frames))
        levels = np.array([frame.level_db for frame in frames])
        earlier = np.pad(levels, (6, 0), constant_values=-110)[:-6]
        self._loudest = np.maximum.accumulate(np.minimum(levels, earlier + 10))
        self._quietest = _quietest_levels(frames)
        self._costs: Floats = np.zeros(1)
        self._previous_states: list[NDArray[np.intp]] = []
        self._usual, self._usual_weight = 0.0, 0
        self._decided = [0.0, 0.0]

    def _own_costs(self, index: int) -> list[float]:
        periods, level_db = self._frames[index]
        guess = min(-35, self._quietest[index] + 32)
        quiet = max(max(self._loudest[index], guess) - 20 - level_db, 0) * _QUIET_PER_DB
        unusual = _UNUSUAL_COST * min(self._usual_weight / 20, 1)
        return [
            (_VOICING_THRESHOLD - strength + quiet)
            + (periods[0].octaves - octaves) * _LOWER_COST
            + max(abs(octaves - self._usual) - 0.5, 0) * unusual
            for octaves, strength in periods
        ] + [0]

    def search_to(self, last: int) -> None:
        for index in range(len(self._previous_states), last + 1):
            totals = np.zeros((1, len(self._frames[index].periods) + 1))
            if index:
                totals = self._costs[:, None] + _transitions(*self._frames[index - 1 : index + 1])
            self._previous_states.append(totals.argmin(axis=0))
            self._costs = totals.min(axis=0) + self._own_costs(index)

    def _voiced(self, index: int, state: int) -> _Period:
        periods, level_db = self._frames[index]
        last = len(self._previous_states) - 1
        if state < len(periods) and level_db > max(
            self._backgrounds[last], self._loudest[last] - 40
        ):
            octaves, strength = periods[state]
            if self._usual_weight < 4 or strength >= _FORMANT or octaves <= self._usual + 4 / 3:
                return periods[state]
        return _Period(0, 0)

    def decide(self, index: int) -> float:
        state, path = int(self._costs.argmin()), [_Period(0, 0)] * 2
        for at in range(len(self._previous_states) - 1, index - 1, -1):
            path.insert(0, self._voiced(at, state))
            state = int(self._previous_states[at][state])
        octaves = _median(self._decided[-2:] + [period.octaves for period in path[:3]])
        self._decided.append(path[0].octaves)
        if octaves and path[0].strength > _CLEAR:
            self._usual_weight = min(self._usual_weight + 1, 200)
            self._usual += (octaves - self._usual) / self._usual_weight
        return 2**octaves if octaves else 0


def pitch_hz(pcm: NDArray[np.int16], settings: FeatureSettings) -> Floats:
    """0 where unvoiced."""
    rate, step, count = settings.sample_rate, settings.frame_samples, settings.frame_count(len(pcm))
    decimation = (rate + 2000) // 4000
    low = _low_band(pcm, rate, decimation)
    centres = np.arange(count) * step + settings.window_samples // 2
    starts = -(-centres // decimation) + _SPAN // 2
    contour = _Contour(
        [_analyse(low[start : start + _SPAN], rate / decimation) for start in starts]
    )
    # A span reaches further than a window does, so the search runs a frame or so behind.
    behind = math.ceil(((_SPAN + 7) * decimation - settings.window_samples) / 2 / step)
    track = np.zeros(count)
    for index in range(count):
        contour.search_to(min(index + DELAY_FRAMES - behind, count - 1))
        track[index] = contour.decide(index)
    return track
