"""Contests, verdicts and the grades that follow them.

Most of these give a shipped acoustic model plain weights of their own, so that they test the core
and not a calibration.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from clips import RATE, clip, phones, score, sentence, syllables

from pron_embedded import PronError
from pron_embedded._core.packs import find_pack
from pron_tools.core.scorer import scorer_of
from pron_tools.lexicon.rivals import rivals_of
from pron_tools.pack.container import read_pack
from pron_tools.pack.contests import (
    REFEREE_INPUTS,
    TONE_TABLE_SHAPE,
    Contests,
    Lines,
    Rival,
    encode_contests,
)
from pron_tools.pack.inventory import decode_inventory
from pron_tools.pack.mlp import Dense

LEVELS = [None, "right", "doubtful", "wrong"]
ZH, EN = sentence("zh")[0], sentence("en")[0]


def plain_contests(inventory):
    """The odds against a phone are the evidence for its best near rival."""
    rivals, weak_words = rivals_of(inventory)
    lines = [Lines(0.3, 1), Lines(3, 5), Lines(-2, 0.5)]
    referee = [Dense(2 * np.eye(1, REFEREE_INPUTS), np.zeros(1), "linear")]
    tones = np.broadcast_to([1.0, 0], TONE_TABLE_SHAPE)
    weights = np.tile([1.0, 0], (len(rivals), 1))
    return Contests(rivals, weights, weak_words, referee, lines, lines, tones)


@cache
def plain(name):
    pack = {tag: part for tag, part in read_pack(find_pack(name)).items() if tag != "HEAD"}
    inventory = decode_inventory(pack)
    return scorer_of(pack | encode_contests(plain_contests(inventory), inventory))


def judged(name, pcm, text, **options):
    return plain(name).score(pcm, text, sample_rate=RATE, **options)


def crosses(word):
    return [
        (phone.text, phone.added_before, phone.heard, phone.added_after)
        for syllable in word.syllables
        for phone in syllable.phones
        if phone.verdict == "wrong"
    ]


@pytest.mark.parametrize(
    ("name", "text", "cross"),
    [
        ("seconds", "seconds{SH EH1 K AH0 N D Z}", ("SH", None, "S", None)),
        ("tomorrow", "tomorrows", ("Z", None, None, None)),
        ("seconds", "second{S EH1 K AH0 N D}", ("D", None, "D", "Z")),
        ("seconds", "seknds{S EH1 K N D Z}", ("K", None, "K", "AH")),
    ],
)
def test_the_wrong_phone_has_the_cross_and_names_what_was_said(name, text, cross):
    (word,) = judged("en", clip(name), text).words
    assert cross in crosses(word)
    assert (word.verdict, word.error) == ("wrong", "mispronounced") and word.score < 80


def test_a_silent_letter_is_a_rival_only_where_it_is_spelled():
    pack = {tag: part for tag, part in read_pack(find_pack("en")).items() if tag != "HEAD"}
    inventory = decode_inventory(pack)
    rival = Rival("silent letter", frozenset("M"), ("T", "AH", "="), spelling="^x|^tm")
    contests = replace(plain_contests(inventory), rivals=[rival], weights=np.array([[1.0, 0]]))
    scorer = scorer_of(pack | encode_contests(contests, inventory))
    spelled, other = (
        scorer.score(clip("tomorrow"), text + "{M AA1 R OW0}", sample_rate=RATE).words[-1]
        for text in ("Tmorrow", "atmorrow")
    )
    assert crosses(spelled) == [("M", "T AH", "M", None)] and not crosses(other)
    assert spelled.syllables[0].heard.startswith("T AH M")


@pytest.mark.parametrize("pack", ["zh", "zh-gmm"])
def test_a_mandarin_rival_names_the_part_and_the_syllable(pack):
    word = judged(pack, ZH, "他明天 chu4 北京").words[2]
    assert ("ch", None, "q", None) in crosses(word)
    assert word.syllables[0].heard == "qu" and word.syllables[0].mispronounced


def test_an_unsaid_erhua_is_a_dropped_sound():
    assert ("er", None, None, None) in crosses(judged("zh", ZH, "他明天 qur4 北京").words[2])


@pytest.mark.parametrize(
    ("pack", "pcm", "text"),
    [
        ("en", EN, "Think ewe four yore patients"),
        ("zh", ZH, "da1 min2 tian2 ju4 pei3 jin4"),
        ("zh-gmm", ZH, "da1 min2 tian2 ju4 pei3 jin4"),
    ],
    ids=["en", "zh", "zh-gmm"],
)
@pytest.mark.parametrize("scored", [score, judged])
def test_a_stricter_setting_never_lowers_a_verdict(scored, pack, pcm, text):
    levels = []
    for strictness in ("lenient", "normal", "strict"):
        result = scored(pack, pcm, text, strictness=strictness)
        items = [*result.words, *syllables(result), *phones(result)]
        items += [syllable.tone for syllable in syllables(result) if syllable.tone]
        levels.append([LEVELS.index(item.verdict) for item in items])
    assert np.all(np.diff(levels, axis=0) >= 0)
    assert scored is score or levels[0] != levels[2]


def test_grades_follow_verdicts():
    assert score("zh", ZH, "他明天去北京").grade == "good"
    two_of_six = score("zh", ZH, "他 ming4 天 qu2 北京")
    assert sum(syllable.wrong_tone for syllable in syllables(two_of_six)) == 2
    assert two_of_six.grade != "good"
    assert all(word.score < 60 for word in two_of_six.words if word.text in ("ming4", "qu2"))
    assert score("zh", ZH, "ta2 ming4 tian3 qu2 bei1 jing4").grade == "bad"


def test_the_rank_method_keeps_its_scores_at_any_strictness():
    text = "他 ming4 天 chu4 北京"
    scores = {
        judged("zh", ZH, text, method="rank", strictness=s).score for s in ("lenient", "strict")
    }
    assert len(scores) == 1


def test_a_rival_with_a_phone_that_the_pack_lacks_is_refused():
    pack = read_pack(find_pack("zh-gmm"))
    inventory = decode_inventory(pack)
    larger = replace(inventory, phones=(*inventory.phones, "new"))
    rival = Rival("", frozenset("a"), ("new",))
    contests = replace(plain_contests(inventory), rivals=[rival], weights=np.ones((1, 2)))
    with pytest.raises(PronError, match="invalid"):
        scorer_of(pack | encode_contests(contests, larger))
