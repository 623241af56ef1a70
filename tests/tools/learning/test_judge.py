"""Errors made in the audio, and fitting the judge."""

from functools import cache

import needs
import numpy as np
import pytest
from clips import RATE, clip, score, syllables

from pron_embedded import PronError
from pron_embedded._core.packs import find_pack
from pron_tools.core.features import extract
from pron_tools.core.rescoring import Assessment, OpenPack
from pron_tools.core.scorer import scorer_of
from pron_tools.corpora.utterance import Corpus, Utterance
from pron_tools.learning.errors import UNRELATED, Change, SpokenText, audio
from pron_tools.learning.errors.leaning import leaned
from pron_tools.learning.judge.examples import Examples
from pron_tools.learning.judge.panel import MEMBERS, fit_panel
from pron_tools.learning.judge.thresholds import fit_classifier, thresholds_at
from pron_tools.lexicon import TextReader
from pron_tools.pack.container import read_pack
from pron_tools.pack.features import decode_features
from pron_tools.pack.hmms import decode_hmms
from pron_tools.pack.inputs import SOUND_INPUTS, column
from pron_tools.pack.mlp import ONE, run_mlp
from pron_tools.recipe.migration import migrated
from pron_tools.recipe.steps import contests, judge

CLIPS = needs.ROOT / "examples" / "clips"
SENTENCE, TEXT = "ta-mingtian-qu-beijing", "他明天去北京"


def test_a_tone_that_is_drawn_afresh_is_heard_as_drawn():
    pcm, drawn = clip(SENTENCE), [4, 1, 2, 1, 4, 2]
    finals = [one.phones[-1] for one in syllables(score("zh", pcm, TEXT))]
    tones = [
        audio.Toned((one.start, one.end), tone) for one, tone in zip(finals, drawn, strict=True)
    ]
    changed = audio.read_haltingly(np.random.default_rng(0), pcm, RATE, tones)
    heard = [one.tone.heard for one in syllables(score("zh", changed, TEXT))]
    assert np.equal(heard, drawn).sum() >= 5 and len(changed) > len(pcm)


def test_a_spliced_sound_is_heard_in_its_new_place():
    pcm = clip(SENTENCE)
    ta, ming, *_ = (one.phones[0] for one in syllables(score("zh", pcm, TEXT)))
    changed = audio.spliced(pcm, RATE, [((ming.start, ming.end), (ta.start, ta.end))])
    initial = syllables(score("zh", changed, TEXT))[1].phones[0]
    assert initial.verdict == "wrong" and initial.rank > 1


def test_the_thresholds_flag_the_share_asked_for_and_keep_their_order():
    normal, lenient, strict = thresholds_at(np.linspace(0, 1, 1001), np.zeros(1001, int), 0.02)
    assert normal.wrong == pytest.approx(0.98, abs=1e-3)
    assert lenient.wrong > normal.wrong > strict.wrong
    assert lenient.doubtful > normal.doubtful > strict.doubtful


def test_a_voice_that_says_much_does_not_set_the_thresholds_alone():
    talker, others = np.linspace(0, 10, 900), np.zeros(900)
    speakers = np.r_[np.zeros(900, int), 1 + np.arange(900) // 4]
    assert thresholds_at(np.r_[talker, others], speakers, 0.05)[0].wrong < 3


@cache
def panel_on_six_voices():
    """Each voice has a cue of its own, and the labels go by the voice alone."""
    voice = np.arange(6).repeat(2000)
    inputs, is_wrong = (np.eye(6)[voice] * ONE).astype(np.int16), voice % 2 == 1
    panel = fit_panel(inputs, is_wrong, np.ones(len(voice)), voice % MEMBERS, (32, 12))
    return panel, inputs, is_wrong, voice % MEMBERS


def test_the_joined_classifier_is_the_mean_of_its_members():
    panel, cues = panel_on_six_voices()[0], np.random.default_rng(0).normal(0, 0.1, (50, 6))
    each = [run_mlp(member, cues) for member in panel.members]
    assert run_mlp(panel.joined(), cues) == pytest.approx(np.mean(each, axis=0), abs=1e-4)


def test_the_thresholds_get_no_help_from_what_was_learnt_of_a_voice():
    panel, inputs, is_wrong, strangers = panel_on_six_voices()
    fitted, unbiased = run_mlp(panel.joined(), inputs / ONE), panel.unbiased_odds(inputs, strangers)
    assert fitted[is_wrong].min() > fitted[~is_wrong].max()
    assert unbiased[is_wrong].min() < unbiased[~is_wrong].max()


def test_the_hardest_corpus_sets_the_threshold_and_short_texts_get_their_own_share():
    random, count = np.random.default_rng(0), 12000
    corpus, is_wrong = random.integers(3, size=count), random.random(count) < 0.3
    is_short = corpus == 2
    cue = random.normal(2.5 * is_wrong + (corpus == 1))
    inputs = (np.column_stack([cue, is_short]) * ONE).astype(np.int16)
    groups, units = np.where(is_short, "words", "sentences"), np.where(is_wrong, -1, range(count))
    examples = Examples(
        inputs, is_wrong, np.ones(count), np.full(count, -1), groups, corpus, corpus, units, 1
    )
    flagged = {"sentences": 0.05, "words": 0.2, "learners": 0.1}
    layers, (normal, *_), _ = fit_classifier(examples, flagged, (8, 4)).classifier
    is_crossed = run_mlp(layers, inputs / ONE)[:, 0] >= normal.wrong
    clear, ordinary, short = (is_crossed[~is_wrong & (corpus == n)].mean() for n in range(3))
    assert clear < 0.02 and (ordinary, short) == pytest.approx((0.05, 0.2), abs=0.005)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["zh", "zh-gmm"])
def test_the_steps_make_a_pack_that_tells_right_from_wrong(name):
    pack = read_pack(find_pack(name))
    said = [Utterance(str(n), CLIPS / f"{SENTENCE}.wav", TEXT, "a") for n in range(12)]
    corpora = [Corpus(CLIPS, said, said[:2])]
    pack |= contests.fit(pack, corpora, changed_copies=8)
    scorer = scorer_of(pack | judge.fit(pack, corpora, changed_copies=8))
    right, wrong = (
        scorer.score(clip(SENTENCE), text, sample_rate=RATE).words[2].syllables[0]
        for text in (TEXT, "他明天 chu2 北京")
    )
    assert right.verdict != "wrong" and wrong.score < right.score
    assert wrong.tone.score < right.tone.score


@pytest.mark.parametrize(
    ("dropped", "options", "cause"),
    [
        ("CONT", {}, "needs steps.contests"),
        ("", {"widths": (64,)}, "widths"),
        ("", {"words_flagged": 1}, "between 0 and 1"),
        ("", {"extra_odds": {"sh>s": 1, "sh>m": 1}}, "sh>m names no rival"),
        ("", {"other_speech": ("lost/train",)}, "no lost/train"),
    ],
)
def test_the_step_names_what_is_amiss(dropped, options, cause):
    pack = {tag: part for tag, part in read_pack(find_pack("zh-gmm")).items() if tag != dropped}
    with pytest.raises(PronError, match=cause):
        judge.fit(pack, [Corpus(CLIPS, [])], **options)


def test_an_earlier_recipes_shares_go_to_the_judge():
    old = {"recordings": 9, "words_flagged": 0.1, "forgiven_from": 92}
    assert migrated({"steps": {"contests": old}})["steps"] == {
        "contests": {"recordings": 9},
        "judge": {"recordings": 9, "words_flagged": 0.1},
    }


def test_a_leaned_error_is_still_heard_but_less_plainly():
    pack = read_pack(find_pack("en"))
    model, reader, text = OpenPack(pack), TextReader(pack), "Thank you for your patience"
    hearing = model.hear(extract(clip("thank-you"), decode_features(pack)).raw)
    unit = SpokenText(reader, text, Assessment(model, hearing, text).result()).units[-1]
    sounds = (*unit.sounds[:2], unit.sounds[2]._replace(phone="F"), *unit.sounds[3:])
    asked = "Thank you for your patience{P EY1 F AH0 N S}"
    changes, hmms = [Change(unit, sounds, (2,), UNRELATED)], decode_hmms(pack)
    vaguer = leaned(np.random.default_rng(0), hearing, changes, reader.inventory, hmms)
    plain, less = (
        Assessment(model, one, asked).contests().inputs[-4, column(SOUND_INPUTS, "any_evidence")]
        for one in (hearing, vaguer)
    )
    assert 0 < less < 0.8 * plain
