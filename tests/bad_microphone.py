"""A constructed microphone, unlike any that the networks meet in training."""

import numpy as np
from scipy import signal

RATE = 16000
BAND_HZ, RINGING_HZ, HISS_DOWN_DB = (600, 3000), (950, 2100), 25


def through_bad_microphone(pcm, random):
    """A narrow band, a housing that rings at two pitches, an amplifier that bends, and hiss."""
    wave = signal.sosfilt(signal.butter(3, BAND_HZ, "bandpass", fs=RATE, output="sos"), pcm)
    for hertz in RINGING_HZ:
        wave = wave + 5 * signal.lfilter(*signal.iirpeak(hertz, 12, RATE), wave)
    wave = np.tanh(wave / (4 * wave.std()))
    wave += random.normal(0, wave.std() * 10 ** (-HISS_DOWN_DB / 20), len(wave))
    return (12000 * wave).astype(np.int16)
