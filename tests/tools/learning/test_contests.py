"""Constructing errors, and weighing the rivals on them."""

from functools import cache

import needs
import numpy as np
import pytest
from clips import score, sentence
from scipy.special import expit

from pron_embedded import PronError
from pron_embedded._core.packs import find_pack
from pron_tools.corpora.utterance import Corpus, Utterance
from pron_tools.learning.contests import plans
from pron_tools.learning.contests.calibration import nested_logistic
from pron_tools.learning.contests.mergers import merging_speakers
from pron_tools.learning.errors import ErrorMaker, Sound, SpokenText, Unit
from pron_tools.lexicon.rivals import rivals_of
from pron_tools.lexicon.script import TextReader
from pron_tools.pack.container import read_pack
from pron_tools.recipe.steps import contests

CLIPS = needs.ROOT / "examples" / "clips"


@cache
def changed_texts(pack):
    reader, (pcm, words) = TextReader(read_pack(find_pack(pack))), sentence(pack)
    rivals, weak_words = rivals_of(reader.inventory)
    text = " ".join(words)
    spoken = SpokenText(reader, text, score(pack, pcm, text).to_dict(), weak_words)
    maker = ErrorMaker(reader, rivals, np.random.default_rng(0))
    changes = (change for unit in spoken.units for change in maker.near(unit))
    return reader, {spoken.text([one], rivals): rivals[one.rival].kind for one in changes}


@pytest.mark.parametrize(
    ("pack", "part", "kind"),
    [
        ("en", "Thank{S AE1 NG K} you", "TH/S/F/T"),
        ("en", "Thank{TH EH1 NG K} you", "EH/AE"),
        ("en", "patience{P EY1 S AH0 N S}", "S/SH"),
        ("zh", "da1 ming2", "aspiration"),
        ("zh", "min2'tian1", "-n/-ng"),
        ("zh", " chu4 ", "zh/j"),
        ("zh", " qur4 ", "erhua"),
    ],
)
def test_the_text_is_changed_so_that_what_was_said_is_the_rival(pack, part, kind):
    assert {found for text, found in changed_texts(pack)[1].items() if part in text} == {kind}


@pytest.mark.parametrize("pack", ["en", "zh"])
def test_every_changed_text_can_be_read(pack):
    reader, texts = changed_texts(pack)
    assert {len(reader.read(text)) for text in texts} == {len(sentence(pack)[1])}


@pytest.mark.parametrize(("after", "is_error"), [("sil", True), ("T", False)])
def test_what_natives_say_too_is_no_error(after, is_error):
    reader = changed_texts("en")[0]
    maker = ErrorMaker(reader, rivals_of(reader.inventory)[0], np.random.default_rng(0))
    half = Unit(tuple(Sound(p, 1) for p in ("HH", "AE", "F")), after=after)
    asked = [" ".join(sound.phone for sound in one.sounds) for one in maker.near(half)]
    assert ("HH AE V" in asked) == is_error


def test_an_item_with_no_examples_follows_its_kind():
    random = np.random.default_rng(0)
    values, item = random.normal(0, 2, 8000), random.integers(2, size=8000)
    is_wrong = random.random(8000) < expit(np.where(item, 2 * values + 1, values / 2 - 1))
    levels = [np.zeros(3, int), np.array([0, 1, 1]), np.arange(3)]
    lines = nested_logistic(values, is_wrong, np.ones(8000), levels, item)
    assert lines[:2] == pytest.approx(np.array([[0.5, -1], [2, 1]]), abs=0.2)
    assert np.all(np.abs(lines[2] - lines[1]) < np.abs(lines[2] - lines[0]))


def test_a_speaker_who_says_two_sounds_alike_is_found():
    speakers = np.arange(8).repeat(20)
    evidence = np.random.default_rng(0).normal(-2.5, 0.5, len(speakers))
    evidence[(speakers == 5) & (np.arange(len(speakers)) % 2 == 0)] *= -1
    assert merging_speakers(speakers, evidence).tolist() == [5]


def test_the_step_says_when_it_has_nothing_to_go_on():
    lost = Utterance("lost", CLIPS / "lost.wav", "你好", "a")
    with pytest.raises(PronError, match="recordings that the pack can score"):
        contests.fit(read_pack(find_pack("zh-gmm")), [Corpus(CLIPS, [lost])])


def test_an_accent_is_learnt_as_right(monkeypatch):
    pack, audio = read_pack(find_pack("en")), CLIPS / "thank-you.wav"
    said = [Utterance(str(n), audio, "Thank you for your patience", "a") for n in range(3)]
    think = Utterance("think", audio, "Think you for your patience", "b")
    monkeypatch.setattr(plans, "synthesized", lambda voices, *_: [think] * len(voices))
    encode, odds = contests.encode_contests, []

    def note_odds(fitted, inventory):
        own = [(one.phones, one.said) == ({"IH"}, ("AE",)) for one in fitted.rivals]
        odds[-1] = (fitted.weights[own] @ [2, 1]).min()
        return encode(fitted, inventory)

    monkeypatch.setattr(contests, "encode_contests", note_odds)
    for accents in ((), ("b",)):
        odds.append(None)
        contests.fit(pack, [Corpus(CLIPS, said, said[:1])], accents=accents)
    assert odds[1] < odds[0] - 0.5, odds


def test_mandarin_takes_no_accents():
    with pytest.raises(PronError, match="for English only"):
        contests.fit(read_pack(find_pack("zh-gmm")), [], accents=("en_GB-cori-high",))
