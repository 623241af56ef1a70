"""The acoustic transformer in floats, over a whole recording."""

import numpy as np
from scipy.special import erf, log_softmax, softmax

from pron_tools.pack.float_network import Floats
from pron_tools.pack.transformer import HEAD_WIDTH, Layer, Linear, Norm, Transformer


def _gelu(rows: Floats) -> Floats:
    return np.asarray(rows * (1 + erf(rows * 0.5**0.5)) / 2)


def _product(linear: Linear, rows: Floats) -> Floats:
    return rows @ linear.weights.T + linear.bias


def _normalised(norm: Norm, rows: Floats) -> Floats:
    centred = rows - rows.mean(axis=1, keepdims=True)
    return np.asarray(centred / np.sqrt(rows.var(1, keepdims=True) + 1e-5) * norm.gain + norm.bias)


def _with_neighbours(rows: Floats) -> Floats:
    padded = np.pad(rows, ((1, 1), (0, 0)))
    return np.hstack([padded[:-2], rows, padded[2:]])


def _stem(model: Transformer, features: Floats) -> Floats:
    frames = np.pad(features - model.feature_mean, ((0, len(features) % 2), (0, 0)))
    first = _with_neighbours(frames.astype(np.float32)) @ model.first_weights.T + model.first_bias
    rows = _gelu(_product(model.second, _with_neighbours(_gelu(first))[::2]))
    angles = np.outer(np.arange(len(rows)), model.position_rates) % 65536 * (2 * np.pi / 65536)
    return rows + np.hstack([np.sin(angles), np.cos(angles)]).astype(np.float32)


def _attended(model: Transformer, layer: Layer, lag: int, rows: Floats) -> Floats:
    steps, width = rows.shape
    parts = _product(layer.qkv, rows).reshape(steps, 3, width // HEAD_WIDTH, HEAD_WIDTH)
    queries, keys, values = parts.transpose(1, 2, 0, 3)
    mixed = np.empty_like(queries)
    for start in range(-(lag % model.block), steps, model.block):
        end = min(start + model.block, steps)
        own, seen = np.arange(max(start, 0), end), np.arange(max(start - model.past, 0), end)
        logits = queries[:, own] @ keys[:, seen].transpose(0, 2, 1) / HEAD_WIDTH**0.5
        logits += layer.distance_bias[:, seen - own[:, None] + model.past + model.block - 1]
        mixed[:, own] = softmax(logits, axis=2) @ values[:, seen]
    return _product(layer.attention_out, mixed.transpose(1, 0, 2).reshape(steps, width))


def logits(model: Transformer, features: Floats) -> Floats:
    rows, lag = _stem(model, features), 0
    for layer in model.layers:
        lag += layer.delay
        rows = rows + _attended(model, layer, lag, _normalised(layer.attention_norm, rows))
        hidden = _gelu(_product(layer.widen, _normalised(layer.feed_norm, rows)))
        rows = rows + _product(layer.narrow, hidden)
    return _product(model.output, _normalised(model.final_norm, rows))


def log_scores(model: Transformer, features: Floats) -> Floats:
    states, tones = np.hsplit(logits(model, features), [len(model.output.bias) - model.tone_count])
    states = log_softmax(states, axis=1)
    if model.tone_count:
        tones = tones - tones.max(axis=1, keepdims=True) + states.max(axis=1, keepdims=True)
    return np.hstack([states, tones])
