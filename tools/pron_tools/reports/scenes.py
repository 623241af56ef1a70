"""Recordings put into constructed scenes: other talkers, noises, rooms and a device's sounds.

None of it is shared with the training augmentation, so that a pack is tested on what it has not
met.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import cast

import av
import av.filter
import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import linalg, signal

from pron_embedded import PronError, internal

Wave = NDArray[np.float64]

MARGIN_SECONDS = 1.5  # of the background alone, at each end
_ACTIVE_RANGE_DB = 25
_DIRECT_SECONDS = 0.0025
_AUDIO_SUFFIXES = (".wav", ".flac", ".ogg", ".opus")


def read_sounds(folder: Path, rate: int) -> list[Wave]:
    paths = sorted(path for path in folder.glob("*") if path.suffix.lower() in _AUDIO_SUFFIXES)
    if not paths:
        raise PronError(f"there is no {', '.join(_AUDIO_SUFFIXES)} file in {folder}")
    sounds = [internal.load_audio(path, rate) / 32768 for path in paths]
    for path, sound in zip(paths, sounds, strict=True):
        if not sound.any():
            raise PronError(f"{path} is silent")
    return sounds


def _active(wave: Wave, rate: int) -> tuple[Wave, NDArray[np.bool_]]:
    """The wave in rows of 20 ms, and which of them are not pauses."""
    size = rate // 50
    rows = np.pad(wave, (0, -len(wave) % size)).reshape(-1, size)
    powers = rows.var(axis=1)
    return rows, powers >= powers.max() * 10 ** (-_ACTIVE_RANGE_DB / 10)


def level(wave: Wave, rate: int) -> float:
    """The RMS without the pauses."""
    rows, is_active = _active(wave, rate)
    return max(float(rows[is_active].std()), 1e-9)


def loudest(wave: Wave, rate: int) -> float:
    """The RMS of the loudest 20 ms."""
    return float(_active(wave, rate)[0].std(axis=1).max())


def trimmed(wave: Wave, rate: int) -> Wave:
    rows, is_active = _active(wave, rate)
    places = np.flatnonzero(is_active)
    return rows[max(places[0] - 3, 0) : places[-1] + 4].ravel()


def stream(random: Generator, sounds: Sequence[Wave], size: int, rate: int) -> Wave:
    """Some of the sounds, one after another at a level of 1."""
    parts: list[Wave] = []
    while sum(map(len, parts)) < size + rate:
        sound = trimmed(sounds[int(random.integers(len(sounds)))], rate)
        parts.append(sound / level(sound, rate))
    return np.concatenate(parts)[random.integers(rate) :][:size]


def babble(random: Generator, voices: Sequence[Wave], count: int, size: int, rate: int) -> Wave:
    return np.sum([stream(random, voices, size, rate) for _ in range(count)], axis=0)


def with_margins(wave: Wave, rate: int) -> Wave:
    return np.pad(wave, round(MARGIN_SECONDS * rate))


def over(wave: Wave, background: Wave, down_db: float, rate: int) -> Wave:
    gain = level(wave, rate) / level(background, rate) * 10 ** (-down_db / 20)
    return np.asarray(wave + gain * background)


def diffuse_room(random: Generator, rate: int) -> Wave:
    """Polack's model: noise that falls by 60 dB in 0.3 to 0.8 s, and faster above 2 kHz."""
    seconds = random.uniform(0.3, 0.8)
    times = np.arange(round(seconds * rate)) / rate
    noise = random.standard_normal(len(times))
    low = signal.sosfilt(signal.butter(2, min(2000, rate / 4), fs=rate, output="sos"), noise)
    decay = 10 ** (-3 * times / seconds)
    response = (low * decay + (noise - low) * decay**1.5) * (times > 0.005)
    response[0] = 2 * np.abs(response).max()
    return np.asarray(response)


def in_room(wave: Wave, response: Wave, echo_down_db: float, rate: int) -> Wave:
    """The direct sound, and what follows the response's peak at that much less energy."""
    direct = round(_DIRECT_SECONDS * rate)
    echo = response[np.abs(response).argmax() :].copy()
    echo[:direct] = 0
    wet = signal.fftconvolve(wave, echo)[: len(wave)]
    gain = np.sqrt(np.sum(wave**2) / max(np.sum(wet**2), 1e-18)) * 10 ** (-echo_down_db / 20)
    return np.asarray(wave + gain * wet)


def whispered(random: Generator, wave: Wave, rate: int) -> Wave:
    """Noise through each frame's linear predictor, with little left under 400 Hz."""
    size, order = rate // 40 * 2, rate // 1000 + 2
    window, result = signal.get_window("hann", size), np.zeros(len(wave))
    bright = signal.lfilter([1, -0.9], 1, wave)
    for start in range(0, len(wave) - size, size // 4):
        frame = bright[start : start + size] * window
        lags = signal.correlate(frame, frame)[size - 1 : size + order]
        lags = lags * np.exp(-0.5 * (2 * np.pi * 60 * np.arange(order + 1) / rate) ** 2)
        if lags[0] > 0:
            lags[0] *= 1.0001
            predictor = linalg.solve_toeplitz(lags[:-1], lags[1:])
            breath = signal.lfilter([1], [1, *-predictor], random.standard_normal(size))
            result[start : start + size] += breath * window * frame.std() / breath.std()
    return np.asarray(signal.sosfilt(signal.butter(2, 400, "high", fs=rate, output="sos"), result))


def slowed(wave: Wave, speed: float, rate: int) -> Wave:
    """At the same pitch, by FFmpeg's overlap-add."""
    graph = av.filter.Graph()
    source = graph.add_abuffer(sample_rate=rate, format="dbl", layout="mono")
    graph.link_nodes(source, graph.add("atempo", str(speed)), graph.add("abuffersink")).configure()
    frame = av.AudioFrame.from_ndarray(np.pad(wave, (0, rate // 10))[None], "dbl", "mono")
    frame.sample_rate = rate
    graph.push(frame)
    graph.push(None)
    parts = []
    with suppress(av.EOFError):
        while True:
            parts.append(cast(av.AudioFrame, graph.pull()).to_ndarray()[0])
    return np.concatenate(parts)


def _faded(wave: Wave, seconds: float, rate: int) -> Wave:
    share = min(2 * seconds * rate / max(len(wave), 1), 1)
    return np.asarray(wave * signal.windows.tukey(len(wave), share))


def joined(parts: Sequence[Wave], gap_seconds: float, rate: int) -> Wave:
    gap = round(gap_seconds * rate)
    return np.concatenate([np.pad(_faded(part, 0.005, rate), (gap, 0)) for part in parts])[gap:]


def _note(hertz: float, seconds: float, partials: Iterable[float], rate: int) -> Wave:
    phases = 2 * np.pi * hertz * np.arange(round(seconds * rate)) / rate
    audible = [(n, size) for n, size in enumerate(partials, 1) if n * hertz < rate / 2]
    return np.sum([size * np.sin(n * phases) for n, size in audible], axis=0)


def beep(random: Generator, rate: int) -> Wave:
    """0.2 s of a sine or a square wave, from 300 to 3,000 Hz."""
    partials = [1] if random.random() < 0.6 else [n % 2 / n for n in range(1, 12)]
    return _faded(_note(300 * 10 ** random.random(), 0.2, partials, rate), 0.005, rate)


def click(random: Generator, rate: int) -> Wave:
    """Noise that dies away by 60 dB in 20 to 150 ms."""
    size = round(random.uniform(0.02, 0.15) * rate)
    noise = signal.lfilter([1], [1, -random.uniform(0, 0.98)], random.standard_normal(size))
    return np.asarray(noise * np.logspace(0, -3, size))


def jingle(random: Generator, rate: int) -> Wave:
    """Two to four struck notes, each ringing on under the next."""
    lowest, apart = random.uniform(260, 800), round(random.uniform(0.12, 0.25) * rate)
    partials, count = random.uniform(0.2, 0.7) ** np.arange(5), int(random.integers(2, 5))
    notes = []
    for index in range(count):
        note = _note(lowest * 2 ** (random.choice([0, 4, 7, 12]) / 12), 0.6, partials, rate)
        note = _faded(note * np.logspace(0, -2.5, len(note)), 0.003, rate)
        notes.append(np.pad(note, (index * apart, (count - 1 - index) * apart)))
    return np.sum(notes, axis=0)


def hum(random: Generator, rate: int) -> Wave:
    """An "mm" of 0.3 to 0.6 s: a sinking, wavering pitch, with little above the nasal resonance."""
    size = round(random.uniform(0.3, 0.6) * rate)
    waver, swell = signal.resample(random.standard_normal((2, size * 40 // rate)), size, axis=1)
    hertz = random.uniform(100, 240) * (np.linspace(1.05, 0.95, size) + 0.004 * waver)
    pulses = signal.sawtooth(2 * np.pi * np.cumsum(hertz) / rate)
    wave = signal.sosfilt(signal.butter(2, random.uniform(250, 400), fs=rate, output="sos"), pulses)
    return _faded(wave * (1 + 0.03 * swell), 0.06, rate)


def recorded(random: Generator, wave: Wave) -> NDArray[np.int16]:
    """As a converter gives it: dithered, and turned down if it would clip."""
    gain = 32768 * min(1, 0.98 / max(np.abs(wave).max(), 1e-9))
    return np.round(gain * wave + random.standard_normal(len(wave))).astype(np.int16)
