"""Notation, strings and advice."""

import json
import re
from dataclasses import replace
from urllib.request import Request, urlopen

import numpy as np
import pytest
from clips import clip, cut, score, scorer, sentence, silence

from pron_embedded import PronError
from pron_embedded._feedback.advice import advise
from pron_embedded._feedback.notation import marked_pinyin, phone_label, zhuyin
from pron_embedded._feedback.strings import LANGUAGES, strings
from pron_embedded._feedback.units import units
from pron_embedded._kiosk.outcome import outcome
from pron_embedded._lessons.typed_text import languages_of
from pron_embedded._scoring.prompt_reading import unspoken
from pron_embedded._scoring.scorers import Scorers
from pron_tools.lexicon.languages import english, mandarin

THANKS = "Thank you for your patience"


def spelled(spell, numbered):
    return " ".join(spell(syllable, int(syllable[-1])) for syllable in numbered.split())


def with_phone(result, **changes):
    """The result with its first phone changed."""
    word = result.words[0]
    phones = word.syllables[0].phones
    syllable = replace(word.syllables[0], phones=[replace(phones[0], **changes), *phones[1:]])
    word = replace(word, syllables=[syllable, *word.syllables[1:]])
    return replace(result, words=[word, *result.words[1:]])


def flat(tree, path=""):
    if isinstance(tree, str):
        return {path: tree}
    return {key: text for name in tree for key, text in flat(tree[name], f"{path}.{name}").items()}


@pytest.fixture(scope="module")
def thanks():
    return score("en", clip("thank-you"), THANKS)


def test_tone_marks_go_on_the_right_vowel():
    numbered = "hao3 lv4 lve4 liu2 gui4 zhou1 guo2 xiong2 er4 ma5"
    assert spelled(marked_pinyin, numbered) == "hǎo lǜ lüè liú guì zhōu guó xióng èr ma"


def test_zhuyin():
    numbered = "shi4 yuan2 jun1 you3 wei4 weng1 yong4 nv3 ying1 ri4 de5 dianr3 er2"
    assert spelled(zhuyin, numbered) == (
        "ㄕˋ ㄩㄢˊ ㄐㄩㄣ ㄧㄡˇ ㄨㄟˋ ㄨㄥ ㄩㄥˋ ㄋㄩˇ ㄧㄥ ㄖˋ ˙ㄉㄜ ㄉㄧㄢˇㄦ ㄦˊ"
    )
    written = [zhuyin(name, 1) for name in mandarin.INVENTORY.syllables]
    assert len(set(written)) == len(written) and not re.search("[a-z]", "".join(written))


def test_each_language_has_the_same_strings_and_places():
    first, *others = (flat(strings(language).tree) for language in LANGUAGES)
    assert set(LANGUAGES) >= {"en", "zh"}
    for other in others:
        assert list(other) == list(first)
        for key in set(first) - {".tone_label"}:
            assert set(re.findall(r"{\w+}", other[key])) == set(re.findall(r"{\w+}", first[key]))


@pytest.mark.parametrize("say", [*map(strings, LANGUAGES)])
def test_every_sound_has_its_own_advice_and_symbol(say):
    general = say.how_to_say("es", "a")
    for language, inventory in [("en", english.INVENTORY), ("zh", mandarin.INVENTORY)]:
        assert general not in [say.how_to_say(language, one) for one in inventory.phones[1:]]
    symbols = {phone_label("en", phone) for phone in english.INVENTORY.phones[1:]}
    assert len(symbols) == 39 and not symbols & set(english.INVENTORY.phones)


def test_a_wrong_tone_leads_the_advice_in_either_language():
    result = score("zh", clip("ta-mingtian-qu-beijing"), "他明天区北金")
    unit = units(result, "zh")[3]
    assert (unit.label, unit.verdict, unit.expected, unit.heard) == ("区", "bad", "qū", "qù")
    assert re.match("In “区”, the first tone sounded like the fourth.*high", result.advice()[0])
    assert result.advice(language="zh")[0].startswith("“区”应读第一声")
    assert result.advice("zh-CN") == result.advice("zh")
    with pytest.raises(PronError, match="no advice in 'fr'"):
        result.advice("fr")


def test_english_is_shown_in_ipa_with_its_stress():
    (unit,) = units(score("en", clip("hello"), "hello{HH AH0 L OW1}"), "en")
    assert unit.expected == "həˈloʊ"
    assert [(beat.label, beat.expected) for beat in unit.beats] == [("hə", 0), ("loʊ", 1)]


@pytest.mark.parametrize(
    ("text", "labels"),
    [("一点儿", ["一", "点儿"]), ("ni3hao3", ["ní", "hǎo"]), ("20", ["èr", "shí"])],
)
def test_each_syllable_gets_a_label(text, labels):
    assert [unit.label for unit in units(unspoken(scorer("zh"), text), "zh")] == labels


@pytest.mark.parametrize(
    ("changes", "heard", "told"),
    [
        ({"verdict": "right", "heard": "S", "score": 30.0}, "", None),
        ({"verdict": "wrong", "heard": "S"}, "sæŋk", "/θ/ sounded like /s/. Put your tongue"),
        ({"verdict": "doubtful", "heard": "S"}, "sæŋk", "/θ/ was close to /s/"),
        ({"verdict": "wrong", "heard": None}, "æŋk", "/θ/ was not heard"),
        ({"verdict": "wrong", "heard": "TH"}, "", "/θ/ was not right"),
        ({"verdict": "wrong", "heard": "TH", "added_after": "AH"}, "θəæŋk", "you added /ə/"),
    ],
)
def test_what_was_heard_is_named_only_beside_a_cross_or_a_doubt(thanks, changes, heard, told):
    result = with_phone(thanks, **changes)
    assert units(result, "en")[0].heard == heard
    about = [line for line in result.advice() if "Thank" in line]
    assert told in about[0] if told else not about


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"fluency": 55.0}, "did not flow"),
        ({"prosody": 55.0}, "rhythm"),
        ({}, "not clear"),
        *(
            ({"warnings": [name]}, strings().tree["warnings"][name])
            for name in ("noisy", "other_speech", "reverberant", "unvoiced", "cut_off")
        ),
    ],
)
def test_a_score_below_good_always_has_a_reason(thanks, changes, told):
    fine = {"score": 69.0, "grade": "medium", "fluency": 95.0, "prosody": 95.0}
    assert told in replace(thanks, **fine | changes).advice()[0]


def test_a_good_reading_needs_no_advice_and_silence_gets_some(thanks):
    assert thanks.advice() == []
    assert score("en", silence(1), THANKS).advice("zh")[0].startswith("没有听到")


def test_pauses_pace_and_omissions_are_explained(thanks):
    pcm, words = clip("thank-you"), thanks.words
    paused = np.concatenate([cut(pcm, *words[:2]), silence(1.2), cut(pcm, words[2], words[-1])])
    assert re.search(
        r"paused for 1\.\d s before “for”", " ".join(score("en", paused, THANKS).advice())
    )
    assert "left out “tomorrow”" in score("en", pcm, THANKS + " tomorrow").advice()[0]
    last = words[-1]
    late = replace(last, syllables=[last.syllables[0], replace(last.syllables[1], end=5.0)])
    assert "slow" in replace(thanks, fluency=50.0, words=[*words[:-1], late]).advice()[0]


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("你好", "A third tone before another third tone rises, so nǐ is said ní here."),
        ("一样", "一 rises before a fourth tone, so yī is said yí here."),
        ("一天", "一 falls before a first, second or third tone, so yī is said yì here."),
        ("不是", "不 rises before a fourth tone, so bù is said bú here."),
        ("北京", ""),
    ],
)
def test_sandhi_is_explained(text, told):
    assert "".join(advise(unspoken(scorer("zh"), text), "zh", strings()).tone_changes) == told


def test_each_syllable_is_drawn_on_the_band_of_the_tone_that_it_should_have():
    ni, hao = outcome(score("zh", clip("ni-hao"), "你好", pitch=True), "zh")["units"]
    assert ni["band"][-1] > ni["band"][0] and max(hao["band"]) < 3 and hao["band"][-1] == 1
    for unit in (ni, hao):
        assert abs(np.median(list(filter(None, unit["levels"]))) - np.mean(unit["band"])) < 0.8
    pcm, words = sentence("zh")
    bei = outcome(score("zh", pcm, "".join(words), pitch=True), "zh")["units"][4]
    assert bei["band"][-1] == 1  # before another syllable, a third tone does not rise


@pytest.mark.parametrize(
    ("texts", "languages"),
    [
        ("ni hao|nihao|xie xie|wo ai ni|Ni hao ma?|zhongguo|wo shi xuesheng|zaijian", ["zh", "en"]),
        ("he can|banana|she sang a song|you are|women|change", ["en", "zh"]),
        ("hello|thank you|123", ["en"]),
        ("你好|ni3 hao3", ["zh"]),
    ],
)
def test_typed_pinyin_needs_no_tones(texts, languages):
    scorers = Scorers()
    assert {text: languages_of(text, scorers) for text in texts.split("|")} == dict.fromkeys(
        texts.split("|"), languages
    )
    assert languages_of("ni hao", Scorers("en")) == ["en"]


def test_advice_over_http(serving, clips):
    audio = (clips / "hello.wav").read_bytes()

    def advice(address, query, **headers):
        asked = Request(f"{address}/v1/score?text=hello+tomorrow{query}", audio, headers)
        with urlopen(asked) as answer:
            return json.load(answer).get("advice")

    with serving("--lang", "en") as address:
        assert advice(address, "") is None
        assert "left out “tomorrow”" in advice(address, "&advice=en")[0]
        assert "漏读" in advice(address, "&advice=1", **{"Accept-Language": "zh-CN"})[0]
        with pytest.raises(OSError, match="400"):
            advice(address, "&advice=fr")
