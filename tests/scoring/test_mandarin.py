"""The shipped Mandarin packs: verdicts, the published formula, and a learner's session."""

import needs
import numpy as np
import pytest
from clips import clip, score, scorer, sentence, syllables

from pron_embedded import PronError
from pron_tools.pack.container import read_pack
from pron_tools.pack.scoring import decode_scoring

BOTH = pytest.mark.parametrize("pack", ["zh", "zh-gmm"])
PCM = sentence("zh")[0]


@BOTH
def test_sandhi_sets_the_expected_tone(pack):
    result = score(pack, clip("ni-hao"), "你好")
    assert [(s.text, s.tone.expected) for s in syllables(result)] == [("ni3", 2), ("hao3", 3)]
    assert result.status == "ok" and result.prosody is None


def test_a_wrong_tone_is_named_and_the_sounds_keep_their_score():
    right, wrong = (score("zh", PCM, f"他明天去{{qu{tone}}}北京") for tone in (4, 2))
    go = wrong.words[2].syllables[0]
    assert right.words[2].error is None and wrong.words[2].error == "mispronounced"
    assert (go.tone.expected, go.tone.heard, go.wrong_tone, go.mispronounced) == (2, 4, True, False)
    assert wrong.accuracy == right.accuracy and wrong.tone < right.tone


def test_the_initial_and_the_final_are_judged_apart():
    initial, final = score("zh", PCM, "ma1 明天去北京").words[0].syllables[0].phones
    assert (initial.text, initial.heard, final.heard) == ("m", "t", "a")
    assert initial.score < 40 and final.score > 60


def test_a_full_tone_for_the_neutral_one_is_a_mild_fault():
    light, wrong = (score("zh", PCM, f"他明天去{{qu{tone}}}北京").words[2] for tone in (5, 2))
    tone = light.syllables[0].tone
    assert (tone.expected, tone.heard, tone.verdict) == (5, 4, "wrong")
    assert wrong.score < light.score < 80


def test_tones_that_are_missing_or_that_the_pack_does_not_know_are_not_judged():
    neutral = score("zh-gmm", PCM, "他明天去{qu5}北京").words[2]
    tone = neutral.syllables[0].tone
    assert (tone.expected, tone.heard, tone.rank, tone.score) == (5, None, None, None)
    assert neutral.error is None
    toneless = score("zh", PCM, "ta ming tian qu bei jin")
    assert toneless.tone is None and toneless.score == toneless.accuracy


@BOTH
def test_the_rank_method_is_the_published_formula(pack):
    fitted = decode_scoring(read_pack(needs.ROOT / "firmware_models" / f"{pack}.pron"))
    result = score(pack, PCM, "ta1 lin4 tian1 chu3 bei3 jing1", method="rank")
    parts = syllables(result)
    x = np.minimum([(part.rank - 1) / 199 for part in parts], 1)
    sounds = 20 + 80 * (1 - x) / (1 + fitted.k_sound * x)
    x = np.array([(part.tone.rank - 1) / 3 for part in parts])
    tones = 100 * (1 - x) / (1 + fitted.k_tone * x)
    assert sounds.min() < 100 and tones.min() < 100
    assert [part.score for part in parts] == pytest.approx(sounds, abs=0.06)
    assert [part.tone.score for part in parts] == pytest.approx(tones, abs=0.06)
    durations = np.array([part.end - part.start for part in parts])
    overall = fitted.w * np.average(sounds, weights=durations**fitted.p_sound)
    overall += (1 - fitted.w) * np.average(tones, weights=durations**fitted.p_tone)
    assert result.score == pytest.approx(overall, abs=0.2)


def test_a_session_keeps_the_range_the_mean_and_the_weaknesses():
    session = scorer("zh").session()
    texts = ["ma1 明天去{qu2}北京", "ma1 明天去{qu2}北京", "他明天去北京"]
    results = [score("zh", PCM, text, session=session, pitch=True) for text in texts]
    score("zh", np.zeros(8000, np.int16), "他", session=session)
    summary = session.summary()
    assert summary.recordings == 3
    assert summary.score == pytest.approx(np.mean([result.score for result in results]), abs=0.1)
    voiced = [hz for hz in results[0].pitch.hz if hz]
    assert summary.pitch_median_hz == pytest.approx(np.median(voiced), rel=0.05)
    assert ("m", "t", 2) in [(w.text, w.heard, w.errors) for w in summary.weak_phones]
    assert ("2", "4") in [(w.text, w.heard) for w in summary.weak_tones]
    with pytest.raises(PronError, match="another language"):
        score("en", clip("hello"), "hello", session=session)
