"""The large network, started from a tiny Whisper with random weights."""

import clips
import needs
import numpy as np
import pytest

torch = needs.module("torch")
transformers = needs.module("transformers")

from pron_embedded import PronError, Scorer  # noqa: E402
from pron_tools.cli import main  # noqa: E402
from pron_tools.core.features import extract  # noqa: E402
from pron_tools.learning.acoustic import pretrained  # noqa: E402
from pron_tools.learning.acoustic.batches import GAP_STEPS, Batch  # noqa: E402
from pron_tools.learning.acoustic.transformer import BLOCK, StreamingTransformer  # noqa: E402
from pron_tools.pack.container import read_pack  # noqa: E402
from pron_tools.pack.features import LOG_MEL  # noqa: E402
from pron_tools.reference.transformer import log_scores  # noqa: E402

BANDS = extract(clips.clip("thank-you"), LOG_MEL).features[:160]
RECIPE = """
language = "xx"
lexicon = "words.dict"
vowels = "E OU"
[[corpus]]
path = "corpus"
weight = 4
hold_out = ["two"]
[gmm]
gaussians = 12
plain_rounds = 2
context_rounds = 1
[network]
encoder = "whisper"
held_sounds = "OU"
rate = 0.004
batch_steps = 512
rounds = [60, 60]
"""


def save_whisper(folder):
    torch.manual_seed(0)
    sizes = {"encoder_ffn_dim": 64, "decoder_ffn_dim": 8, "encoder_layers": 2, "decoder_layers": 1}
    heads = {"encoder_attention_heads": 1, "decoder_attention_heads": 1}
    config = transformers.WhisperConfig(d_model=64, init_std=0.1, **sizes, **heads)
    transformers.WhisperModel(config).save_pretrained(folder)


def write_corpus(home):
    for speaker in ("one", "two"):
        (folder := home / "corpus" / speaker).mkdir(parents=True)
        (folder / f"{speaker}.wav").write_bytes(
            (needs.ROOT / "examples/clips/hello.wav").read_bytes()
        )
        (folder / f"{speaker}.txt").write_text("hello")
    (home / "words.dict").write_text("hello H E0 L OU1\n")


@pytest.fixture
def network(tmp_path):
    save_whisper(tmp_path)
    sample = Batch(BANDS, np.ones(len(BANDS) // 2, np.float32), None, None)
    made = pretrained.from_whisper(str(tmp_path), LOG_MEL, sample, 9, 0)
    with torch.no_grad():
        made.output.weight.mul_(30)
        for layer in made.layers:
            layer.distance_bias.normal_()
    return made


@pytest.fixture(autouse=True)
def full_precision(monkeypatch):
    monkeypatch.setattr(torch.cpu, "_is_avx512_bf16_supported", lambda: False)


def heard(network, *recordings):
    return list(network.log_posteriors(recordings))


def test_the_cores_bands_become_nearly_whispers_own():
    pcm = clips.clip("thank-you")
    extractor = transformers.WhisperFeatureExtractor()
    own = extractor(pcm[40:] / 32768, sampling_rate=16000, padding=False).input_features[0].T
    blend, offsets = pretrained._whisper_bands(80, LOG_MEL)
    errors = (BANDS @ blend.T + offsets - own[1:161])[own[1:161] > own.min()]
    assert abs(errors.mean()) < 0.1 and errors.std() < own.std() / 3


def test_the_description_computes_what_torch_does_and_loads_back(network):
    saved = network.describe()
    (expected,) = heard(network, BANDS[:-1])
    assert expected.std() > 1
    assert log_scores(saved, BANDS[:-1]) == pytest.approx(expected, abs=1e-3)
    (again,) = heard(StreamingTransformer.from_description(saved), BANDS[:-1])
    assert again == pytest.approx(expected, abs=1e-3)


def test_recordings_in_one_batch_do_not_hear_each_other(network):
    first = BANDS[: 2 * (2 * BLOCK - GAP_STEPS)]
    one, other = (heard(network, before, BANDS)[1] for before in (first, first[::-1] + 3))
    assert one == pytest.approx(other, abs=1e-4)


def test_no_step_looks_half_a_second_ahead(network):
    (whole,) = heard(network, BANDS)
    reaches = []
    for frame in range(80, 80 + 2 * BLOCK):
        (changed,) = heard(network, np.vstack([BANDS[:frame], BANDS[frame:] + 2]))
        reaches.append(frame - 2 * np.argmax(np.abs(changed - whole).max(axis=1) > 1e-5))
    assert 30 < max(reaches) < 50


def test_a_folder_without_an_encoder_is_named(tmp_path):
    with pytest.raises(PronError, match="cannot get the encoder"):
        pretrained.from_whisper(str(tmp_path), LOG_MEL, None, 9, 0)


@pytest.mark.slow
def test_a_recipe_gives_a_large_pack_from_which_another_goes_on(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    save_whisper("whisper")
    write_corpus(tmp_path)
    going_on = RECIPE.replace('encoder = "whisper"', 'start = "first.pron"').replace("60, 60", "2")
    for name, recipe in (("first", RECIPE), ("second", going_on)):
        (tmp_path / "xx.toml").write_text(recipe)
        assert main(["train", "xx.toml", "-o", name]) == 0
        assert main(["quantize", name, "-o", f"{name}.pron"]) == 0
        assert "on held-out speakers" in capsys.readouterr().err
        assert "XFMR" in read_pack(f"{name}.pron")
        assert Scorer(f"{name}.pron").score("corpus/two/two.wav", "hello").score > 60


@pytest.mark.slow
def test_a_teacher_without_a_pack_is_trained_first(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_whisper("whisper")
    write_corpus(tmp_path)
    teacher = '[teacher]\nmodel = "whisper"\nlayers = [1]\nupdates = 2\n[network]'
    recipe = RECIPE.replace('[network]\nencoder = "whisper"', teacher).replace("60, 60", "2")
    (tmp_path / "xx.toml").write_text(recipe)
    assert main(["train", "xx.toml", "-o", "model"]) == 0
    assert (tmp_path / "model/network.npz").exists()
    assert len(list(tmp_path.glob("model/steps/batches-*/*"))) == 1
