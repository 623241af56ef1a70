"""Intonation and pace, on an example clip whose pitch is replaced."""

from functools import cache

import needs
import numpy as np
import pytest
from clips import clip, score

from pron_tools.reports.intonation import Voice, report

TEXT = "Thank you for your patience"


@cache
def ending(semitones):
    """All on one pitch, until it glides over the last word."""
    needs.module("parselmouth")
    word = score("en", clip("thank-you"), TEXT).words[-1]
    points = (0, 170), (word.start + 0.1, 170), (word.end - 0.15, 170 * 2 ** (semitones / 12))
    return Voice(clip("thank-you")).with_pitch(points)


def phrases(text, pcm=None, **options):
    return score("en", clip("thank-you") if pcm is None else pcm, text, **options).phrases


@pytest.mark.parametrize(
    ("semitones", "heard", "verdicts"),
    [
        (7, "rise", ["right", "wrong", None, None]),
        (-7, "fall", ["wrong", "right", None, None]),
        (0, "level", ["doubtful", "doubtful", None, None]),
    ],
)
def test_only_an_arrow_brings_a_verdict(semitones, heard, verdicts):
    found = [phrases(TEXT + end, ending(semitones))[0].intonation for end in "↗↘?."]
    assert [one.heard for one in found] == [heard] * 4
    assert [one.expected for one in found] == ["rise", "fall", None, None]
    assert [one.verdict for one in found] == verdicts


def test_a_slight_fall_for_a_rise_is_forgiven_when_lenient():
    verdicts = [
        phrases(f"{TEXT}↗", ending(-2), strictness=strictness)[0].intonation.verdict
        for strictness in ("lenient", "normal")
    ]
    assert verdicts == ["doubtful", "wrong"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Thank you, for your patience.", {"Thank you": None, "for your patience": None}),
        ("Thank you, ↗ for your patience. (↘)", {"Thank you": "rise", "for your patience": "fall"}),
        ("Thank ↗you for your ↘patience", {"Thank ↗you": "rise", "for your ↘patience": "fall"}),
        ("Thank you↘ for your patience↗", {"Thank you": "fall", "for your patience": "rise"}),
        ("↘ Thank you for your patience", {TEXT: "fall"}),
    ],
)
def test_phrases_end_at_punctuation_and_between_arrows(text, expected):
    assert {one.text: one.intonation.expected for one in phrases(text)} == expected


def test_an_arrow_changes_no_score():
    assert len({score("en", ending(7), TEXT + end).score for end in "↗↘."}) == 1


def test_a_phrase_that_was_left_out_is_not_judged():
    *_, lost = phrases(f"{TEXT}, Christopher↘")
    assert (lost.intonation.heard, lost.intonation.verdict) == (None, None)


def test_one_pitch_is_a_monotone_but_not_in_a_short_word():
    assert score("en", ending(0), TEXT).monotone is True
    assert score("en", clip("thank-you"), TEXT).monotone is False
    assert score("en", clip("hello"), "hello").monotone is None


@pytest.mark.parametrize(
    ("pack", "name", "text", "count"),
    [("en", "thank-you", TEXT, 5), ("zh", "ta-mingtian-qu-beijing", "他明天去北京↘", 6)],
)
def test_pace_counts_words_or_syllables_and_no_silence_around_them(pack, name, text, count):
    result = score(pack, np.pad(clip(name), 16000), text)
    seconds = result.words[-1].end - result.words[0].start
    assert result.words_per_minute == pytest.approx(60 * count / seconds, abs=1)
    assert bool(result.phrases) == (pack == "en")


def test_silence_has_no_pace():
    result = score("en", np.zeros(16000, np.int16), TEXT)
    assert (result.words_per_minute, result.monotone, result.phrases) == (None, None, [])


def test_natives_constructed_endings_are_named():
    needs.module("parselmouth")
    corpus = needs.shared("corpora/en-commonvoice/eval")
    [table] = report(needs.ROOT / "firmware_models" / "en.pron", corpus, 30)
    for move in ("rise", "fall"):
        assert table.cell(f"a {move} from the last word's stress", f"heard: {move}") > 80
    assert table.cell("all on one pitch", "monotone") > 90
    assert table.cell("as spoken", "monotone") < 7
