"""Recipes that start from a pack or follow a teacher, on an example clip."""

from dataclasses import replace

import clips
import needs
import numpy as np
import pytest

from pron_embedded import PronError, Scorer
from pron_embedded.internal import find_pack
from pron_tools.cli import main
from pron_tools.core.acoustic import log_scores
from pron_tools.core.features import extract
from pron_tools.learning.acoustic.topology import plain_hmms
from pron_tools.pack.container import read_pack
from pron_tools.pack.features import decode_features
from pron_tools.pack.hmms import decode_hmms
from pron_tools.pack.inventory import Inventory, decode_inventory
from pron_tools.recipe import build
from pron_tools.recipe.settings import read_settings
from pron_tools.recipe.start import load_start, network_of
from pron_tools.reference import network, transformer

CLIPS = needs.ROOT / "examples" / "clips"
RECIPE = """
language = "zh"
[[corpus]]
path = "mandarin"
hold_out = ["two"]
new_voices = 1
[gmm]
vowel_states = 3
[teacher]
pack = "zh-large"
replays = 25
other_corpora = ["english"]
[network]
width = 32
bottleneck = 16
rate = 0.03
tones = true
mergers = ["in/ing"]
rank_weight = 0.3
batch_steps = 1024
rounds = [100]
[steps.tones]
copies = 400
gaussians = 1
widths = [8]
"""


def write_corpus(folder, clip, text, speakers):
    folder.mkdir()
    for name, value in (("wav.scp", CLIPS / f"{clip}.wav"), ("text", text), ("utt2spk", "{}")):
        lines = (f"{one} {str(value).format(one)}\n" for one in speakers)
        (folder / name).write_text("".join(lines), encoding="utf-8")


@pytest.mark.slow
def test_the_network_learns_the_clips_sounds_and_tones(tmp_path, monkeypatch, capsys):
    needs.module("torch")
    monkeypatch.chdir(tmp_path)
    write_corpus(tmp_path / "mandarin", "ta-mingtian-qu-beijing", "他明天去北京", ["one", "two"])
    write_corpus(tmp_path / "english", "hello", "hello", ["three"])
    (tmp_path / "zh.toml").write_text(RECIPE)
    assert main(["train", "zh.toml", "-o", "model"]) == 0
    assert main(["quantize", "model", "-o", "new.pron"]) == 0

    pcm, pack = clips.clip("ta-mingtian-qu-beijing"), read_pack(tmp_path / "new.pron")
    result = Scorer("new.pron").score(pcm, "他明天去北京", sample_rate=16000, method="rank")
    syllables = [syllable for word in result.words for syllable in word.syllables]
    assert np.median([syllable.rank for syllable in syllables]) <= 3
    tones = log_scores(pack, extract(pcm, decode_features(pack)).features_q7)[:, -5:]
    ends = (tones[round(50 * one.end) - 8 :][:6] for one in syllables)
    assert (
        sum(
            rows.sum(axis=0).argmax() + 1 == tone
            for rows, tone in zip(ends, [1, 2, 1, 4, 3, 1], strict=True)
        )
        >= 5
    )

    (tmp_path / "zh.toml").write_text(RECIPE.replace("[100]", "[100, 2]").split("[steps")[0])
    capsys.readouterr()
    assert main(["train", "zh.toml", "-o", "model"]) == 0
    done = [line for line in capsys.readouterr().err.splitlines() if line.endswith(": done")]
    assert done == ["round2: done"]
    assert len(list(tmp_path.glob("model/steps/batches-*/*"))) == 5
    assert not list(tmp_path.glob("model/steps/gmm-*"))


def test_the_teacher_hears_each_piece_alone_and_nothing_in_the_gaps():
    needs.module("torch")
    from pron_tools.learning.acoustic.batches import Batch
    from pron_tools.learning.acoustic.teacher import Teacher

    pack = read_pack(find_pack("zh-large"))
    frames = extract(clips.clip("ta-mingtian-qu-beijing"), decode_features(pack))
    mask = np.ones(80, np.float32)
    mask[30:38] = 0
    taught = Teacher(network_of(pack)).taught(Batch(frames.features[:160], mask, None)).posteriors
    alone = log_scores(pack, frames.features_q7[76:160])
    assert taught[38:, :-5] == pytest.approx(np.exp(alone[:, :-5]), abs=0.06)
    assert taught.sum(axis=1) == pytest.approx(2 * mask, abs=0.01)


def test_a_round_learns_its_new_batches_first_and_then_all_so_far():
    needs.module("torch")
    from pron_tools.learning.acoustic.teacher import replay_order

    order = replay_order([12, 20], replays=4, seed=0).tolist()
    assert (len(order), order[:5], sorted(order[5:13])) == (20, [3, 4, 5, 6, 7], [*range(8)])


@pytest.mark.parametrize("name", ["en", "en-large"])
def test_a_start_keeps_the_outputs_of_the_sounds_that_it_knows(name):
    pack = read_pack(path := find_pack(name))
    features, inventory = decode_features(pack), Inventory(("sil", "S", "new", "AA"), {"AA"})
    start = load_start(path, features, inventory, plain_hmms(inventory, 2, 2))
    models, phones = decode_hmms(pack).models, decode_inventory(pack).phones
    kept = [0, *(state.emission for one in ("S", "AA") for state in models[phones.index(one)])]
    frames = extract(clips.clip("hello"), features)
    twin = transformer if name == "en-large" else network
    own = twin.log_scores(start.network, frames.features)[:, [0, 1, 2, 5, 6]]
    theirs = log_scores(pack, frames.features_q7)[:, kept]
    assert np.median(np.abs((own - own[:, :1]) - (theirs - theirs[:, :1]))) < 0.3
    assert not start.knows_all_sounds


def test_only_a_large_pack_with_the_same_sounds_can_teach(tmp_path, capsys):
    for recipe in (
        RECIPE.replace('"zh-large"', '"zh"'),
        RECIPE.replace("states = 3", "states = 2"),
    ):
        (tmp_path / "zh.toml").write_text(recipe)
        assert main(["train", str(tmp_path / "zh.toml"), "--check"]) != 0
        assert "teacher.pack must be a large pack" in capsys.readouterr().err


def test_a_distillation_table_becomes_a_teacher_and_rounds(tmp_path):
    recipe = 'language = "zh"\n[[corpus]]\npath = "a"\n[network]\n[distillation]\nupdates = [5, 7]'
    (tmp_path / "old.toml").write_text(recipe)
    settings = read_settings(tmp_path / "old.toml")
    assert (settings.teacher.model, settings.teacher.other_share) == ("openai/whisper-small", 0.55)
    assert (settings.network.round_updates, settings.network.bottleneck) == ((5, 7), 80)


def test_a_step_may_be_taken_from_another_pack(tmp_path):
    def steps(table):
        settings = replace(read_settings(needs.ROOT / "firmware_models/zh-gmm.toml"), steps=table)
        return build._pack_steps(settings, tmp_path)

    taken = steps({"tones": {"from": "zh"}})["tones"]({}, [], tmp_path)
    assert taken == {"TONE": read_pack(find_pack("zh"))["TONE"]}
    for table in ({"from": "en"}, {"from": "zh", "copies": 5}):
        with pytest.raises(PronError, match="takes a pack that has that step, and no options"):
            steps({"tones": table})
