"""What learners really do, in each language."""

import numpy as np
import pytest
import soxr
from clips import (
    RATE,
    clip,
    cut,
    phones,
    score,
    scorer,
    sentence,
    sentence_as_heard,
    silence,
    syllables,
)

from pron_tools.reports.miscues import non_speech

BOTH = pytest.mark.parametrize("pack", ["en", "zh"])
ALL = pytest.mark.parametrize("pack", ["en", "zh", "zh-gmm"])
EXTRA_WORD = {"en": "kindly", "zh": "坐火车"}
OTHER_TEXT = {"en": "Kate loves China very much", "zh": "我们都喜欢吃水果"}


def errors(result):
    return [(w.text, w.error) for w in result.words if w.error in ("omitted", "inserted")]


@BOTH
def test_a_word_not_read_is_omitted_and_the_others_keep_their_times(pack):
    pcm, words = sentence(pack)
    clean = score(pack, pcm, " ".join(words))
    result = score(pack, pcm, " ".join([*words[:2], EXTRA_WORD[pack], *words[2:]]))
    omitted = [word for word in result.words if word.error == "omitted"]
    assert "".join(word.text for word in omitted) == EXTRA_WORD[pack]
    for word in omitted:
        assert (word.start, word.end, word.score) == (None, None, 0)
        assert word.stress_score == (0 if pack == "en" else None)
        assert all(p.start is None and p.score == 0 for s in word.syllables for p in s.phones)
        assert all(
            (s.tone if pack == "zh" else s.stress).expected is not None for s in word.syllables
        )
    kept = [word for word in result.words if word.error != "omitted"]
    assert [(w.start, w.end) for w in kept] == [(w.start, w.end) for w in clean.words]
    assert [w.score for w in kept] == pytest.approx([w.score for w in clean.words], abs=10)
    assert result.completeness < 100 and result.score < clean.score


@BOTH
def test_a_word_not_in_the_text_is_inserted(pack):
    pcm, words = sentence(pack)
    last = score(pack, pcm, " ".join(words)).words[-1]
    result = score(pack, pcm, " ".join(words[:-1]))
    inserted = result.words[-1]
    assert inserted.error == "inserted" and inserted.text and inserted.score is None
    assert inserted.start == pytest.approx(last.start, abs=0.15)
    assert result.completeness == 100


@BOTH
def test_repetitions_and_restarts_are_named(pack):
    pcm, words = sentence(pack)
    clean = score(pack, pcm, " ".join(words))
    repeated = np.concatenate([pcm, silence(0.2), cut(pcm, clean.words[-1])])
    restarted = np.concatenate([cut(pcm, *clean.words[:2]), silence(0.3), pcm])
    # Which of the two tries is the extra one is a near tie, and may differ from word to word.
    halves = ["repetition", "repetition"]
    for audio, kinds in ((repeated, [["repetition"]]), (restarted, [["restart"], halves])):
        result = score(pack, audio, " ".join(words))
        assert [word.insertion for word in result.words if word.error == "inserted"] in kinds
        assert result.completeness == 100


@BOTH
def test_a_held_vowel_is_a_hesitation(pack):
    pcm, words = sentence("zh")
    vowel = phones(score("zh", pcm, "".join(words)))[1]
    middle = np.concatenate(np.array_split(cut(pcm, vowel), 5)[1:3])
    held = np.concatenate([middle, middle[::-1], middle])
    pcm, words = sentence(pack)
    result = score(pack, np.concatenate([pcm, silence(0.3), held]), " ".join(words))
    assert [word.insertion for word in result.words if word.error == "inserted"] == ["hesitation"]


@BOTH
def test_a_long_pause_is_reported_unless_punctuation_allows_it(pack):
    pcm, words = sentence(pack)
    middle = round(score(pack, pcm, " ".join(words)).words[1].end * RATE)
    paused = np.concatenate([pcm[:middle], silence(1.2), pcm[middle:]])
    (pause,) = score(pack, paused, " ".join(words)).pauses
    assert pause.start == pytest.approx(middle / RATE, abs=0.15)
    assert pause.end - pause.start == pytest.approx(1.2, abs=0.25)
    assert score(pack, paused, " ".join([*words[:2], ",", *words[2:]])).pauses == []


@ALL
def test_silence_noise_and_tones_are_refused(pack):
    text = " ".join(sentence(pack)[1])
    for wave in non_speech(np.random.default_rng(0), RATE):
        result = score(pack, wave.clip(-1, 1), text)
        assert (result.status, result.score, result.grade) == ("no_speech", 0, "bad")


@BOTH
def test_another_text_is_refused(pack):
    result = score(pack, sentence(pack)[0], OTHER_TEXT[pack])
    assert (result.status, result.score) == ("off_text", 0)
    assert {word.error for word in result.words} == {"omitted"}


@BOTH
def test_poor_audio_is_scored_with_a_warning(pack):
    pcm, words = sentence(pack)
    wave = np.pad(pcm / np.abs(pcm).max(), RATE // 2)
    noise = np.random.default_rng(0).standard_normal(len(wave)) * wave.std() / 2
    cases = {"clipped": wave * 8, "quiet": wave / 200, "noisy": (wave + noise) / 2, None: wave / 2}
    for warning, audio in cases.items():
        result = score(pack, audio.clip(-1, 1), " ".join(words))
        assert result.status == "ok"
        assert result.warnings[:1] == ([warning] if warning else [])


@BOTH
def test_gain_and_the_silence_around_speech_change_little(pack):
    pcm, words = sentence_as_heard(pack)
    clean = score(pack, pcm, " ".join(words))
    padded = np.concatenate([silence(2), pcm // 4, silence(2)])
    for audio in (padded, cut(pcm, clean.words[0], clean.words[-1])):
        assert score(pack, audio, " ".join(words)).score == pytest.approx(clean.score, abs=5)


@BOTH
@pytest.mark.parametrize("tempo", [0.4, 1.8])
def test_slow_and_fast_readings_align(pack, tempo):
    pcm, words = sentence(pack)
    frames = scorer(pack).extract(pcm, sample_rate=RATE)
    stretched = frames[np.arange(0, len(frames), tempo).astype(int)]
    result = scorer(pack).score_features(stretched, " ".join(words))
    clean = score(pack, pcm, " ".join(words))
    assert errors(result) == []
    starts = [word.start * tempo for word in result.words]
    assert starts == pytest.approx([word.start for word in clean.words], abs=0.12)


@BOTH
def test_telephone_audio_is_scored_alike(pack):
    pcm, words = sentence_as_heard(pack)
    narrow = scorer(pack).score(soxr.resample(pcm, RATE, 8000), " ".join(words), sample_rate=8000)
    assert narrow.score == pytest.approx(score(pack, pcm, " ".join(words)).score, abs=12)


@ALL
def test_a_stream_follows_the_words_and_hears_the_end(pack):
    pcm, words = sentence(pack)
    stream = scorer(pack).stream(" ".join(words))
    assert not stream.feed(silence(1)).started
    seen = [stream.feed(chunk) for chunk in np.array_split(pcm, 60)]
    assert not any(progress.finished for progress in seen)
    reached = [progress.word for progress in seen if progress.word is not None]
    assert reached == sorted(reached) and len(set(reached)) >= len(words) - 1
    last = stream.feed(silence(1.2))
    assert last.finished and last.word == len(words) - 1


@ALL
def test_the_spoken_choice_is_scored_as_if_it_were_the_text(pack):
    pcm, words = sentence(pack)
    choices = [OTHER_TEXT[pack[:2]], " ".join(words[:2]), " ".join(words), EXTRA_WORD[pack[:2]]]
    result, alone = score(pack, pcm, choices), score(pack, pcm, choices[2])
    assert result.choice == 2 and alone.choice is None
    assert result.to_dict() == alone.to_dict() | {"choice": 2}


def test_choices_may_differ_in_tone_alone():
    pcm, words = sentence("zh")
    go = cut(pcm, score("zh", pcm, "".join(words)).words[2])
    assert score("zh", go, ["qu1", "qu2", "qu4"]).text == "qu4"


def test_free_speech_is_recognised_and_scored():
    mandarin = score("zh", sentence("zh")[0], None)
    heard = [syllable.text for syllable in syllables(mandarin)]
    assert len(heard) == 6 and mandarin.text == " ".join(heard) and mandarin.score > 60
    assert sum(map(str.__eq__, heard, ["ta", "ming", "tian", "qu", "bei", "jing"])) >= 4
    assert all(s.tone.expected is None and s.tone.heard for s in syllables(mandarin))
    english = score("en", clip("tomorrow"), None)
    assert english.text.startswith("T ") and english.text.endswith(" R OW")
    assert english.score > 60
    assert score("en", silence(1), None).status == "no_speech"
