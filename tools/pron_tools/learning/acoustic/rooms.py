"""Rooms, as impulse responses that leave the timing of the direct sound alone."""

from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

_DIRECT_SECONDS = 0.0025
_EARLY_SECONDS = 0.06  # until then, reflections come one by one
_LONGEST_SECONDS = 0.7


def simulated_room(random: Generator, rate: int) -> NDArray[np.float64]:
    seconds = random.uniform(0.2, 0.9)
    times = np.arange(int(0.7 * seconds * rate)) / rate
    density = np.minimum(1, (times / _EARLY_SECONDS) ** 2 + 0.01)
    noise = random.standard_normal(len(times)) * (random.random(len(times)) < density)
    noise /= np.sqrt(density)
    # Walls and air take the highs sooner than the lows.
    hertz = np.fft.rfftfreq(len(times), 1 / rate)
    damping = 1 + (hertz / random.uniform(1000, 4000)) ** 2
    lows = np.fft.irfft(np.fft.rfft(noise) / damping, len(times))
    response = lows * 1e-3 ** (times / seconds)
    response += (noise - lows) * 1e-3 ** (times / seconds / random.uniform(0.5, 1))
    response[: int(_DIRECT_SECONDS * rate)] = 0
    response[0] = 2 * np.abs(response).max()
    return response


def with_reverberation(response: NDArray[Any], rate: int, echo_db: float) -> NDArray[np.float32]:
    """From the direct sound on, with a power of 1, and an echo at that level beside it."""
    sizes = np.abs(response.astype(np.float64))
    first = np.argmax(sizes > 0.6 * sizes.max())
    response = response[first : first + int(_LONGEST_SECONDS * rate)].astype(np.float64)
    direct, echo = np.split(response, [int(_DIRECT_SECONDS * rate)])
    echo *= 10 ** (echo_db / 20) * np.linalg.norm(direct) / max(np.linalg.norm(echo), 1e-9)
    return (response / np.linalg.norm(response)).astype(np.float32)
