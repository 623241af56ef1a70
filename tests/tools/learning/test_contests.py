"""Constructing errors, and calibrating contests on them."""

import re
from functools import cache

import needs
import numpy as np
import pytest
from clips import clip, score, sentence
from scipy.special import expit

from pron_embedded import PronError
from pron_embedded._core.packs import find_pack
from pron_tools.core.scorer import scorer_of
from pron_tools.corpora.utterance import Corpus, Utterance
from pron_tools.learning.contests.calibration import lines_at, nested_logistic
from pron_tools.learning.contests.outcomes import Outcomes
from pron_tools.learning.contests.referee import fit_panel
from pron_tools.learning.contests.trials import Source, Trial
from pron_tools.learning.errors import ErrorMaker, Sound, SpokenText, Unit
from pron_tools.lexicon.rivals import rivals_of
from pron_tools.lexicon.script import TextReader
from pron_tools.pack.container import read_pack
from pron_tools.pack.contests import REFEREE_INPUTS
from pron_tools.pack.mlp import ONE, run_mlp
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


def test_the_lines_flag_the_share_asked_for_and_keep_their_order():
    normal, lenient, strict = lines_at(np.linspace(0, 1, 1001), 0.02)
    assert normal.wrong == pytest.approx(0.98)
    assert lenient.wrong > normal.wrong > strict.wrong
    assert lenient.doubtful > normal.doubtful > strict.doubtful


@cache
def panel_on_six_voices():
    """Each voice has a cue of its own, and the labels go by the voice alone."""
    trial = np.arange(6).repeat(2000)
    trials = [Trial(Source("sentences", str(n), True, False), None, "") for n in range(6)]
    inputs = (np.eye(6, REFEREE_INPUTS)[trial] * ONE).astype(np.int16)
    outcomes = Outcomes(trials, trial, None, None, None, inputs, None, None, None, None)
    is_wrong = trial % 2 == 1
    return fit_panel(outcomes, is_wrong, np.ones(len(trial))), outcomes, is_wrong


def test_the_joined_referee_is_the_mean_of_its_members():
    panel = panel_on_six_voices()[0]
    cues = np.random.default_rng(0).normal(0, 0.1, (50, REFEREE_INPUTS))
    each = [run_mlp(member, cues) for member in panel.members]
    assert run_mlp(panel.joined(), cues) == pytest.approx(np.mean(each, axis=0), abs=1e-4)


def test_the_lines_get_no_help_from_what_was_learnt_of_a_voice():
    panel, outcomes, is_wrong = panel_on_six_voices()
    fitted, unbiased = run_mlp(panel.joined(), outcomes.inputs / ONE), panel.unbiased_odds(outcomes)
    assert fitted[is_wrong].min() > fitted[~is_wrong].max()
    assert unbiased[is_wrong].min() < unbiased[~is_wrong].max()


@pytest.mark.parametrize("name", ["zh", "zh-gmm"])
def test_the_step_makes_a_pack_that_tells_right_from_wrong(name):
    pack, text = read_pack(find_pack(name)), "他明天去北京"
    said = [Utterance(str(n), CLIPS / "ta-mingtian-qu-beijing.wav", text, "a") for n in range(12)]
    fitted = contests.fit(pack, [Corpus(CLIPS, said, said[:2])], changed_copies=8)
    scorer, pcm = scorer_of(pack | fitted), clip("ta-mingtian-qu-beijing")
    right, wrong = (scorer.score(pcm, one, sample_rate=16000) for one in (text, "他明天 chu4 北京"))
    assert right.words[2].syllables[0].verdict != "wrong"
    assert wrong.words[2].syllables[0].score < right.words[2].syllables[0].score


def test_the_step_says_when_it_has_nothing_to_go_on():
    lost = Utterance("lost", CLIPS / "lost.wav", "你好", "a")
    with pytest.raises(PronError, match="recordings that the pack can score"):
        contests.fit(read_pack(find_pack("zh-gmm")), [Corpus(CLIPS, [lost])])


def test_an_accent_is_learnt_as_right_but_does_not_set_the_lines(monkeypatch, capsys):
    pack, audio = read_pack(find_pack("en")), CLIPS / "thank-you.wav"
    said = [Utterance(str(n), audio, "Thank you for your patience", "a") for n in range(3)]
    think = Utterance("think", audio, "Think you for your patience", "b")
    monkeypatch.setattr(contests, "synthesized", lambda voices, *_: [think] * len(voices))
    encode, odds, units = contests.encode_contests, [], []

    def note_odds(fitted, inventory):
        own = [(one.phones, one.said) == ({"IH"}, ("AE",)) for one in fitted.rivals]
        odds[-1] = (fitted.weights[own] @ [2, 1]).min()
        return encode(fitted, inventory)

    monkeypatch.setattr(contests, "encode_contests", note_odds)
    for accents in ((), ("b",)):
        odds.append(None)
        contests.fit(pack, [Corpus(CLIPS, said, said[:1])], accents=accents)
        units.append(re.findall(r"(\d+) right units", capsys.readouterr().err))
    assert odds[1] < odds[0] - 0.5, odds
    assert units[0] == units[1] != []


def test_mandarin_takes_no_accents():
    with pytest.raises(PronError, match="for English only"):
        contests.fit(read_pack(find_pack("zh-gmm")), [], accents=("en_GB-cori-high",))
