"""The small 16-bit perceptron that several sections hold. Its values are Q10, within +-32."""

import struct
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pron_tools.pack.container import SectionReader, array, words

ONE = 1024
Activation = Literal["linear", "relu", "sigmoid"]
_ACTIVATIONS: tuple[Activation, ...] = ("linear", "relu", "sigmoid")


class Dense(NamedTuple):
    weights: NDArray[Any]  # outputs (at most 128) x inputs (at most 512)
    bias: NDArray[Any]
    activation: Activation


def encode_mlp(layers: Sequence[Dense]) -> bytes:
    content = words(len(layers))
    for weights, bias, activation in layers:
        largest = max(float(np.abs(weights).max()), 1e-4)
        bits = max(0, int(np.floor(np.log2(32767 / largest))))
        outputs, inputs = weights.shape
        content += struct.pack("<4H", inputs, outputs, _ACTIVATIONS.index(activation), bits)
        content += array(bias * ONE, "<i4") + array(weights * 2.0**bits, "<i2")
    return content


def decode_mlp(reader: SectionReader) -> list[Dense]:
    layers = []
    for _ in range(reader.words(1)[0]):
        inputs, outputs, activation, bits = reader.array("<u2", 4).tolist()
        bias = reader.array("<i4", outputs) / ONE
        weights = reader.array("<i2", outputs * inputs).reshape(outputs, inputs) / 2.0**bits
        layers.append(Dense(weights, bias, _ACTIVATIONS[activation]))
    return layers


def run_mlp(layers: Sequence[Dense], inputs: NDArray[Any]) -> NDArray[Any]:
    """The float twin of the core's perceptron."""
    for weights, bias, activation in layers:
        inputs = np.clip(inputs @ weights.T + bias, -32, 32)
        if activation == "relu":
            inputs = np.maximum(inputs, 0)
        elif activation == "sigmoid":
            inputs = 1 / (1 + np.exp(-inputs))
    return inputs
