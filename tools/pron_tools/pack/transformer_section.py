"""The transformer's bytes (XFMR)."""

import math

import numpy as np

from pron_embedded import PronError
from pron_tools.pack.container import SectionReader, Sections, array, words
from pron_tools.pack.features import FEATURE_SCALE, MAX_FEATURES
from pron_tools.pack.float_network import Floats
from pron_tools.pack.transformer import HEAD_WIDTH, Layer, Linear, Norm, Transformer

CHUNK, PANEL, TAPS = 64, 32, 3
_ONE, _DISTANCE_ONE = 2**16, 2**15
_MOST_VALUE, _MOST_GAIN = 8191, 128
_MOST_FIRST_SIZE = 2**18 - TAPS * MAX_FEATURES  # of a row's weights together, before rounding
_TONES = 5


def _fixed(
    values: Floats, shape: tuple[int, ...], one: int = _ONE, most: int = _MOST_VALUE
) -> bytes:
    if values.shape != shape:
        raise PronError(f"the transformer has an array of shape {values.shape} in place of {shape}")
    if not np.all(np.abs(values) <= most):
        raise PronError(f"the transformer has a gain or a bias that is not within ±{most}")
    return array(values * one, "<i4")


def _output_scales(scales: Floats, bias: Floats, count: int) -> bytes:
    exponent = max(math.frexp(float(np.abs(scales).max()) * 1.001)[1], -64)
    if scales.shape != (count,) or not np.isfinite(scales).all() or exponent > 64:
        raise PronError("the transformer needs one finite scale for each output")
    mantissas = array(np.ldexp(scales.astype(np.float64), 31 - exponent), "<i4")
    spare = bytes(4 * (-count % PANEL))
    return words(exponent) + mantissas + spare + _fixed(bias, (count,)) + spare


def _linear(linear: Linear, outputs: int, inputs: int) -> bytes:
    levels = linear.levels
    if levels.shape != (outputs, inputs) or levels.min() < -8 or levels.max() > 7:
        raise PronError(f"the transformer needs {outputs} by {inputs} levels, from -8 to 7")
    nibbles = np.pad(levels, ((0, -outputs % PANEL), (0, 0))).astype(np.uint8) & 15
    low, high = nibbles.reshape(-1, 2, PANEL // 2, inputs // 4, 4).transpose(1, 0, 3, 2, 4)
    return _output_scales(linear.scales, linear.bias, outputs) + bytes((low | high << 4).ravel())


def _norm(norm: Norm, width: int) -> bytes:
    return _fixed(norm.gain, (width,), most=_MOST_GAIN) + _fixed(norm.bias, (width,))


def _first(model: Transformer, width: int) -> bytes:
    """16-bit weights, as fine as the core's 32-bit sums allow."""
    weights, inputs = model.first_weights.astype(np.float64), TAPS * len(model.feature_mean)
    if weights.shape != (width, inputs):
        raise PronError(f"the transformer's first weights must be {width} by {inputs}")
    sizes = np.abs(weights)
    scales = np.maximum(sizes.max(axis=1) / 32767, sizes.sum(axis=1) / _MOST_FIRST_SIZE) + 1e-30
    levels = np.pad(weights / scales[:, None], ((0, 0), (0, -inputs % CHUNK)))
    chunks = levels.reshape(width, -1, CHUNK).transpose(1, 0, 2)
    return _output_scales(scales, model.first_bias, width) + array(chunks, "<i2")


def _layer(layer: Layer, width: int, hidden: int, distances: int) -> bytes:
    return b"".join(
        [
            words(layer.delay),
            _norm(layer.attention_norm, width),
            _linear(layer.qkv, 3 * width, width),
            _fixed(layer.distance_bias, (width // HEAD_WIDTH, distances), _DISTANCE_ONE),
            _linear(layer.attention_out, width, width),
            _norm(layer.feed_norm, width),
            _linear(layer.widen, hidden, width),
            _linear(layer.narrow, width, hidden),
        ]
    )


def _check_limits(model: Transformer, width: int, hidden: int) -> None:
    limits = {
        "number of features": (len(model.feature_mean), range(1, MAX_FEATURES + 1)),
        "number of layers": (len(model.layers), range(1, 65)),
        "width": (width, range(CHUNK, 2049, CHUNK)),
        "hidden width": (hidden, range(CHUNK, 8193, CHUNK)),
        "number of position rates": (len(model.position_rates), [width // 2]),
        "number of states": (len(model.output.bias) - model.tone_count, range(1, 8188)),
        "number of tones": (model.tone_count, [0, _TONES]),
        "block": (model.block, range(1, 17)),
        "past": (model.past, range(513)),
        "least delay": (min((layer.delay for layer in model.layers), default=0), range(65)),
        "total delay": (sum(layer.delay for layer in model.layers), range(65)),
    }
    for name, (value, allowed) in limits.items():
        if value not in allowed:
            raise PronError(f"the core cannot run a transformer whose {name} is {value}")


def encode_transformer(model: Transformer) -> Sections:
    width, outputs = len(model.first_bias), len(model.output.bias)
    hidden = len(model.layers[0].widen.bias) if model.layers else 0
    _check_limits(model, width, hidden)
    shape = (len(model.feature_mean), width, hidden, len(model.layers), outputs, model.tone_count)
    parts = [
        words(*shape, model.block, model.past),
        array(model.feature_mean * FEATURE_SCALE, "<i2"),
        _first(model, width),
        _linear(model.second, width, TAPS * width),
        array(model.position_rates, "<u2"),
        *(_layer(layer, width, hidden, model.past + 2 * model.block - 1) for layer in model.layers),
        _norm(model.final_norm, width),
        _linear(model.output, outputs, width),
    ]
    return {"XFMR": b"".join(parts)}


class _Reader(SectionReader):
    def floats(self, count: int, one: float = _ONE) -> Floats:
        return (self.array("<i4", count) / one).astype(np.float32)

    def output_scales(self, count: int) -> tuple[Floats, Floats]:
        (exponent,) = self.words(1)
        stored = count + -count % PANEL
        return self.floats(stored, 2.0 ** (31 - exponent))[:count], self.floats(stored)[:count]

    def linear(self, outputs: int, inputs: int) -> Linear:
        scales, bias = self.output_scales(outputs)
        both = self.array("i1", (outputs + -outputs % PANEL) * inputs // 2)
        halves = np.stack([both << 4 >> 4, both >> 4]).reshape(2, -1, inputs // 4, PANEL // 2, 4)
        return Linear(halves.transpose(1, 0, 3, 2, 4).reshape(-1, inputs)[:outputs], scales, bias)

    def norm(self, width: int) -> Norm:
        return Norm(self.floats(width), self.floats(width))

    def layer(self, width: int, hidden: int, distances: int) -> Layer:
        (delay,) = self.words(1)
        return Layer(
            self.norm(width),
            self.linear(3 * width, width),
            self.floats(width // HEAD_WIDTH * distances, _DISTANCE_ONE).reshape(-1, distances),
            self.linear(width, width),
            self.norm(width),
            self.linear(hidden, width),
            self.linear(width, hidden),
            delay,
        )


def decode_transformer(sections: Sections) -> Transformer:
    if "XFMR" not in sections:
        raise PronError("the pack has no transformer")
    reader = _Reader(sections["XFMR"])
    features, width, hidden, layer_count, outputs, tone_count, block, past = reader.words(8)
    mean = reader.array("<i2", features).astype(np.float32) / FEATURE_SCALE
    scales, first_bias = reader.output_scales(width)
    inputs = TAPS * features
    chunks = reader.array("<i2", width * (inputs + -inputs % CHUNK)).reshape(-1, width, CHUNK)
    return Transformer(
        mean,
        chunks.transpose(1, 0, 2).reshape(width, -1)[:, :inputs] * scales[:, None],
        first_bias,
        reader.linear(width, TAPS * width),
        reader.array("<u2", width // 2),
        [reader.layer(width, hidden, past + 2 * block - 1) for _ in range(layer_count)],
        reader.norm(width),
        reader.linear(outputs, width),
        block,
        past,
        tone_count,
    )
