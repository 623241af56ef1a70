"""The int8 acoustic network (NNET)."""

import math
from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pron_embedded import PronError
from pron_tools.pack.container import SectionReader, Sections, array, words
from pron_tools.pack.features import FEATURE_SCALE, MAX_FEATURES
from pron_tools.pack.int8_network import Activation, Int8Layer, Int8Network

INPUT_BLOCK, OUTPUT_BLOCK = 8, 16
MAX_LAYERS, MAX_WINDOW, MAX_SPAN, MAX_STRIDE = 64, 8192, 256, 8
_MAX_BIAS = 2**31 - 1 - MAX_WINDOW * 128 * 128
_ADD_HEADROOM = 2**20
_RECORD_WORDS = 20


def _float_bits(value: float) -> int:
    return int(np.float32(value).view(np.int32))


def _bits_float(bits: int) -> float:
    return float(np.int32(bits).view(np.float32))


def _rescales(factors: ArrayLike) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Q31 multipliers and right shifts, as TFLite's QuantizeMultiplier finds them."""
    fractions, exponents = np.frexp(np.asarray(factors, np.float64))
    multipliers = np.floor(fractions * 2**31 + 0.5).astype(np.int64)
    carried = multipliers == 2**31
    multipliers, shifts = multipliers >> carried, -exponents.astype(np.int64) - carried
    if np.any(shifts < 0):
        raise PronError("it scales its sums up, and the core only scales them down")
    return np.where(shifts > 31, 0, multipliers), np.where(shifts > 31, 0, shifts)


def _check_geometry(network: Int8Network, index: int) -> None:
    layer = network.layers[index]
    width, inputs, taps = layer.weights.shape
    given = len(network.layers[index - 1].weights) if index else len(network.feature_centres)
    if inputs != given:
        raise PronError(f"it takes {inputs} values a step and is given {given}")
    if max(width, inputs * taps) > MAX_WINDOW:
        raise PronError(f"it has more than {MAX_WINDOW} inputs or outputs")
    if min(layer.stride, layer.dilation, width, taps) < 1:
        raise PronError("its width, taps, stride and dilation must be at least 1")
    if min(layer.past, layer.future) < 0:
        raise PronError("its taps must reach the step that it gives")
    if max(layer.past + layer.future, layer.dilation) >= MAX_SPAN:
        raise PronError(f"its taps span more than {MAX_SPAN} steps")
    if layer.residual is not None and not (
        0 <= layer.residual < index
        and len(network.layers[layer.residual].weights) == width
        and all(other.stride == 1 for other in network.layers[layer.residual + 1 : index + 1])
    ):
        raise PronError("its residual must be an earlier layer of the same width and rate")


def _record(network: Int8Network, layer: Int8Layer) -> bytes:
    width, _, taps = layer.weights.shape
    own = layer.convolved
    residual = 0 if layer.residual is None else layer.residual + 1
    record = words(width, taps, layer.stride, layer.dilation, layer.past, residual)
    record += words(own.zero, own.floor, _float_bits(own.scale))
    if layer.residual is None:
        return record.ljust(4 * _RECORD_WORDS, b"\0")
    other, summed = network.layers[layer.residual].output, layer.output
    common = 2 * max(own.scale, other.scale)
    multipliers, shifts = _rescales(
        [own.scale / common, other.scale / common, common / (_ADD_HEADROOM * summed.scale)]
    )
    record += words(own.zero, other.zero, *multipliers, *shifts)
    return record + words(summed.zero, summed.floor, _float_bits(summed.scale))


def _filter(layer: Int8Layer, source: Activation) -> bytes:
    rows = layer.weights.transpose(0, 2, 1).reshape(len(layer.weights), -1)
    if rows.min() < -127:
        raise PronError("a weight is -128, and TFLite's int8 scheme ends at -127")
    biases = layer.bias - source.zero * rows.sum(axis=1, dtype=np.int64)
    if np.abs(biases).max() > _MAX_BIAS:
        raise PronError("a bias is so large that its sum could overflow")
    factors = source.scale * layer.weight_scales.astype(np.float64) / layer.convolved.scale
    multipliers, shifts = _rescales(factors)
    spare = (0, -len(rows) % OUTPUT_BLOCK)
    rows = np.pad(rows, (spare, (0, -rows.shape[1] % INPUT_BLOCK)))
    blocks = rows.reshape(-1, OUTPUT_BLOCK, rows.shape[1] // 4, 4).transpose(0, 2, 1, 3)
    return (
        array(np.pad(biases, spare), "<i4")
        + array(np.pad(multipliers, spare), "<i4")
        + array(np.pad(shifts, spare), "u1")
        + array(blocks.ravel(), "i1")
    )


def _input_rescale(scale: float) -> tuple[int, int]:
    """The multiplier rounds up, so that exact halves go outwards as they do in floats."""
    fraction, exponent = math.frexp(1 / (scale * FEATURE_SCALE))
    if not 24 <= 31 - exponent <= 55:
        raise PronError(f"the input's scale, {scale:g}, does not suit the core's features")
    return math.ceil(fraction * 2**31), 31 - exponent


def _softmax(network: Int8Network) -> bytes:
    step = network.layers[-1].output.scale
    if step > 64:
        raise PronError(f"the output's scale, {step:g}, is too coarse for log probabilities")
    return (
        words(round(step * 2**16))
        + array(2**15 * np.exp(-step * np.arange(256)), "<u2")
        + array(network.output_offsets * 256, "<i2")
        + (words(network.tone_count) if network.tone_count else b"")
    )


def encode_network(network: Int8Network) -> Sections:
    feature_count, layer_count = len(network.feature_centres), len(network.layers)
    if not 1 <= layer_count <= MAX_LAYERS:
        raise PronError(f"the network has {layer_count} layers; the core takes 1 to {MAX_LAYERS}")
    if feature_count > MAX_FEATURES:
        raise PronError(f"the network takes more than {MAX_FEATURES} features")
    if math.prod(layer.stride for layer in network.layers) > MAX_STRIDE:
        raise PronError(f"the network's strides come to more than {MAX_STRIDE} frames a step")
    records, filters = b"", b""
    for index, (layer, source) in enumerate(zip(network.layers, network.inputs, strict=True)):
        try:
            _check_geometry(network, index)
            records += _record(network, layer)
            filters += _filter(layer, source)
        except PronError as error:
            raise PronError(f"layer {index + 1} of the network: {error}") from error
    scale, zero, _ = network.input
    header = words(feature_count, layer_count, *_input_rescale(scale), zero, _float_bits(scale))
    centres = array(network.feature_centres * FEATURE_SCALE, "<i2")
    return {"NNET": header + centres + records + filters + _softmax(network)}


def _activation(zero: int, floor: int, scale_bits: int) -> Activation:
    return Activation(_bits_float(scale_bits), zero, floor > -128)


def _read_layer(
    reader: SectionReader, record: list[int], inputs: int, source: Activation
) -> Int8Layer:
    width, taps, stride, dilation, past, residual = record[:6]
    convolved = _activation(*record[6:9])
    window = taps * inputs
    rows, columns = width + -width % OUTPUT_BLOCK, window + -window % INPUT_BLOCK
    biases, multipliers, shifts = (
        reader.array(kind, rows)[:width] for kind in ("<i4", "<i4", "u1")
    )
    blocks = reader.array("i1", rows * columns).reshape(-1, columns // 4, OUTPUT_BLOCK, 4)
    weights = blocks.transpose(0, 2, 1, 3).reshape(rows, columns)[:width, :window]
    # A multiplier has 31 bits, so rounding to float32 gives back the scale that it came from.
    factors = np.where(multipliers, multipliers * 0.5 ** (31.0 + shifts), 2.0**-40)
    return Int8Layer(
        weights.reshape(width, taps, inputs).transpose(0, 2, 1),
        (factors * convolved.scale / source.scale).astype(np.float32),
        biases + source.zero * weights.sum(axis=1, dtype=np.int64),
        convolved,
        stride,
        dilation,
        past,
        residual - 1 if residual else None,
        _activation(*record[17:]) if residual else None,
    )


def decode_network(sections: Sections) -> Int8Network:
    if "NNET" not in sections:
        raise PronError("the pack has no network")
    reader = SectionReader(sections["NNET"])
    width, layer_count, _, _, zero, scale_bits = reader.words(6)
    centres = reader.array("<i2", width) / FEATURE_SCALE
    source = first = Activation(_bits_float(scale_bits), zero)
    layers = []
    for record in [reader.words(_RECORD_WORDS) for _ in range(layer_count)]:
        layers.append(_read_layer(reader, record, width, source))
        width, source = record[0], layers[-1].output
    reader.words(1 + 256 // 2)  # the softmax's step and table
    offsets = reader.array("<i2", width) / 256
    with suppress(PronError):  # a network without tones ends here
        return Int8Network(layers, centres, first, offsets, *reader.words(1))
    return Int8Network(layers, centres, first, offsets)
