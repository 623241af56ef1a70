import needs
import numpy as np
import pytest
from scipy.signal import butter, lfilter, sosfilt

from pron_embedded._audio.load import load_audio
from pron_tools.core.features import extract
from pron_tools.pack.container import write_pack
from pron_tools.pack.features import LOG_MEL, encode_features
from pron_tools.reference import pitch as reference

RATE = 16000


def vowel(hz, rate=RATE, formant_hz=600):
    """At -20 dB of full scale, from a pitch for each sample."""
    phase = 2 * np.pi * np.cumsum(hz) / rate
    source = sum(np.sin(k * phase) / k for k in range(1, int(3800 / hz.max())))
    radius = np.exp(-np.pi * 120 / rate)
    poles = [1, -2 * radius * np.cos(2 * np.pi * formant_hz / rate), radius**2]
    sound = lfilter([1], poles, source)
    return sound * 3277 / sound.std()


def track(sound, rate=RATE):
    return extract(np.rint(sound).astype(np.int16), LOG_MEL.at_rate(rate)).pitch_hz


def errors(sound, hz, rate=RATE):
    """Relative, and so 1 where the tracker hears no voice."""
    found, settings = track(sound, rate), LOG_MEL.at_rate(rate)
    truth = hz[settings.window_samples // 2 :: settings.frame_samples][: len(found)]
    return np.abs(found / truth - 1)


def mains(hz, count):
    times = np.arange(count) / RATE
    return sum(size * np.sin(2 * np.pi * hz * k * times + k) for k, size in enumerate((0, 5, 2, 3)))


@pytest.mark.parametrize("hz", [62, 85, 100, 120, 165, 240, 330, 450, 590])
@pytest.mark.parametrize("rate", [8000, 11025, 16000, 44100])
def test_steady_voices(hz, rate):
    pitch = np.full(rate // 2, float(hz))
    assert errors(vowel(pitch, rate), pitch, rate)[2:-2].max() < 0.02


@pytest.mark.parametrize(("start", "end"), [(190, 85), (420, 190), (110, 200), (300, 560)])
@pytest.mark.parametrize("gain", [1, 0.03])
def test_a_tightly_cut_tone_is_followed_to_its_edges(start, end, gain):
    pitch = np.geomspace(start, end, RATE // 5)
    assert errors(gain * vowel(pitch), pitch).max() < 0.04


def test_a_telephone_hides_the_fundamental():
    pitch = np.geomspace(140, 95, RATE // 2)
    sound = sosfilt(butter(6, (300, 3400), "bandpass", fs=RATE, output="sos"), vowel(pitch))
    assert errors(sound, pitch).max() < 0.03


def test_a_formant_on_the_second_harmonic_is_no_octave_jump():
    pitch = np.geomspace(130, 190, RATE // 2)
    assert errors(vowel(pitch, formant_hz=320), pitch).max() < 0.03


def test_a_moment_of_creak_is_no_octave_drop():
    pitch = np.full(RATE // 2, 210.0)
    sound = vowel(pitch)
    sound[4000:4800] *= 1 + 0.6 * np.sin(np.pi * 210 / RATE * np.arange(800))
    assert errors(sound, pitch).max() < 0.03


@pytest.mark.parametrize("hz", [50, 60])
def test_hum_is_not_a_voice(hz):
    pitch = np.geomspace(135, 110, RATE // 2)
    found = track(np.pad(vowel(pitch), RATE // 2) + 100 * mains(hz, 3 * RATE // 2))
    assert not found[:46].any() and not found[102:].any()
    assert np.abs(found[51:97] / pitch[360::160][:46] - 1).max() < 0.03


def test_a_knock_does_not_silence_a_quiet_voice():
    pitch = np.geomspace(200, 150, RATE // 2)
    sound = np.pad(0.03 * vowel(pitch), (RATE // 2, 0))
    sound[2000:2320] = 30000 * np.sin(np.arange(320) / 8)
    assert track(sound)[51:].all()


@pytest.mark.parametrize("loudness", [0, 10, 5000])
def test_noise_on_an_offset_is_unvoiced(loudness):
    sound = np.random.default_rng(0).normal(3000, loudness, 2 * RATE)
    assert np.mean(track(sound) > 0) < 0.03


def test_fixed_point_follows_the_float_tracker():
    clips = sorted((needs.ROOT / "examples" / "clips").glob("*.wav"))
    sounds = [load_audio(clip) for clip in clips]
    fixed = np.concatenate([track(sound) for sound in sounds])
    exact = np.concatenate([reference.pitch_hz(sound, LOG_MEL) for sound in sounds])
    both = (fixed > 0) & (exact > 0)
    assert both.sum() > 200
    assert np.mean((fixed > 0) == (exact > 0)) > 0.985
    assert np.mean(np.abs(fixed[both] / exact[both] - 1) < 0.005) > 0.99


def test_the_report_on_real_speech(tmp_path):
    needs.module("parselmouth")
    from pron_tools.reports.pitch import agreement, report

    pairs = np.array([[100, 100], [50, 100], [0, 100], [0, 100], [80, 0], [0, 0], [0, 0], [0, 0]])
    assert [value for _, value in agreement(pairs)] == [2, 50, 25, 50, 25]

    write_pack(tmp_path / "features.pron", encode_features(LOG_MEL))
    corpus = needs.shared("corpora/zh-sentences/train")
    (table,) = report(tmp_path / "features.pron", corpus, 12)
    assert table.cell("frames that both call voiced") > 1000
    assert table.cell("of those, more than 20% off") < 3
    assert table.cell("Praat's voiced frames called unvoiced") < 10
