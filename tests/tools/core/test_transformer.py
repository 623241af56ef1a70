"""The core's transformer against its float twin, and its section of the pack."""

import struct
from dataclasses import replace

import numpy as np
import pytest
from devices.clips import SENTENCES
from tiny_transformer import random_transformer, tiny_transformer_pack

from pron_embedded import PronError, Scorer
from pron_tools.core.acoustic import log_scores
from pron_tools.pack.transformer import Norm, load_transformer, save_transformer
from pron_tools.pack.transformer_section import decode_transformer, encode_transformer
from pron_tools.reference import transformer as twin

MEAN = np.linspace(8, 13, 45).round()


def noise_q7(frame_count, mean=MEAN):
    return (np.random.default_rng(1).normal(mean, 1, (frame_count, len(mean))) * 128).astype("i2")


def assert_follows_the_twin(model, features_q7):
    sections = encode_transformer(model)
    scores, exact = log_scores(sections, features_q7), twin.log_scores(model, features_q7 / 128)
    assert scores.shape == exact.shape
    assert np.abs(scores - exact).max() < 0.15 and (scores - exact).std() < 0.035
    assert np.array_equal(scores, log_scores(sections, features_q7, simd=False))


@pytest.mark.parametrize("frame_count", [1, 2, 3, 17, 18, 19, 31, 32, 33, 34, 50, 64, 65, 301])
def test_every_length_follows_the_twin(frame_count):
    assert_follows_the_twin(random_transformer(MEAN, tone_count=5), noise_q7(frame_count))


@pytest.mark.parametrize(
    "settings",
    [
        {"width": 128, "hidden": 192, "outputs": 163, "delays": (0, 0, 7, 0)},
        {"delays": (3, 16, 21), "past": 5},
        {"block": 1, "past": 0, "delays": (0, 2)},
        {"block": 7, "past": 100, "outputs": 400},
    ],
)
def test_other_shapes_follow_the_twin(settings):
    assert_follows_the_twin(random_transformer(MEAN[:7], **settings), noise_q7(333, MEAN[:7]))


def test_an_outlier_in_the_residual_stream_costs_the_other_channels_nothing():
    model = random_transformer(MEAN, delays=(0,))
    bias, gain = model.second.bias.copy(), np.full(64, 100.0)
    bias[5], gain[5] = 900, 0.1
    norm = Norm(gain, np.full(64, 100 / 63**0.5) * (gain > 1))
    layers = [replace(model.layers[0], attention_norm=norm, feed_norm=norm)]
    loud = replace(model, second=replace(model.second, bias=bias), layers=layers, final_norm=norm)
    assert_follows_the_twin(loud, noise_q7(100))


def test_positions_go_on_past_a_turn_of_their_counter():
    model = random_transformer(MEAN[:1], delays=(0,), past=0)
    features_q7 = np.tile(noise_q7(32, MEAN[:1]), (4100, 1))
    scores = log_scores(encode_transformer(model), features_q7)
    assert np.array_equal(scores[65536 + 16 : 65536 + 48], scores[16:48])
    assert not np.array_equal(scores[16:32], scores[32:48])


def test_no_step_waits_for_half_a_second_of_audio():
    sections, features_q7 = encode_transformer(random_transformer(MEAN)), noise_q7(200)
    whole = log_scores(sections, features_q7)
    for step in range(40, 56):
        early = log_scores(sections, features_q7[: 2 * step + 47])
        assert np.array_equal(early[step], whole[step])


def test_a_pack_and_a_file_give_back_the_model(tmp_path):
    model = random_transformer(MEAN, tone_count=5, block=8, past=24)
    sections = encode_transformer(model)
    save_transformer(tmp_path / "model.npz", model)
    assert encode_transformer(load_transformer(tmp_path / "model.npz")) == sections
    decoded, features = decode_transformer(sections), noise_q7(60) / 128
    assert twin.logits(decoded, features) == pytest.approx(twin.logits(model, features), abs=0.002)
    assert decoded.parameter_count == model.parameter_count


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"block": 17}, "block is 17"),
        ({"past": 40}, "shape"),
        ({"layers": []}, "layers is 0"),
        ({"tone_count": 4}, "tones is 4"),
        ({"first_bias": np.full(64, np.nan)}, "not within"),
        ({"final_norm": Norm(np.full(64, 200.0), np.zeros(64))}, "not within ±128"),
    ],
)
def test_what_the_core_cannot_run_is_named(change, cause):
    with pytest.raises(PronError, match=cause):
        encode_transformer(replace(random_transformer(MEAN), **change))


def test_the_core_refuses_a_short_section_a_wild_shape_and_a_second_model():
    content = encode_transformer(random_transformer(MEAN))["XFMR"]
    damaged = [content[:size] for size in [*range(4, len(content), 3004), len(content) - 4]]
    damaged += [content[:at] + struct.pack("<i", -1) + content[at + 4 :] for at in range(0, 32, 4)]
    for sections in [*({"XFMR": one} for one in damaged), {"XFMR": content, "NNET": bytes(4)}]:
        with pytest.raises(PronError, match="refuses"):
            log_scores(sections, noise_q7(4))


@pytest.mark.parametrize("language", SENTENCES)
def test_a_pack_with_a_transformer_scores_and_streams(language, tmp_path):
    (tmp_path / "tiny.pron").write_bytes(tiny_transformer_pack(language))
    scorer, clip = Scorer(tmp_path / "tiny.pron"), SENTENCES[language]
    result, stream = scorer.score(clip.path, clip.text), scorer.stream(clip.text)
    for chunk in np.array_split(clip.samples, 37):
        stream.feed(chunk)
    assert (scorer.info.scorer, result.status) == ("transformer", "ok")
    assert stream.finish() == result
