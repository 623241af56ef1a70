from dataclasses import replace

import needs
import numpy as np
import pytest

from pron_embedded import PronError
from pron_embedded._audio.load import load_audio
from pron_tools.core.features import cepstra_q7, extract
from pron_tools.pack.features import (
    LOG_MEL,
    MFCC,
    FeatureSettings,
    band_centres_hz,
    decode_features,
    encode_features,
)
from pron_tools.reference import features as reference

HCOPY = FeatureSettings(
    kind="mfcc",
    zero_mean_source=False,
    band_count=26,
    low_hz=80,
    high_hz=7500,
    power=False,
    c0=True,
    delta_window=2,
    acceleration_window=2,
)
PLP = replace(HCOPY, kind="plp", power=True, band_count=20, low_hz=0, running_mean=True)
SETTINGS = {
    "log-mel": LOG_MEL,
    "mfcc": MFCC,
    "hcopy": HCOPY,
    "plp": PLP,
    "plp of odd order": replace(PLP.at_rate(8000), plp_order=15, c0=False, energy=True),
    "warped up": replace(LOG_MEL, warp=1.2),
    "warped down": replace(LOG_MEL, warp=0.8),
    "8 kHz": MFCC.at_rate(8000),
    "11 kHz, windowed energy": replace(MFCC.at_rate(11025), raw_energy=False, frame_ms=5),
    "48 kHz": replace(LOG_MEL, sample_rate=48000, high_hz=None, window_ms=40, band_count=64),
    "plain": replace(HCOPY, hamming=False, preemphasis=0, lifter=0, low_hz=0, energy=True),
    "uneven windows": replace(MFCC, window_ms=8, frame_ms=8, delta_window=4, acceleration_window=1),
    "bands with deltas": replace(LOG_MEL, band_count=20, delta_window=1, running_mean=True),
}
NOISE = np.random.default_rng(0).integers(-32768, 32768, 8000).astype(np.int16)
EXTREMES = {
    "zeros": np.zeros(8000, np.int16),
    "lowest": np.full(8000, -32768, np.int16),
    "full-scale noise": NOISE,
    "one bit": NOISE >> 15,
    "square": np.where(np.arange(8000) // 37 % 2, 32767, -32768).astype(np.int16),
    "click": np.where(np.arange(8000) == 4000, -32768, 0).astype(np.int16),
}


def speech(rate=16000):
    return load_audio(needs.ROOT / "examples" / "clips" / "thank-you.wav", rate)


def largest_error(pcm, settings):
    return np.abs(extract(pcm, settings).features - reference.features(pcm, settings)).max()


def test_mfccs_are_hcopys():
    folder = needs.shared("reference/htk-features")
    pcm = np.fromfile(folder / "speech.raw", "<i2")
    expected = np.fromfile(folder / "speech.htk", ">f4", offset=12).reshape(-1, 39)
    actual = extract(pcm, HCOPY).features
    assert actual.shape == expected.shape
    assert min(np.corrcoef(a, b)[0, 1] for a, b in zip(actual.T, expected.T, strict=True)) > 0.9999
    assert np.abs(actual - expected).max() < 0.11
    assert np.abs(reference.features(pcm, HCOPY) - expected).max() < 0.001


@pytest.mark.parametrize("settings", SETTINGS.values(), ids=SETTINGS)
@pytest.mark.parametrize(("divisor", "band_tolerance"), [(1, 0.05), (200, 0.15)])
def test_loud_and_quiet_speech_match_floats(settings, divisor, band_tolerance):
    pcm = speech(settings.sample_rate) // divisor
    # The lifter multiplies the bands' rounding by up to 12.
    assert largest_error(pcm, settings) < (0.3 if settings.kind == "mfcc" else band_tolerance)
    level_db = extract(pcm, settings).level_db_q8 / 256
    assert np.abs(level_db - reference.level_db(pcm, settings)).max() < 0.25


@pytest.mark.parametrize("pcm", EXTREMES.values(), ids=EXTREMES)
def test_extreme_audio_matches_floats(pcm):
    assert largest_error(pcm, LOG_MEL) < 0.05


@pytest.mark.parametrize("settings", SETTINGS.values(), ids=SETTINGS)
def test_chunks_kernels_and_pitch_change_nothing(settings):
    pcm = np.concatenate([speech(settings.sample_rate), *EXTREMES.values()])
    whole = extract(pcm, settings)
    for chunk in (1, 159, 4001):
        assert np.array_equal(extract(pcm, settings, chunk=chunk).raw, whole.raw)
    assert np.array_equal(extract(pcm, settings, simd=False).raw, whole.raw)
    assert np.array_equal(extract(pcm, settings, pitch=False).features_q7, whole.features_q7)


@pytest.mark.parametrize(("samples", "frames"), [(0, 0), (399, 0), (400, 1), (559, 1), (560, 2)])
def test_short_audio(samples, frames):
    actual = extract(NOISE[:samples], MFCC).features
    assert actual.shape == (frames, 39)
    assert np.allclose(actual, reference.features(NOISE[:samples], MFCC), atol=0.2)


@pytest.mark.parametrize("loudness", [0, 20])
def test_waiting_before_speaking_does_not_move_the_running_mean(loudness):
    wait = np.random.default_rng(1).normal(0, loudness, 80000).astype(np.int16)
    soon, late = (
        extract(np.append(lead, speech()), MFCC).features for lead in (wait[-3200:], wait)
    )
    assert np.abs(late[-100:] - soon[-100:]).max() < 0.1


def test_the_running_mean_learns_a_channel():
    pcm = np.tile(speech() // 2, 10)
    muffled = (pcm / 2 + np.roll(pcm, 1) / 2).astype(np.int16)

    def distance(settings):
        clear, dull = (extract(one, settings).features[-150:, :12] for one in (pcm, muffled))
        return np.abs((clear - dull).mean(axis=0)).sum()

    assert distance(MFCC) < 0.2 * distance(replace(MFCC, running_mean=False))


def test_clipped_samples_are_counted_once():
    pcm = np.zeros(400 + 20 * 160, np.int16)
    pcm[[0, 399, 400, 1000, -1]] = 32767, -32768, -32767, 32766, 32767
    assert extract(pcm, LOG_MEL).clipped.tolist() == [2, 1, *[0] * 18, 1]


def test_a_warp_moves_a_tone_to_a_higher_band():
    centres = band_centres_hz(LOG_MEL)
    tone = (8000 * np.sin(2 * np.pi * centres[20] / 16000 * np.arange(400))).astype(np.int16)
    assert extract(tone, LOG_MEL).features.argmax() == 20
    assert extract(tone, replace(LOG_MEL, warp=centres[22] / centres[20])).features.argmax() == 22


def test_cepstra_from_either_kind():
    settings = replace(LOG_MEL, kind="mfcc", c0=True, delta_window=2)
    bands, mfccs = extract(speech(), LOG_MEL), extract(speech(), settings)
    assert np.array_equal(cepstra_q7(bands, LOG_MEL), mfccs.features_q7[:, :13])
    assert np.array_equal(cepstra_q7(mfccs, settings), mfccs.features_q7[:, :13])


def test_settings_survive_a_pack():
    settings = replace(MFCC, mean_prior=tuple(np.linspace(-3, 3, 12)))
    assert decode_features(encode_features(settings)) == settings
    with pytest.raises(PronError, match="feature settings"):
        decode_features({"FEAT": encode_features(settings)["FEAT"][:-8]})


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"sample_rate": 96000}, "sample rate"),
        ({"window_ms": 5}, "window"),
        ({"cepstrum_count": 24}, "number of features"),
        ({"low_hz": 7900}, "lower cut-off"),
        ({"delta_window": 0}, "acceleration"),
        ({"mean_prior": (1, 2)}, "prior mean"),
        ({"lifter": 100, "cepstrum_count": 20}, "lifter"),
        ({"kind": "lpc"}, "lpc"),
        ({"kind": "plp", "plp_order": 8}, "number of cepstra is 12"),
    ],
)
def test_impossible_settings_are_named(change, named):
    with pytest.raises(PronError, match=named):
        encode_features(replace(MFCC, **change))
