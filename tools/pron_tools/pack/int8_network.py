"""An int8 network in TFLite's terms: a stored q means (q - zero) * scale."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pron_tools.pack.float_network import Convolution, FloatNetwork, Floats


class Activation(NamedTuple):
    scale: float  # a float32 value
    zero: int
    relu: bool = False

    @property
    def floor(self) -> int:
        return self.zero if self.relu else -128


@dataclass(frozen=True)
class Int8Layer:
    """A CONV_2D that gives `convolved`; with a residual, an ADD then gives `summed`. Its geometry
    is that of a float `Convolution`."""

    weights: NDArray[np.int8]
    weight_scales: Floats
    bias: NDArray[np.int64]
    convolved: Activation
    stride: int = 1
    dilation: int = 1
    past: int = 0
    residual: int | None = None
    summed: Activation | None = None

    @property
    def output(self) -> Activation:
        return self.summed or self.convolved

    @property
    def future(self) -> int:
        return int(self.weights.shape[2] - 1) * self.dilation - self.past


@dataclass(frozen=True)
class Int8Network:
    """The first layer reads `features - feature_centres`, quantized as `input`."""

    layers: Sequence[Int8Layer]
    feature_centres: Floats
    input: Activation
    output_offsets: Floats
    tone_count: int = 0  # of the last outputs

    @property
    def inputs(self) -> list[Activation]:
        """What each layer reads."""
        return [self.input, *(layer.output for layer in self.layers[:-1])]

    @property
    def look_ahead_frames(self) -> int:
        frames, step = 0, 1
        for layer in self.layers:
            frames, step = frames + layer.future * step, step * layer.stride
        return frames

    def as_floats(self) -> FloatNetwork:
        """What it computes, but for the rounding of its activations."""
        layers = [
            Convolution(
                (layer.weights * layer.weight_scales[:, None, None]).astype(np.float32),
                (layer.bias * layer.weight_scales * source.scale).astype(np.float32),
                layer.stride,
                layer.dilation,
                layer.past,
                layer.output.floor == layer.output.zero,
                layer.residual,
                layer.convolved.floor == layer.convolved.zero,
            )
            for layer, source in zip(self.layers, self.inputs, strict=True)
        ]
        return FloatNetwork(layers, self.feature_centres, 1.0, self.output_offsets, self.tone_count)
