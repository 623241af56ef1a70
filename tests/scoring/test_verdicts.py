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
from pron_tools.learning.errors import audio
from pron_tools.lexicon.rivals import rivals_of
from pron_tools.pack.container import read_pack
from pron_tools.pack.contests import Contests, Rival, encode_contests
from pron_tools.pack.inventory import decode_inventory
from pron_tools.pack.judge import Classifier, Thresholds, encode_judge
from pron_tools.pack.mlp import Dense
from pron_tools.pack.scoring import Scoring, decode_scoring, encode_scoring

LEVELS = [None, "right", "doubtful", "wrong"]
ZH, EN = sentence("zh")[0], sentence("en")[0]


def plain_contests(inventory):
    rivals, weak_words = rivals_of(inventory)
    return Contests(rivals, np.tile([1.0, 0], (len(rivals), 1)), weak_words)


def plain_judge(shift=0, extra_odds=()):
    """The odds against a phone are the evidence for its best near rival; against a tone, the lead
    of the best other."""
    thresholds = np.add([Thresholds(0.3, 1), Thresholds(3, 5), Thresholds(-2, 0.5)], shift)
    classifier = Classifier([Dense(np.array([[2]]), np.zeros(1), "linear")], thresholds)
    return encode_judge(classifier._replace(extra_odds=extra_odds), classifier)


@cache
def plain_pack(name):
    pack = {tag: part for tag, part in read_pack(find_pack(name)).items() if tag != "HEAD"}
    pack |= encode_scoring(replace(decode_scoring(pack), usual_change=0))
    inventory = decode_inventory(pack)
    return pack | encode_contests(plain_contests(inventory), inventory) | plain_judge()


@cache
def plain(name):
    return scorer_of(plain_pack(name))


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
    pack = plain_pack("en")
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


def test_extra_odds_cross_only_their_own_slip():
    pack = plain_pack("zh")
    rivals = rivals_of(decode_inventory(pack))[0]
    extra = [15 * (rival.phones == {"t"} and rival.said == ("d",)) for rival in rivals]
    usual, stern = (
        phones(scorer_of(pack | judge).score(ZH, "他明天去北京", sample_rate=RATE))
        for judge in (plain_judge(), plain_judge(extra_odds=extra))
    )
    changed = [b for a, b in zip(usual, stern, strict=True) if a.verdict != b.verdict]
    assert [(phone.text, phone.verdict) for phone in changed] == [("t", "wrong")] * 2
    with pytest.raises(PronError, match="invalid"):
        scorer_of(pack | plain_judge(extra_odds=extra[:-2]))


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


_HEARS_JIN = pytest.mark.xfail(reason="it hears -in for this native's -ing", strict=True)


@pytest.mark.parametrize("pack", ["zh", pytest.param("zh-large", marks=_HEARS_JIN)])
def test_the_example_sentence_is_good(pack):
    assert score(pack, ZH, "他明天去北京").grade == "good"


def test_grades_follow_verdicts():
    assert score("zh", ZH, "他明天去北京{bei3 jin1}").grade == "good"
    two_of_six = score("zh", ZH, "他 ming4 天 qu2 北京")
    assert sum(syllable.wrong_tone for syllable in syllables(two_of_six)) == 2
    assert two_of_six.grade != "good"
    assert all(word.score < 60 for word in two_of_six.words if word.text in ("ming4", "qu2"))
    assert score("zh", ZH, "ta2 ming4 tian3 qu2 bei1 jing4").grade == "bad"


def test_a_score_does_not_jump_where_a_doubt_becomes_a_cross():
    results = [
        scorer_of(plain_pack("zh") | plain_judge(shift)).score(
            clip("ni-hao"), "li3 好", sample_rate=RATE
        )
        for shift in np.arange(-2, 4, 0.05)
    ]
    assert {syllables(one)[0].verdict for one in results} == {"right", "doubtful", "wrong"}
    scores = [one.score for one in results]
    assert np.ptp(scores) > 20 and np.abs(np.diff(scores)).max() < 6


@pytest.mark.parametrize("pack", ["zh", "zh-gmm"])
def test_a_hum_and_a_whisper_are_not_good(pack):
    random, pcm = np.random.default_rng(0), clip("ni-hao")
    assert score(pack, pcm, "你好").grade == "good"
    hums = []
    for _ in range(20):
        hums.append(score(pack, audio.hummed(random, pcm, RATE), "你好").grade)
        assert score(pack, audio.whispered(random, pcm, RATE), "你好").grade != "good"
    assert hums.count("good") <= 1


def test_a_whisper_may_be_good_for_a_text_without_tones():
    whisper = audio.whispered(np.random.default_rng(0), clip("ni-hao"), RATE)
    trusting = scorer_of(plain_pack("zh") | plain_judge(shift=20))
    toned, toneless = (trusting.score(whisper, t, sample_rate=RATE) for t in ("ni3 hao3", "ni hao"))
    assert "unvoiced" in toned.warnings and (toned.grade, toneless.grade) == ("medium", "good")


@pytest.mark.parametrize("word", ["hello", "seconds", "tomorrow"])
def test_an_english_word_is_no_mandarin(word):
    assert score("zh", clip(word), "你好").grade == "bad"


def test_a_tone_that_was_not_said_gets_no_tick():
    assert syllables(score("zh", ZH, "塔明天去北京"))[0].tone.verdict != "right"


def test_an_added_sound_that_a_cross_names_costs_no_fluency():
    result = judged("en", clip("seconds"), "second{S EH1 K AH0 N D}")
    assert [word.error for word in result.words] == ["mispronounced"] and result.fluency == 100


@pytest.mark.parametrize(
    ("name", "dropped"), [("zh", ["CONT"]), ("en", ["CONT", "HEAD"]), ("en", [])]
)
def test_a_pack_without_a_judge_gets_a_default_one(name, dropped):
    pack = read_pack(find_pack(name))
    pack = {tag: part for tag, part in pack.items() if tag not in ("JUDG", *dropped)}
    pcm, words = sentence(name)
    scorer = scorer_of(pack | encode_scoring(Scoring()))
    right, wrong = (
        scorer.score(pcm, " ".join([*words[:-1], last]), sample_rate=RATE)
        for last in (words[-1], {"zh": "杯子", "en": "passion"}[name])
    )
    assert right.words[0].verdict == "right" and right.score > wrong.score
    assert wrong.words[len(words) - 1].verdict == "wrong"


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
