"""Transformers of a few dozen kilobytes, and packs that have one."""

from dataclasses import replace
from functools import cache

import numpy as np
from devices.clips import CLIPS, small_pack

from pron_tools.core.acoustic import log_scores
from pron_tools.core.features import extract
from pron_tools.pack.container import decode_pack, encode_pack
from pron_tools.pack.features import decode_features
from pron_tools.pack.network import decode_network
from pron_tools.pack.transformer import Layer, Linear, Norm, Transformer
from pron_tools.pack.transformer_section import encode_transformer
from pron_tools.reference.transformer import logits


def rounded(weights, bias):
    scales = np.abs(weights).max(axis=1) / 7.5 + 1e-9
    levels = np.rint(weights / scales[:, None]).clip(-8, 7).astype(np.int8)
    return Linear(levels, scales.astype(np.float32), bias.astype(np.float32))


def random_transformer(mean, outputs=20, width=64, hidden=64, delays=(0, 7), **settings):
    random = np.random.default_rng(0)
    distances = settings.get("past", 48) + 2 * settings.get("block", 16) - 1

    def noise(*shape, size=1.0):
        return random.normal(0, size, shape).astype(np.float32)

    def linear(rows, columns):
        return rounded(noise(rows, columns, size=columns**-0.5), noise(rows, size=0.2))

    def norm():
        return Norm(1 + noise(width, size=0.2), noise(width, size=0.2))

    def layer(delay):
        attention = linear(3 * width, width), noise(width // 64, distances, size=2.0)
        feed = linear(hidden, width), linear(width, hidden)
        return Layer(norm(), *attention, linear(width, width), norm(), *feed, delay)

    return Transformer(
        np.asarray(mean, np.float32),
        noise(width, 3 * len(mean), size=0.6 / len(mean) ** 0.5),
        noise(width),
        linear(width, 3 * width),
        np.geomspace(10430, 1, width // 2).astype(np.uint16),
        [layer(delay) for delay in delays],
        norm(),
        linear(outputs, width),
        **settings,
    )


def with_transformer(sections, language):
    """In place of the pack's network, whose scores of the example clips it learns by heart."""
    network, settings = decode_network(sections), decode_features(sections)
    clips = [extract(one.samples, settings) for one in CLIPS.values() if one.language == language]
    model = random_transformer(network.feature_centres, tone_count=network.tone_count)
    bare = replace(model, output=Linear(np.eye(64, dtype=np.int8), np.ones(64), np.zeros(64)))
    seen = np.vstack([logits(bare, clip.features) for clip in clips])
    wanted = np.vstack([log_scores(sections, clip.features_q7) for clip in clips]).clip(-10)
    centred = seen - seen.mean(axis=0)
    weights = np.linalg.solve(centred.T @ centred + 3 * np.eye(64), centred.T @ wanted).T
    output = rounded(weights, np.zeros(len(weights)))
    bias = wanted.mean(axis=0) - output.weights @ seen.mean(axis=0)
    others = {tag: content for tag, content in sections.items() if tag != "NNET"}
    return others | encode_transformer(replace(model, output=replace(output, bias=bias)))


@cache
def tiny_transformer_pack(language):
    return encode_pack(with_transformer(decode_pack(small_pack(language, 2)), language))
