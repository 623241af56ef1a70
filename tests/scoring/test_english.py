"""The shipped English pack on a native speaker's clips."""

import re
import subprocess
from itertools import product

import needs
import numpy as np
import pytest
from clips import clip, cut, phones, score, scorer, sentence, silence

from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.layouts import read_corpus

SIZES = ["en", "en-large"]
BOTH_SIZES = pytest.mark.parametrize("pack", SIZES)


def missed(*values):
    return pytest.param(
        *values, marks=pytest.mark.xfail(reason="a known miss of the pack", strict=True)
    )


def test_a_native_sentence_scores_high():
    result = score("en", clip("thank-you"), "Thank you for your patience.")
    assert result.grade == "good"
    assert min(result.score, result.accuracy, result.fluency, result.prosody) >= 80
    assert [word.error for word in result.words] == [None] * 5
    assert result.tone is None and result.completeness == 100


@BOTH_SIZES
@pytest.mark.parametrize("word", ["hello", "seconds", "tomorrow"])
def test_a_natives_word_said_alone_gets_a_tick(pack, word):
    assert score(pack, clip(word), word).words[0].verdict == "right"


@pytest.mark.parametrize(
    ("pack", "word"),
    [*product(SIZES, ["hello", "tomorrow"]), ("en-large", "seconds"), missed("en", "seconds")],
)
def test_a_native_scores_high_on_one_word_said_alone(pack, word):
    assert score(pack, clip(word), word).score >= 80


def test_a_wrong_word_said_alone_is_explained_not_refused():
    result = score("en", clip("tomorrow"), "kitchen")
    assert result.status == "ok" and result.score < 40
    assert result.words[0].error == "mispronounced"


def test_a_dropped_ending_flags_the_last_phone():
    result = score("en", clip("tomorrow"), "tomorrows")
    *others, last = phones(result)
    assert last.text == "Z" and last.score < 40 and last.heard != "Z"
    assert min(phone.score for phone in others) >= 60
    assert result.words[0].error == "mispronounced"


def test_bug_for_bugs_flags_the_last_phone(tmp_path):
    path = tmp_path / "bug.wav"
    subprocess.run([needs.program("espeak-ng"), "-v", "en-us", "-w", path, "bug"], check=True)
    result = scorer("en").score(path, "bugs")
    *others, last = phones(result)
    assert (last.text, last.verdict, last.heard) == ("Z", "wrong", None)
    assert last.score < min(phone.score for phone in others)
    assert result.words[0].error == "mispronounced"


def test_one_wrong_phone_leaves_the_others_high():
    result = score("en", clip("thank-you"), "Thank you for your patience{P EY1 F AH0 N S}")
    wrong = [phone for phone in phones(result) if phone.score < 60]
    assert [(phone.text, phone.heard) for phone in wrong] == [("F", "SH")]
    assert wrong[0].rank > 1
    assert [word.error for word in result.words] == [None] * 4 + ["mispronounced"]


def crosses(result):
    return [(p.text, p.heard) for p in phones(result) if p.verdict == "wrong"]


@BOTH_SIZES
@pytest.mark.parametrize(("word", "cross"), [("Sank", ("S", "TH")), missed("Think", ("IH", "AE"))])
def test_a_near_sound_is_named(pack, word, cross):
    assert crosses(score(pack, clip("thank-you"), f"{word} you for your patience")) == [cross]


@BOTH_SIZES
@pytest.mark.parametrize(
    ("name", "said", "asked", "cross"),
    [
        ("7729-102255-0032", "FREE", "THREE", ("TH", "F")),
        ("5683-32866-0024", "FEEL", "FILL", ("IH", "IY")),
        missed("672-122797-0040", "NIGHT", "LIGHT", ("L", "N")),
        ("672-122797-0066", "WORK", "WORKED", ("T", None)),
    ],
)
def test_one_near_sound_in_a_long_sentence_is_named(pack, name, said, asked, cross):
    corpus = read_corpus(needs.shared("corpora/en-librispeech/eval"))
    (utterance,) = (one for one in corpus if one.id == name)
    pcm, text = load_audio(utterance), utterance.text
    assert cross in crosses(score(pack, pcm, re.sub(rf"\b{said}\b", asked, text)))
    assert cross not in crosses(score(pack, pcm, text))


def test_a_guessed_word_gets_no_stress_error():
    guesses = {"tommoro": "T AA1 M ER0 OW0", "tammoro": "T AE1 M ER0 OW0"}
    guessed, forced = (
        [score("en", clip("tomorrow"), text).words[0] for text in texts]
        for texts in (guesses, [f"{word}{{{reading}}}" for word, reading in guesses.items()])
    )
    assert all(word.guessed and word.stress_error is None for word in guessed)
    assert any(word.stress_error for word in forced)


def test_a_swapped_word_is_flagged_and_lowers_the_score():
    pcm = clip("thank-you")
    right, wrong = (score("en", pcm, f"Thank you for your {w}") for w in ("patience", "garden"))
    assert wrong.words[-1].error == "mispronounced" and wrong.words[-1].score < 40
    assert wrong.score < right.score - 10


def test_stress_is_heard_in_the_audio_whatever_the_text_expects():
    pcm = clip("tomorrow")
    right, wrong = (
        score("en", pcm, f"tomorrow{{T AH{first} M AA{second} R OW0}}").words[0]
        for first, second in ((0, 1), (1, 0))
    )
    heard = [syllable.stress.heard for syllable in right.syllables]
    assert heard.index(1) == 1
    assert [syllable.stress.heard for syllable in wrong.syllables] == heard
    assert right.stress_error is None and wrong.stress_error == "wrong_syllable"


def test_halting_speech_is_less_fluent():
    pcm, words = sentence("en")
    smooth = score("en", pcm, " ".join(words))
    halting = np.concatenate([np.append(cut(pcm, word), silence(0.9)) for word in smooth.words])
    assert score("en", halting, " ".join(words)).fluency < smooth.fluency - 5


def test_three_minutes_of_reading_are_scored_in_one_call():
    readings, seconds = [], 0
    for utterance in read_corpus(needs.shared("corpora/en-librispeech/eval")):
        readings.append((load_audio(utterance), utterance.text))
        if (seconds := seconds + len(readings[-1][0]) / 16000) > 180:
            break
    audio, texts = zip(*readings, strict=True)
    result = score("en", np.concatenate(audio), ". ".join(texts))
    assert result.score >= 80 and result.completeness >= 98
    skipping = score("en", np.concatenate(audio[:4] + audio[5:]), ". ".join(texts))
    omitted = sum(word.error == "omitted" for word in skipping.words)
    assert omitted == pytest.approx(len(texts[4].split()), abs=4)


def test_a_sentence_is_scored_the_same_whatever_the_next_one_holds():
    text = "Thank you for your patience."
    pcm = np.concatenate([clip("thank-you"), silence(0.5), clip("tomorrow")])
    right, wrong = (score("en", pcm, f"{text} {word}.") for word in ("Tomorrow", "Kitchen"))
    assert (right.words[5].error, wrong.words[5].error) == (None, "mispronounced")
    for one, other in zip(right.words[:4], wrong.words, strict=False):
        assert one.score == pytest.approx(other.score, abs=0.3)
