"""Seeded random acoustic models, and real speech to run them on."""

from functools import cache

import needs
import numpy as np

from pron_embedded._audio.load import load_audio
from pron_tools.core.features import extract
from pron_tools.pack.features import LOG_MEL
from pron_tools.pack.float_network import Convolution, FloatNetwork


@cache
def speech(settings=LOG_MEL):
    clips = sorted((needs.ROOT / "examples" / "clips").glob("*.wav"))
    return [extract(load_audio(clip), settings, pitch=False) for clip in clips]


def convolution(random, inputs, outputs, taps=1, **settings):
    weights = random.normal(size=(outputs, inputs, taps)) * (inputs * taps) ** -0.5
    weights *= random.uniform(0.3, 1.7, (outputs, 1, 1))
    bias = random.normal(size=outputs) * 0.2
    return Convolution(weights.astype(np.float32), bias.astype(np.float32), **settings)


def normalised(layers, **settings):
    frames = np.concatenate([clip.features for clip in speech()])
    return FloatNetwork(layers, frames.mean(axis=0), frames.std(axis=0), **settings)


def residual_network(width=48, narrow=16, outputs=30, dilations=(1, 2, 3)):
    """The shape of the shipped networks."""
    random = np.random.default_rng(0)
    layers = [convolution(random, 40, width, 5, stride=2, past=2, relu=True)]
    for dilation in dilations:
        layers += [
            convolution(random, width, narrow, 3, dilation=dilation, past=dilation, relu=True),
            convolution(random, narrow, width, relu=True, residual=len(layers) - 1),
        ]
    layers.append(convolution(random, width, outputs))
    return normalised(layers, output_offsets=random.uniform(0, 3, outputs))


def odd_network(seed):
    """Widths that fill no block, lopsided taps, strides anywhere, and residuals from far back."""
    random = np.random.default_rng(seed)
    layers, inputs, stride_budget = [], 40, 2
    for _ in range(3):
        width, start = int(random.integers(3, 40)), len(layers)
        for index in range(int(random.integers(1, 5))):
            taps, dilation = map(int, random.integers(1, 5, 2))
            stride = int(random.integers(1, 3)) if index == 0 and stride_budget else 1
            stride_budget -= stride - 1
            residual = int(random.integers(start, start + index)) if index % 2 else None
            settings = {
                "stride": stride,
                "dilation": dilation,
                "past": int(random.integers(0, (taps - 1) * dilation + 1)),
                "relu": bool(random.integers(2)),
                "residual": residual,
                "relu_before_sum": residual is not None and bool(random.integers(2)),
            }
            layers.append(convolution(random, inputs, width, taps, **settings))
            inputs = width
    return normalised(layers)
