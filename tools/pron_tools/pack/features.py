"""The front end's settings, and the tables that the core computes features with (FEAT)."""

import dataclasses
import json
import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pron_embedded import PronError
from pron_tools.pack.container import Sections, array, padded, words
from pron_tools.pack.plp import MAX_ORDER, Plp

FEATURE_SCALE = 128  # features are int16 in Q7
MAX_FEATURES = 64
CEPSTRA = 13
PITCH_CUES = 5

# The mean of read speech at an ordinary level: Hz, and the log power of one bin of a
# 400-sample Hamming window at 16 kHz, before pre-emphasis.
_SPEECH_SPECTRUM = (
    (0, 100, 200, 500, 1000, 2000, 3000, 4000, 6000, 8000),
    (16.0, 18.0, 19.4, 18.1, 15.6, 14.0, 13.7, 12.7, 11.7, 9.8),
)


@dataclass(frozen=True)
class FeatureSettings:
    """HTK's conventions. A frame is the bands (or cepstra 1 to n, then c0), then the energy, then
    the deltas and accelerations of those. Comments give the names in an HCopy configuration."""

    kind: Literal["log_mel", "mfcc", "plp"] = "log_mel"  # FBANK, MFCC, PLP
    sample_rate: int = 16000
    frame_ms: float = 10.0  # TARGETRATE
    window_ms: float = 25.0  # WINDOWSIZE
    hamming: bool = True  # USEHAMMING
    zero_mean_source: bool = True  # ZMEANSOURCE
    preemphasis: float = 0.97  # PREEMCOEF
    band_count: int = 40  # NUMCHANS
    low_hz: float = 60.0  # LOFREQ
    high_hz: float | None = None  # HIFREQ; None for half the sample rate
    power: bool = True  # USEPOWER
    warp: float = 1.0  # above 1, the features of a voice with higher formants
    cepstrum_count: int = 12  # NUMCEPS
    lifter: int = 22  # CEPLIFTER
    c0: bool = False  # _0
    energy: bool = False  # _E
    raw_energy: bool = True  # RAWENERGY
    normalise_energy: bool = False  # ENORMALISE, by the peak so far
    energy_scale: float = 0.1  # ESCALE
    silence_floor_db: float = 50.0  # SILFLOOR
    peak_prior_db: float = -30.0  # where the running peak starts, in dB of full scale
    delta_window: int = 0  # DELTAWINDOW with _D
    acceleration_window: int = 0  # ACCWINDOW with _A
    running_mean: bool = False  # _Z, by the mean of the speech so far
    mean_prior: tuple[float, ...] = ()  # where that starts; empty for that of typical speech
    mean_prior_frames: int = 100  # how many frames the prior counts for
    pitch_cues: bool = False  # after the features, for a network that hears tones
    # For PLP alone. No recipe uses them, so they stay out of the keys of cached steps.
    plp_order: int = field(default=12, repr=False)  # LPCORDER
    plp_compression: float = field(default=0.33, repr=False)  # COMPRESSFACT

    def __post_init__(self) -> None:
        object.__setattr__(self, "mean_prior", tuple(map(float, self.mean_prior)))

    @property
    def frame_samples(self) -> int:
        return self._samples(self.frame_ms)

    @property
    def window_samples(self) -> int:
        return self._samples(self.window_ms)

    @property
    def fft_size(self) -> int:
        return 1 << (self.window_samples - 1).bit_length()

    @property
    def top_hz(self) -> float:
        return self.sample_rate / 2 if self.high_hz is None else self.high_hz

    @property
    def spectral_count(self) -> int:
        """Bands or cepstra: the features that have a running mean."""
        return self.band_count if self.kind == "log_mel" else self.cepstrum_count + self.c0

    @property
    def feature_count(self) -> int:
        """What the acoustic model reads."""
        orders = 1 + (self.delta_window > 0) + (self.acceleration_window > 0)
        return (self.spectral_count + self.energy) * orders + PITCH_CUES * self.pitch_cues

    def frame_count(self, sample_count: int) -> int:
        return max(0, (sample_count - self.window_samples) // self.frame_samples + 1)

    def at_rate(self, sample_rate: int) -> "FeatureSettings":
        """The same features for another rate, with the top band under its Nyquist frequency."""
        high_hz = min(self.top_hz, 0.475 * sample_rate)
        return dataclasses.replace(self, sample_rate=sample_rate, high_hz=high_hz)

    def _samples(self, milliseconds: float) -> int:
        return math.floor(milliseconds * self.sample_rate / 1000 + 1e-6)


LOG_MEL = FeatureSettings(high_hz=7600.0)
MFCC = FeatureSettings(
    kind="mfcc",
    band_count=26,
    high_hz=7600.0,
    energy=True,
    normalise_energy=True,
    delta_window=2,
    acceleration_window=2,
    running_mean=True,
)


def _check(settings: FeatureSettings) -> None:
    def within(name: str, value: float, low: float, high: float) -> None:
        if not low <= value <= high:
            raise PronError(f"{name} is {value:g}; the front end takes {low:g} to {high:g}")

    if settings.kind not in ("log_mel", "mfcc", "plp"):
        raise PronError(f"features are log_mel, mfcc or plp, not {settings.kind}")
    rate = settings.sample_rate
    within("the sample rate", rate, 8000, 48000)
    within("the frame step in ms", settings.frame_ms, 4, 50)
    within("the window in ms", settings.window_ms, settings.frame_ms, 100)
    within("the window in samples", settings.window_samples, 65, min(2048, rate // 10))
    within("the pre-emphasis", settings.preemphasis, 0, 1)
    within("the number of bands", settings.band_count, 1, 128)
    within("the upper cut-off", settings.top_hz, 1, rate)
    within("the lower cut-off", settings.low_hz, 0, min(settings.top_hz, rate / 2) - 1)
    within("the frequency warp", settings.warp, 0.5, 2)
    within("the number of cepstra", settings.cepstrum_count, 1, MAX_FEATURES)
    within("the lifter", settings.lifter, 0, 1000)
    within("the energy scale", settings.energy_scale, 0, 7)
    within("the silence floor", settings.silence_floor_db, 0, 1000)
    within("the prior peak", settings.peak_prior_db, -90, 0)
    within("the delta window", settings.delta_window, 0, 4)
    within(
        "the acceleration window", settings.acceleration_window, 0, 4 * bool(settings.delta_window)
    )
    within("the weight of the prior mean", settings.mean_prior_frames, 1, 32767)
    within("the number of features", settings.feature_count, 1, MAX_FEATURES)
    if settings.kind == "plp":
        within("the order of PLP", settings.plp_order, 1, min(MAX_ORDER, settings.band_count))
        within("the number of cepstra", settings.cepstrum_count, 1, settings.plp_order)
        within("the compression of PLP", settings.plp_compression, 0.01, 1)
    if len(settings.mean_prior) not in (0, settings.spectral_count):
        raise PronError(f"the prior mean needs {settings.spectral_count} values")


def _mel(hz: ArrayLike) -> NDArray[np.float64]:
    return 1127 * np.log1p(np.asarray(hz, np.float64) / 700)


def band_centres_hz(settings: FeatureSettings) -> NDArray[np.float64]:
    mels = np.linspace(_mel(settings.low_hz), _mel(settings.top_hz), settings.band_count + 2)
    return np.asarray(700 * np.expm1(mels[1:-1] / 1127))


def warped_hz(settings: FeatureSettings) -> NDArray[np.float64]:
    """The frequency that each bin counts as. The warp bends near the top, to keep that in place."""
    nyquist = settings.sample_rate / 2
    knee = 0.85 * nyquist / max(settings.warp, 1)
    hz = np.arange(settings.fft_size // 2) * settings.sample_rate / settings.fft_size
    return np.interp(hz, (0, knee, nyquist), (0, knee * settings.warp, nyquist))


def _slopes(settings: FeatureSettings) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """The first bin of each slope between two centres, and each bin's weight in the lower band."""
    hz = warped_hz(settings)
    centres = np.linspace(_mel(settings.low_hz), _mel(settings.top_hz), settings.band_count + 2)
    # HTK leaves out the bin nearest to each cut-off.
    half_bin = settings.sample_rate / settings.fft_size / 2
    first, end = np.searchsorted(
        hz, (settings.low_hz + half_bin, settings.top_hz - half_bin), "right"
    )
    starts = np.clip(np.searchsorted(_mel(hz), centres, "right"), first, max(first, end))
    position = (_mel(hz) - centres[0]) / (centres[1] - centres[0])
    slope = np.searchsorted(starts, np.arange(len(hz)), "right")
    return starts, np.clip(slope - position, 0, 1)


def _lifter_gains(orders: NDArray[np.int64], lifter: int) -> NDArray[np.float64]:
    return np.asarray(1 + lifter / 2 * np.sin(np.pi * orders / (lifter or 1)))


def _plp(settings: FeatureSettings) -> Plp:
    gains = _lifter_gains(np.arange(1, settings.cepstrum_count + 1), settings.lifter)
    return Plp(band_centres_hz(settings), settings.plp_order, settings.plp_compression, gains)


def _cosines(settings: FeatureSettings) -> NDArray[np.float64]:
    """The liftered DCT. For log-mel bands it serves the measures that want cepstra."""
    count, c0 = (settings.cepstrum_count, settings.c0) if settings.kind == "mfcc" else (12, True)
    orders = np.array([*range(1, count + 1), *[0] * c0])[:, None]
    bands, gains = settings.band_count, _lifter_gains(orders, settings.lifter)
    return np.asarray(
        gains * np.cos(np.pi * orders * (np.arange(bands) + 0.5) / bands)
    ) * math.sqrt(2 / bands)


def prior_mean(settings: FeatureSettings) -> NDArray[np.float64]:
    """Where the running mean starts."""
    if settings.mean_prior:
        return np.array(settings.mean_prior)
    hz = np.arange(settings.fft_size // 2) * settings.sample_rate / settings.fft_size
    emphasis = np.abs(1 - settings.preemphasis * np.exp(-2j * np.pi * hz / settings.sample_rate))
    size = settings.window_samples / 400 * settings.sample_rate / 16000
    power = np.exp(np.interp(hz, *_SPEECH_SPECTRUM)) * emphasis**2 * size
    spectrum = power if settings.power else np.sqrt(power)
    starts, falling = _slopes(settings)
    lower, upper = (
        np.diff(np.concatenate([[0], np.cumsum(spectrum * weights)])[starts])
        for weights in (falling, 1 - falling)
    )
    bands: NDArray[np.float64] = np.log(np.maximum(upper[:-1] + lower[1:], 1))
    if settings.kind == "plp":
        return _plp(settings).cepstra(bands)[: settings.spectral_count]
    return _cosines(settings) @ bands if settings.kind == "mfcc" else bands


def prior_peak(settings: FeatureSettings) -> float:
    """The log energy at which the running peak starts."""
    # Pre-emphasis and the window take about 15 dB from a vowel.
    decibels = settings.peak_prior_db - (0 if settings.raw_energy else 15)
    return max(0, math.log(settings.window_samples * 2**30) + decibels * math.log(10) / 10)


def _q31(values: ArrayLike) -> bytes:
    return array(np.asarray(values) * (2**31 - 1), "<i4")


def _twiddles(turns: NDArray[np.float64]) -> bytes:
    return _q31(np.cos(2 * np.pi * turns)) + _q31(-np.sin(2 * np.pi * turns))


def _cepstrum_tables(settings: FeatureSettings) -> bytes:
    if settings.kind == "plp":
        return _plp(settings).encoded()
    cosines = _cosines(settings)
    if np.abs(cosines).max() >= 8:
        raise PronError(
            f"a lifter of {settings.lifter} is too strong for {settings.band_count} bands"
        )
    return array(cosines * 2**12, "<i2")


def encode_features(settings: FeatureSettings) -> Sections:
    _check(settings)
    flags = (
        settings.kind != "log_mel",
        settings.power,
        settings.zero_mean_source,
        settings.energy,
        settings.raw_energy,
        settings.normalise_energy,
        settings.pitch_cues,
        settings.kind == "plp",
    )
    header = words(
        settings.sample_rate,
        settings.frame_samples,
        settings.window_samples,
        sum(flag << bit for bit, flag in enumerate(flags)),
        settings.band_count,
        CEPSTRA if settings.kind == "log_mel" else settings.spectral_count,
        settings.delta_window,
        settings.acceleration_window,
        round(settings.preemphasis * 2**14),
        settings.mean_prior_frames if settings.running_mean else 0,
        round(settings.energy_scale * 2**12),
        round(settings.silence_floor_db * math.log(10) / 10 * FEATURE_SCALE),
        round(prior_peak(settings) * FEATURE_SCALE),
    )
    size, points = settings.window_samples, settings.fft_size // 2
    window = np.hamming(size) if settings.hamming else np.ones(size)
    starts, falling = _slopes(settings)
    mean = prior_mean(settings) if settings.running_mean else np.zeros(settings.spectral_count)
    return {
        "FEAT": header
        + _q31(np.pad(window, (0, -size % 16)))
        + b"".join(_twiddles(np.arange(points // 4) * k / points) for k in (1, 2, 3))
        + _twiddles(np.arange(1, points // 2 + 1) / (2 * points))
        + array(starts, "<u2")
        + array(falling * 2**15, "<u2")
        + _cepstrum_tables(settings)
        + array(mean * FEATURE_SCALE, "<i2")
        + _description(settings)
    }


def _description(settings: FeatureSettings) -> bytes:
    """The settings as JSON and then its size, for the tools: the tables do not give them back."""
    text = padded(json.dumps(dataclasses.asdict(settings), separators=(",", ":")).encode())
    return text + words(len(text))


def decode_features(sections: Sections) -> FeatureSettings:
    try:
        content = sections["FEAT"]
        size = int.from_bytes(content[-4:], "little")
        settings = FeatureSettings(**json.loads(content[-4 - size : -4].rstrip(b"\0")))
        _check(settings)
    except (KeyError, TypeError, ValueError) as error:
        raise PronError("the pack's feature settings cannot be read") from error
    return settings
