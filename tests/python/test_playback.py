"""Corrected recordings and the model voices, checked by scoring them."""

import shutil

import needs
import numpy as np
import pytest
from clips import RATE, clip, score, scorer, syllables

from pron_embedded import PronError
from pron_embedded._playback import piper, script
from pron_embedded._playback.correction import correct
from pron_embedded._playback.psola import Edit, Recording
from pron_embedded._playback.syllables import SyllableVoice
from pron_embedded._playback.voices import Voices, recorded_model


def pitch_of(result, syllable):
    pitch = result.pitch
    first, last = (
        round((time - pitch.start) / pitch.step) for time in (syllable.start, syllable.end)
    )
    return np.array([hz for hz in pitch.hz[first:last] if hz])


def heard(pack, pcm, text):
    return scorer(pack).score(pcm, text, sample_rate=script.RATE, pitch=True)


@pytest.fixture(scope="module")
def mandarin():
    return Voices([needs.path("/usr/share/gcin-voice")])


@pytest.fixture(scope="module")
def english(piper_voice):
    return Voices([piper_voice])


def test_with_no_edit_the_recording_is_unchanged():
    pcm = clip("thank-you")
    again = Recording(pcm, RATE, score("en", pcm, "thank you", pitch=True).pitch).edited([])
    assert len(again) == len(pcm) and np.abs(again.astype(int) - pcm).max() <= 1


def test_pitch_and_length_change_apart():
    pcm = clip("ni-hao")
    result = score("zh", pcm, "你好", pitch=True)
    ni = syllables(result)[0]
    edited = Recording(pcm, RATE, result.pitch).edited(
        [Edit(ni.start, ni.end, [12 * np.log2(200)] * 2, stretch=1.5)]
    )
    assert len(edited) - len(pcm) == pytest.approx(0.5 * (ni.end - ni.start) * RATE, abs=2)
    again = score("zh", edited, "ni1 hao3", pitch=True)
    assert np.median(pitch_of(again, syllables(again)[0])) == pytest.approx(200, abs=4)


@pytest.mark.parametrize(
    ("text", "wrong"),
    [("他明天去背紧", [4, 5]), ("ta1 ming4 tian1 qu2 bei3 jing1", [1, 3]), ("他明天去北京", [])],
)
def test_wrong_tones_pass_once_corrected(text, wrong):
    pcm, session = clip("ta-mingtian-qu-beijing"), scorer("zh").session()
    result = score("zh", pcm, text, pitch=True, session=session)
    assert [at for at, one in enumerate(syllables(result)) if one.wrong_tone] == wrong
    correction = correct(scorer("zh"), pcm, RATE, text, result, session)
    assert session.summary().recordings == 1
    if not wrong:
        assert correction is None
        return
    again = score("zh", correction.pcm, text)
    assert list(correction.fixed) == wrong and again.status == "ok"
    assert not any(one.wrong_tone for one in syllables(again))


def test_a_wrong_stress_passes_once_corrected():
    pcm, text = clip("tomorrow"), "tomorrow{T AH0 M AA0 R OW1}"
    result = score("en", pcm, text, pitch=True)
    (before,) = result.words
    (after,) = score("en", correct(scorer("en"), pcm, RATE, text, result).pcm, text).words
    assert before.stress_error and not after.stress_error
    lengths = [word.syllables[2].end - word.syllables[2].start for word in (before, after)]
    assert lengths[1] > 1.2 * lengths[0]


def test_a_teachers_recording_is_slowed_at_its_own_pitch(clips):
    normal, slow = (
        recorded_model(scorer("zh"), clips / "ni-hao.wav", slow) for slow in (False, True)
    )
    assert len(slow) == pytest.approx(1.5 * len(normal), abs=2)
    results = [heard("zh", pcm, "你好") for pcm in (normal, slow)]
    first, second = (np.median(pitch_of(one, syllables(one)[0])) for one in results)
    assert second == pytest.approx(first, rel=0.04)


@pytest.mark.parametrize("text", ["你好", "妈妈，我要一点儿水。", "行{hang2}", "他俩"])
def test_the_mandarin_model_has_the_right_tones(mandarin, text):
    normal, slow = (mandarin.say(scorer("zh"), text, slow).pcm for slow in (False, True))
    assert len(slow) > 1.25 * len(normal)
    for result in (heard("zh", pcm, text) for pcm in (normal, slow)):
        assert result.status == "ok" and not any(one.wrong_tone for one in syllables(result))


def test_a_take_with_a_wrong_tone_is_never_played(mandarin, monkeypatch):
    spoken = mandarin.say(scorer("zh"), "骂").pcm
    monkeypatch.setattr(SyllableVoice, "takes", lambda _, text, slow: [text.judge(spoken)])
    assert mandarin.say(scorer("zh"), "麻") is None
    assert mandarin.say(scorer("zh"), "ma4") is not None


@pytest.mark.slow
def test_the_english_model_says_the_reading_that_is_scored(english):
    readings = ["I read{R IY1 D} books.", "I read{R EH1 D} books."]
    for number, text in enumerate(readings):
        assert heard("en", english.say(scorer("en"), text).pcm, readings).choice == number
    normal, slow = (
        english.say(scorer("en"), "Where is the station?", slow) for slow in (False, True)
    )
    assert len(slow.pcm) > 1.15 * len(normal.pcm)


def test_an_american_voice_gets_the_weak_vowel_of_teacher():
    lines = script.Script(scorer("en"), "teacher bird around").lines
    assert list(piper._sentences(lines, piper._AMERICAN)) == ["tˈiːtʃɚ bˈɜːd ɚɹˈaʊnd."]


def test_onnx_runtimes_telemetry_is_off_before_it_is_imported(pron_process, tmp_path):
    needs.module("flask")
    stand_in = tmp_path / "onnxruntime.py"
    stand_in.write_text("import os; raise SystemExit(os.environ['ORT_DISABLE_TELEMETRY'])")
    run = pron_process(
        "serve", "--voice", stand_in, PYTHONPATH=str(tmp_path), ORT_DISABLE_TELEMETRY="0"
    )
    assert run.err == "1\n"


def test_a_bad_voice_is_named(clips, tmp_path, monkeypatch):
    needs.module("onnxruntime")
    folder = tmp_path / "pron" / "voices"
    folder.mkdir(parents=True)
    shutil.copy(clips / "hello.wav", folder / "a.onnx")
    for path, cause in [("lost.onnx", "no voice"), (".", "no recorded"), ("a.onnx", "a.onnx.json")]:
        with pytest.raises(PronError, match=cause):
            Voices([folder / path])
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    voices = Voices()
    assert "a.onnx.json" in voices.problems[0] and voices.say(scorer("en"), "hello") is None
