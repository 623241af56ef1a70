"""Augmentation on the waveform: speech in a room, among noises and other people's talk."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import soxr
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import signal

from pron_tools.learning.acoustic import sounds
from pron_tools.learning.acoustic.rooms import simulated_room, with_reverberation

Wave = NDArray[np.float32]
Pcm = NDArray[np.int16]
_BANK_SECONDS = 4
_LONGEST_WAIT_SECONDS = 1.5
_NEAR_ECHO_DB, _FAR_ECHO_DB = (-16, 1), (-6, 8)


class Surroundings(NamedTuple):
    """Recorded ones, which take turns with the simulated."""

    rooms: Sequence[Pcm] = ()  # impulse responses
    noises: Sequence[Pcm] = ()


_SIMULATED_ONLY = Surroundings()


class Scene(NamedTuple):
    pcm: NDArray[np.int16]
    has_talker: bool  # one, who can be told from the speaker only beside the speaker's own voice


def _unit(wave: sounds.Wave) -> Wave:
    return (wave / max(wave.std(), 1e-6)).astype(np.float32)


def _in_room(wave: Wave, response: Wave) -> Wave:
    return np.asarray(signal.fftconvolve(wave, response)[: len(wave)], np.float32)


class Scenes:
    def __init__(
        self,
        talk: Sequence[Pcm],
        rate: int,
        seed: int,
        variety: int = 120,
        recorded: Surroundings = _SIMULATED_ONLY,
    ) -> None:
        """The other people say `talk`, if there is any. `variety` sets the number of rooms and
        noises."""
        random, count = np.random.default_rng(seed), _BANK_SECONDS * rate
        self._rate = rate

        def room(echo_db: tuple[float, float]) -> Wave:
            is_real = recorded.rooms and random.random() < 0.6
            shape = self._pick(random, recorded.rooms) if is_real else simulated_room(random, rate)
            return with_reverberation(shape, rate, random.uniform(*echo_db))

        def noise() -> Wave:
            if recorded.noises and random.random() < 0.35:
                return _unit(self._from(random, recorded.noises, count))
            return _unit(sounds.steady_noise(random, count, rate))

        self._rooms = [room(_NEAR_ECHO_DB) for _ in range(2 * variety)]
        self._noises = [noise() for _ in range(variety)]
        self._others = [_unit(sounds.non_speech(random, count, rate)) for _ in range(2 * variety)]
        self._talkers = []
        for _ in range(3 * variety if talk else 0):
            wave = np.resize(self._pick(random, talk), count).astype(np.float32)
            is_far = random.random() < 0.5
            self._talkers.append(_unit(_in_room(wave, room(_FAR_ECHO_DB)) if is_far else wave))
        self._crowds = [
            _unit(np.sum([self._from(random, self._talkers, count) for _ in range(size)], axis=0))
            for size in random.integers(5, 10, variety if talk else 0)
        ]

    @staticmethod
    def _pick(random: Generator, bank: Sequence[sounds.Wave]) -> sounds.Wave:
        return bank[int(random.integers(len(bank)))]

    def _from(self, random: Generator, bank: Sequence[sounds.Wave], count: int) -> sounds.Wave:
        wave = self._pick(random, bank)
        start = random.integers(len(wave))
        rest = wave[start : start + count]
        return np.concatenate([rest, np.resize(wave, count - len(rest))])

    def _recorded(self, random: Generator, wave: Wave) -> NDArray[np.int16]:
        gain = 10 ** (random.triangular(-36, 0, 10) / 20)
        pcm = sounds.to_pcm(wave * min(gain, 32767 / max(1, float(np.abs(wave).max()))))
        return sounds.through_line(random, pcm, self._rate) if random.random() < 0.12 else pcm

    def _add_signal(self, random: Generator, pause: Wave, level: float) -> None:
        """A device's beep or a click, which may be far louder than the speaker."""
        if len(pause) >= self._rate // 10:
            count = int(random.integers(len(pause) // 2, len(pause)))
            gain = level * 10 ** (random.uniform(-6, 20) / 20)
            pause[:count] += self._from(random, self._others, count) * np.float32(gain)

    def around(
        self, random: Generator, speech: Wave, padding: tuple[int, int], bustle: float = 1
    ) -> Scene:
        """With `padding` samples before and after the speech. `bustle` multiplies the chance of
        other people's talk."""
        wave, level = np.zeros(len(speech) + sum(padding), np.float32), float(speech.std())
        wave[padding[0] : padding[0] + len(speech)] = speech

        def add(chance: float, bank: Sequence[Wave], least_db: float, most_db: float) -> bool:
            if is_added := random.random() < chance and len(bank) > 0:
                gain = level * 10 ** (-random.uniform(least_db, most_db) / 20)
                wave[:] += self._from(random, bank, len(wave)) * np.float32(gain)
            return is_added

        if random.random() < 0.15:
            self._add_signal(random, wave[: padding[0]], level)
        if random.random() < 0.25:
            wave[:] = _in_room(wave, self._pick(random, self._rooms))
        add(0.65 * any(padding), self._noises, 30, 65)
        add(0.3, self._noises, 8, 35)
        add(0.04, self._others, 12, 35)
        add(0.14 * bustle, self._crowds, 11, 28)
        has_talker = add(0.14 * bustle, self._talkers, 15, 28)
        return Scene(self._recorded(random, wave), has_talker)

    def rerecorded(self, random: Generator, pcm: Pcm) -> Pcm:
        """The same reading, a little faster or slower, and perhaps after a wait."""
        rate = self._rate
        wave = soxr.resample(pcm.astype(np.float32), rate * random.uniform(0.92, 1.08), rate, "LQ")
        waits = random.uniform(0, _LONGEST_WAIT_SECONDS * rate, 2) * (random.random(2) < 0.4)
        return self.around(random, wave, (int(waits[0]), int(waits[1])), bustle=1.3).pcm

    def without_speaker(self, random: Generator, count: int) -> NDArray[np.int16]:
        """A murmuring crowd, or a noise that must not be taken for speech."""
        bank = self._crowds if random.random() < 0.4 and self._crowds else self._others
        wave = self._from(random, bank, count) * np.float32(10 ** random.uniform(1.5, 3.7))
        return self.around(random, wave, (int(random.choice([0, 0, count // 4])), 0)).pcm[:count]
