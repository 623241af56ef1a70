"""Waveforms for augmentation: sounds that are not speech, and channels that speech goes through."""

from typing import Any

import numpy as np
import soxr
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import signal

Wave = NDArray[Any]


def to_pcm(wave: Wave) -> NDArray[np.int16]:
    return np.clip(np.rint(wave), -32768, 32767).astype(np.int16)


def _coloured_noise(random: Generator, count: int, rate: int) -> Wave:
    hertz = np.fft.rfftfreq(count, 1 / rate) + 30
    slope = random.choice([0, 0.5, 1, random.uniform(-0.3, 1.3)])
    return np.fft.irfft(np.fft.rfft(random.standard_normal(count)) / hertz**slope, count)


def _gusts(random: Generator, count: int, rate: int) -> Wave:
    knots = random.normal(0, 0.7, 2 + int(count / rate * random.uniform(0.5, 4)))
    swell = np.interp(np.linspace(0, len(knots) - 1, count), np.arange(len(knots)), knots)
    return _coloured_noise(random, count, rate) * np.exp(swell)


def _harmonics(random: Generator, hertz: Wave, rate: int, count: int) -> Wave:
    phase, decay = 2 * np.pi * np.cumsum(hertz) / rate, random.uniform(0.5, 2)
    orders = np.arange(1, min(count, int(rate / 2 / hertz.max())) + 1, random.choice([1, 2]))
    return (np.sin(np.outer(phase, orders)) / orders**decay).sum(axis=1)


def _hum(random: Generator, count: int, rate: int) -> Wave:
    return _harmonics(random, np.full(count, random.choice([50, 60, 100, 120])), rate, 20)


def _tone(random: Generator, count: int, rate: int) -> Wave:
    start, end = np.exp(random.uniform(np.log(100), np.log(min(5000, 0.45 * rate)), 2))
    hertz = np.geomspace(start, end if random.random() < 0.25 else start, count)
    return _harmonics(random, hertz, rate, random.choice([1, 1, 3, 15]))


def _beeps(random: Generator, count: int, rate: int) -> Wave:
    wave, start = np.zeros(count), int(random.integers(count // 4))
    while start < count:
        length = min(int(rate * random.uniform(0.05, 0.8)), count - start)
        for _ in range(random.choice([1, 1, 2])):
            wave[start : start + length] += _tone(random, length, rate)
        start += length + int(rate * random.uniform(0, 0.5))
    return wave


def _melody(random: Generator, count: int, rate: int) -> Wave:
    wave, beat = np.zeros(count), int(rate * random.uniform(0.1, 0.5))
    key, fading = random.uniform(130, 700), random.uniform(0, 12)
    for start in range(0, count, beat):
        times = np.arange(min(2 * beat, count - start)) / rate
        for step in random.choice([0, 2, 4, 7, 9, 12], random.integers(1, 4)):
            note = _harmonics(random, np.full(len(times), key * 2 ** (step / 12)), rate, 4)
            wave[start : start + len(times)] += note * np.exp(-fading * times)
    return wave


def _clicks(random: Generator, count: int, rate: int) -> Wave:
    impulses = np.zeros(count)
    places = random.integers(count, size=random.integers(2, 12))
    impulses[places] = random.lognormal(0, 1, len(places))
    ring = _coloured_noise(random, rate // 8, rate)
    ring *= np.exp(-np.arange(len(ring)) / (rate * random.uniform(0.0003, 0.015)))
    return signal.fftconvolve(impulses, ring)[:count]


def steady_noise(random: Generator, count: int, rate: int) -> Wave:
    """What a room or a microphone adds, with a power of 1."""
    wave = random.choice(np.array([_coloured_noise] * 3 + [_gusts]))(random, count, rate)
    wave /= wave.std()
    if random.random() < 0.2:
        wave += _hum(random, count, rate) * random.uniform(0.5, 5)
    return wave / wave.std()


def non_speech(random: Generator, count: int, rate: int) -> Wave:
    """Any sound that must not be taken for speech, with a power of 1."""
    kinds = [steady_noise, _hum, _tone, _beeps, _beeps, _melody, _clicks]
    wave = kinds[random.integers(len(kinds))](random, count, rate)
    return wave / wave.std()


def _low_rate(random: Generator, wave: Wave, rate: int) -> Wave:
    low_rate = random.choice([8000, 8000, 8000, 11025])
    return soxr.resample(soxr.resample(wave, rate, low_rate), low_rate, rate)


def _telephone(random: Generator, wave: Wave, rate: int) -> Wave:
    band = [random.uniform(150, 350), random.uniform(3200, 3700)]
    narrow = signal.sosfilt(
        signal.butter(4, band, "bandpass", fs=8000, output="sos"), soxr.resample(wave, rate, 8000)
    )
    companded = np.rint(np.log1p(255 * np.abs(narrow) / 32768) / np.log(256) * 127) / 127
    return soxr.resample(np.sign(narrow) * (256**companded - 1) / 255 * 32768, 8000, rate)


def _overdriven(random: Generator, wave: Wave, rate: int) -> Wave:
    limit = np.abs(wave).max() * random.uniform(0.15, 0.6)
    return np.clip(wave, -limit, limit)


def through_line(random: Generator, pcm: NDArray[np.int16], rate: int) -> NDArray[np.int16]:
    """The recording, as long as before, at a low rate, by telephone or overdriven."""
    line = (_low_rate, _telephone, _overdriven)[random.choice(3, p=(0.65, 0.23, 0.12))]
    wave = line(random, pcm.astype(np.float32), rate)[: len(pcm)]
    return to_pcm(np.pad(wave, (0, len(pcm) - len(wave))))
