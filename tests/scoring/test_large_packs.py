"""The large packs on the example clips."""

import numpy as np
import pytest
from clips import RATE, clip, phones, score, scorer, sentence, syllables


@pytest.mark.parametrize("word", ["hello", "seconds", "tomorrow"])
def test_a_natives_word_is_good(word):
    result = score("en-large", clip(word), word)
    assert (result.model, result.grade, result.words[0].error) == ("en-large", "good", None)


def test_a_wrong_sound_is_named():
    result = score("en-large", clip("thank-you"), "Sank you for your patience")
    assert [(p.text, p.heard) for p in phones(result) if p.verdict == "wrong"] == [("S", "TH")]


def test_a_wrong_tone_is_named():
    result = score("zh-large", clip("ta-mingtian-qu-beijing"), "他明天区北京")
    assert [(s.tone.expected, s.tone.heard) for s in syllables(result) if s.wrong_tone] == [(1, 4)]


@pytest.mark.parametrize("pack", ["zh-large", "en-large"])
def test_a_stream_gives_the_result_of_the_whole(pack):
    pcm, words = sentence(pack)
    stream = scorer(pack).stream(" ".join(words), sample_rate=RATE)
    for chunk in np.array_split(pcm, 37):
        stream.feed(chunk)
    assert stream.finish() == score(pack, pcm, " ".join(words))
