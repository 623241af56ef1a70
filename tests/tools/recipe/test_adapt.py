"""`pron-tools adapt`, on the example clips through a bad microphone."""

import math
from dataclasses import replace

import clips
import needs
import numpy as np
import pytest
import soundfile
from bad_microphone import through_bad_microphone
from tiny_transformer import with_transformer

from pron_embedded import Scorer
from pron_embedded.internal import find_pack
from pron_tools.cli import main
from pron_tools.learning.judge import moving
from pron_tools.pack.container import read_pack, write_pack
from pron_tools.pack.judge import decode_judge, encode_judge
from pron_tools.reports.adapting import Figures

TEXTS = {"hello": "hello", "thank-you": "Thank you for your patience"}


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PRON_CACHE", str(tmp_path / "cache"))
    for speaker in range(4):
        (folder := tmp_path / "mine" / str(speaker)).mkdir(parents=True)
        for name, text in TEXTS.items():
            pcm = through_bad_microphone(clips.clip(name), np.random.default_rng(speaker))
            soundfile.write(folder / f"{name}.wav", pcm, 16000)
            (folder / f"{name}.txt").write_text(text)
    return tmp_path


def mean_rank(pack):
    result = Scorer(pack).score("mine/2/thank-you.wav", TEXTS["thank-you"])
    syllables = (syllable for word in result.words for syllable in word.syllables)
    return np.mean([phone.rank or 40 for one in syllables for phone in one.phones])


@pytest.mark.slow
def test_it_learns_the_microphone_and_keeps_the_rest(home, capsys, monkeypatch):
    needs.module("torch")
    monkeypatch.setattr(Figures, "cost", 0)  # two recordings hold too few errors to count
    assert main(["adapt", "en", "mine", "-o", "mine.pron", "--updates", "30"]) == 0
    printed = capsys.readouterr().out
    assert all(words in printed for words in ("before", "after", "false alarms", "errors caught"))
    assert "learnt from: 6 " in printed and "held out: 2" in printed
    assert mean_rank("mine.pron") < mean_rank("en")
    old, new = read_pack(find_pack("en")), read_pack(home / "mine.pron")
    assert {one for one in old if old[one] != new[one]} - {"JUDG"} == {"NNET", "META"}
    assert Scorer("mine.pron").info.name == "mine"


@pytest.mark.slow
def test_a_large_pack_stays_one(home, monkeypatch):
    needs.module("torch")
    monkeypatch.setattr(Figures, "fault_beside", lambda *_: None)  # its network is a toy
    write_pack(home / "toy.pron", old := with_transformer(read_pack(find_pack("en")), "en"))
    assert main(["adapt", "toy.pron", "mine", "-o", "mine.pron", "--updates", "3"]) == 0
    new = read_pack(home / "mine.pron")
    assert new.keys() == old.keys() and new["XFMR"] != old["XFMR"]


@pytest.mark.slow
def test_a_pack_that_is_worse_is_not_written(home, capsys, monkeypatch):
    needs.module("torch")
    from pron_tools.recipe import adapt

    reckless = replace(adapt._SMALL.settings, rate=3)
    monkeypatch.setattr(adapt, "_SMALL", adapt._SMALL._replace(settings=reckless))
    assert main(["adapt", "en", "mine", "-o", "mine.pron", "--updates", "3"]) != 0
    assert "is worse, and was not written" in capsys.readouterr().err
    assert not (home / "mine.pron").exists()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["zh-gmm", "mine", "-o", "new.pron"], "has no network"),
        (["en", "mine/0", "-o", "new.pron"], "only 2 recordings"),
        (["zh", "mine", "-o", "new.pron"], "only 0 recordings"),
        (["en", "nowhere", "-o", "new.pron"], "no corpus folder"),
        (["en", "mine", "-o", "mine/0/hello.wav"], "would overwrite"),
        (["en", "mine", "-o", "new.pron", "--hold-out", "1"], "2 or more"),
    ],
)
def test_bad_input_is_named(home, words, cause, capsys):
    needs.module("torch")
    assert main(["adapt", *words]) != 0
    assert cause in capsys.readouterr().err


def test_fewer_false_alarms_may_be_worth_some_missed_errors():
    before = Figures(70, 8, math.nan, 80, math.nan)
    assert not before._replace(blamed=4, sounds_caught=75).fault_beside(before)
    assert before._replace(blamed=7.5, sounds_caught=70).fault_beside(before)
    assert before._replace(first=69, blamed=1).fault_beside(before)


def test_thresholds_move_as_far_as_the_recordings_can_tell():
    pack, random = read_pack(find_pack("zh")), np.random.default_rng(0)
    sounds, tones = decode_judge(pack)
    assert decode_judge(encode_judge(sounds, tones))[0].thresholds == sounds.thresholds
    own = sounds.thresholds[0].wrong
    few, many = (
        moving._moved(sounds, random.normal(own - 1, 1, count), random.normal(own + 5, 1, count))
        for count in (10, 2000)
    )
    assert own < few.thresholds[0].wrong < own + 1.2 < many.thresholds[0].wrong
