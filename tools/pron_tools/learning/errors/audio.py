"""Errors made in the audio. A changed text flatters a model that knows the words, and cannot show
what is not speech at all."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import parselmouth
from numpy.random import Generator
from numpy.typing import NDArray
from parselmouth.praat import call
from scipy import ndimage, signal

from pron_tools.learning.acoustic.sounds import to_pcm

Pcm = NDArray[np.int16]
Span = tuple[float, float]  # in seconds

# Each tone at the start, the middle and the end of its final, from the voice's foot to its top.
_CONTOURS = {
    1: [(0.9, 0.88, 0.85)],
    2: [(0.4, 0.45, 0.95), (0.35, 0.3, 0.8)],
    3: [(0.3, 0.05, 0.0), (0.3, 0.0, 0.4)],
    4: [(1.0, 0.7, 0.15), (0.95, 0.75, 0.45)],
    5: [(0.45, 0.35, 0.3)],
}
_FADE_SECONDS = 0.008


def _as_loud(wave: NDArray[Any], pcm: Pcm) -> Pcm:
    return to_pcm(wave * min(pcm.std() / (wave.std() + 1e-9), 3e4 / (np.abs(wave).max() + 1e-9)))


def _pitch(pcm: Pcm, rate: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """The times and the hertz of the voiced frames."""
    pitch = parselmouth.Sound(pcm / 32768, rate).to_pitch_ac(0.02, 70, pitch_ceiling=500)
    hertz = pitch.selected_array["frequency"]
    return pitch.xs()[hertz > 0], hertz[hertz > 0]


def hummed(random: Generator, pcm: Pcm, rate: int) -> Pcm:
    """The tune and the timing, through the nose or on one unchanging vowel."""
    times, hertz = _pitch(pcm, rate)
    now = np.arange(len(pcm)) / rate
    cycles = np.cumsum(np.interp(now, times, hertz) if len(hertz) else now * 0 + 150) / rate
    orders = np.arange(1, random.choice([3, 6, 12, 20]) + 1)
    wave = np.sin(2 * np.pi * np.outer(cycles, orders)) @ orders ** -random.uniform(0.8, 2.5)
    nasal = [(280, 100), (random.uniform(900, 1400), 400)]
    for centre, width in ([], nasal, nasal, [(550, 120), (1500, 200)])[random.integers(4)]:
        wave += random.uniform(1, 5) * signal.lfilter(
            *signal.iirpeak(centre, centre / width, rate), wave
        )
    window = int(rate * random.uniform(0.02, 0.12))
    envelope = np.sqrt(np.abs(ndimage.uniform_filter1d(pcm.astype(float) ** 2, window)))
    # Many a hum goes on at one level, with no dip between its syllables.
    wave *= np.minimum(envelope, envelope.max() * 10 ** random.uniform(-1.7, 0.2))
    return _as_loud(
        wave + random.normal(0, wave.std() * 10 ** random.uniform(-3, -2), len(pcm)), pcm
    )


def muffled(random: Generator, pcm: Pcm, rate: int) -> Pcm:
    """Without what tells one sound from another."""
    lowpass = signal.butter(random.integers(6, 11), random.uniform(280, 520), fs=rate, output="sos")
    return _as_loud(signal.sosfilt(lowpass, pcm), pcm)


def whispered(random: Generator, pcm: Pcm, rate: int) -> Pcm:
    """Noise, shaped by the spectrum with its harmonics smoothed away."""
    size = rate // 50
    hertz, _, spectra = signal.stft(pcm.astype(float), rate, nperseg=size)
    envelope = np.sqrt(ndimage.gaussian_filter1d(np.abs(spectra) ** 2, random.uniform(1.5, 3), 0))
    envelope *= (hertz / (hertz + random.uniform(1, 900)))[:, None]
    noise = signal.stft(random.standard_normal(len(pcm)), rate, nperseg=size)[2]
    return _as_loud(signal.istft(envelope * noise, rate, nperseg=size)[1][: len(pcm)], pcm)


def cut(pcm: Pcm, rate: int, span: Span) -> Pcm:
    """Without a click at either end."""
    piece = pcm[max(round(span[0] * rate), 0) : round(span[1] * rate)]
    edges = np.minimum(np.arange(len(piece)), np.arange(len(piece))[::-1])
    return to_pcm(piece * np.minimum(edges / (_FADE_SECONDS * rate), 1))


def spliced(pcm: Pcm, rate: int, swaps: Sequence[tuple[Span, Span]]) -> Pcm:
    """With the second span of each pair in the place of the first."""
    pieces, reached = [], 0.0
    for (start, end), other in sorted(swaps):
        pieces += [cut(pcm, rate, (reached, start)), cut(pcm, rate, other)]
        reached = end
    return np.concatenate([*pieces, cut(pcm, rate, (reached, len(pcm) / rate))])


class Toned(NamedTuple):
    final: Span
    tone: int


def read_haltingly(random: Generator, pcm: Pcm, rate: int, tones: Sequence[Toned] = ()) -> Pcm:
    """Slower and in a narrower range of pitch, as learners read, by Praat's overlap-add. Given
    `tones`, the pitch is drawn afresh with those."""
    hertz = _pitch(pcm, rate)[1]
    if not len(hertz):
        return pcm
    median = float(np.median(hertz))
    manipulation = call(parselmouth.Sound(pcm / 32768, rate), "To Manipulation", 0.02, 70, 500)
    pitch = call(manipulation, "Extract pitch tier")
    call(pitch, "Formula", f"{median} * (self / {median}) ^ {random.uniform(0.35, 0.8)}")
    if tones:
        call(pitch, "Remove points between", 0, len(pcm) / rate)
    octaves = random.uniform(3, 10) / 12
    for (start, end), tone in tones:
        heights = (
            random.choice(_CONTOURS[tone]) + random.normal(0, 0.12) + random.normal(0, 0.07, 3)
        )
        for part, height in zip((0.1, random.uniform(0.35, 0.6), 0.9), heights, strict=True):
            time = start + part * (end - start)
            call(pitch, "Add point", time, median * 2 ** ((height - 0.55) * octaves))
    duration = call(manipulation, "Extract duration tier")
    call(duration, "Add point", 0, random.uniform(1, 1.8))
    call([pitch, manipulation], "Replace pitch tier")
    call([duration, manipulation], "Replace duration tier")
    parselmouth.praat.run("random_initializeWithSeedUnsafelyButPredictably(0)")
    return to_pcm(call(manipulation, "Get resynthesis (overlap-add)").values[0] * 32768)
