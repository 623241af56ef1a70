"""A passage, judged sentence by sentence."""

import numpy as np
import pytest
from clips import RATE, as_heard, clip, score, scorer, silence

from pron_embedded import PronError, Scorer
from pron_embedded._scoring.attempt import Attempt, Leeway

TEXT = "你好。“他明天去北京！”\n再见。"
THANKS = "Thank you for your patience"


@pytest.fixture(scope="module")
def said():
    return [clip("ni-hao"), clip("ta-mingtian-qu-beijing")]


def read(opened, text, parts, chunk=1600, **options):
    passage, pcm = opened.passage(text, **options), np.concatenate(parts)
    for start in range(0, len(pcm), chunk):
        passage.feed(pcm[start : start + chunk])
    return passage.finish(), passage.sentences


def order(sentences):
    return [one.index for one in sentences if one.result.status == "ok"]


@pytest.mark.parametrize(
    ("pack", "sentences"),
    [
        ("en", ["Mr. Lee paid $3.50.", "“Stop!” he said.", "Did J. K. go?", "(No.)"]),
        ("en", ["A title", "It goes on\nin the next line.", "Read{R EH1 D} it."]),
        ("en", ["hello there.", "how are you?"]),
        ("zh", ["他说：“好。”", "“走吧！”", "是3.5元吗？", "床前明月光，", "疑是地上霜"]),
    ],
)
def test_a_text_is_cut_into_its_sentences(pack, sentences):
    text = "".join(
        one + " " * (pack == "en") if one[-1] in ".?？”)" else one + "\n" for one in sentences
    )
    summary, found = read(scorer(pack), text, [silence(0.1)])
    assert [one.result.text for one in found] == sentences
    assert all(text.startswith(one.result.text, one.offset) for one in found)
    assert (summary.sentence_count, summary.sentences_read, summary.score) == (len(found), 0, 0)


def test_a_sentence_comes_as_the_reader_moves_on(said):
    text = as_heard(TEXT)
    passage = scorer("zh").passage(text)
    assert passage.feed(said[0]).started and not passage.sentences
    assert passage.feed(said[1][: RATE * 3 // 2]).word >= 2 and order(passage.sentences) == [0]
    assert not passage.feed(said[1][RATE * 3 // 2 :]).finished
    assert passage.feed(silence(3.5)).finished and order(passage.sentences) == [0, 1]
    summary, (_, second, unread) = passage.finish(), passage.sentences
    whole = score("zh", np.concatenate(said), text).words[1:5]
    assert [(w.text, w.error) for w in second.result.words] == [(w.text, w.error) for w in whole]
    assert second.result.words[0].start == pytest.approx(whole[0].start, abs=0.05)
    assert (unread.index, unread.result.words[0].error) == (2, "omitted")
    assert (summary.sentences_read, summary.completeness) == (2, 80)
    assert 70 < summary.score <= 80 < summary.accuracy


@pytest.mark.parametrize(
    ("text", "parts", "expected"),
    [
        ("你好。今天天气很好。他明天去北京。", [0, 1], [0, 2]),
        ("你好。他明天去北京。你好。", [0, 1, 1, 0], [0, 1, 1, 2]),
        ("你好。" + "今天天气很好。" * 9 + "他明天去北京。", [0, 1], [0, 10]),
    ],
)
def test_a_skip_or_a_repeat_does_not_lose_the_reader(said, text, parts, expected):
    summary, sentences = read(scorer("zh"), text, [said[at] for at in parts])
    assert order(sentences) == expected and summary.sentences_read == len(set(expected))
    assert {one.index for one in sentences} == set(range(summary.sentence_count))


def test_it_outlasts_its_memory_and_long_silences(said):
    parts = [silence(9), *said, silence(9), *said * 3]
    summary, sentences = read(scorer("zh"), "你好。他明天去北京。" * 4, parts, sentence_seconds=3)
    assert order(sentences) == list(range(8)) and summary.grade == "good"
    assert summary.duration - 3 < sentences[-1].result.words[0].start < summary.duration


def test_a_sentence_too_long_for_the_memory_comes_in_parts():
    pcm = clip("thank-you")
    parts = [pcm, silence(2), clip("hello")]
    summary, sentences = read(scorer("en"), f"{THANKS}, hello.", parts, sentence_seconds=2)
    assert [(one.index, one.result.text) for one in sentences] == [(0, f"{THANKS},"), (0, "hello.")]
    assert (summary.sentences_read, summary.completeness, summary.grade) == (1, 100, "good")


def test_chunks_and_bindings_make_no_difference(said, shared_library, monkeypatch):
    expected = read(scorer("zh"), TEXT, said, chunk=10**6)
    assert read(scorer("zh"), TEXT, said, chunk=77) == expected
    monkeypatch.setenv("PRON_LIBRARY", str(shared_library))
    assert read(Scorer("zh"), TEXT, said) == expected


def test_bad_input_is_named():
    with pytest.raises(PronError, match="unknown character: '你'"):
        scorer("en").passage("Hello there. Say 你 now.")
    with pytest.raises(PronError, match="one text"):
        scorer("en").passage(["yes", "no"])
    passage = scorer("en").passage("Hello.")
    passage.finish()
    with pytest.raises(PronError, match="finished"):
        passage.feed(silence(0.1))


def test_an_attempt_tells_its_sentences_and_still_gives_the_whole(said):
    zh = scorer("zh")
    attempt = Attempt(zh, TEXT, RATE, zh.session(), Leeway(), by_sentence=True)
    attempt.feed(np.concatenate([*said, silence(1)]))
    assert order(attempt.sentences) == [0, 1] and attempt.finish().text == TEXT
