"""The small network in torch: a strided convolution, then residual bottleneck blocks."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional

from pron_embedded import PronError
from pron_tools.learning.acoustic.clips import FRAMES_PER_STEP
from pron_tools.learning.acoustic.muon import Muon
from pron_tools.learning.acoustic.trainable import Trainable
from pron_tools.pack.features import PITCH_CUES
from pron_tools.pack.float_network import Convolution, FloatNetwork

INPUT_TAPS = 6
INPUT_PAST = 2
# Each block's dilation, and whether it looks ahead. With the input layer that is 280 ms ahead.
BLOCKS = ((1, True), (1, True), (2, True), (2, True), (3, True), (4, True), (4, False))


@dataclass(frozen=True)
class Shape:
    states: int
    bands: int = 40
    width: int = 160
    bottleneck: int = 64
    cues: int = 0  # inputs after the bands
    tones: int = 0  # outputs after the states

    @property
    def inputs(self) -> int:
        return self.bands + self.cues


def _overlap(offset: int, count: int) -> tuple[slice, slice]:
    """The steps that have another `offset` later, and those others."""
    size = max(0, count - abs(offset))
    first, other = max(0, -offset), max(0, offset)
    return slice(first, first + size), slice(other, other + size)


class _Taps(torch.autograd.Function):
    """A convolution as a matrix product for each tap. Torch's own is slower backwards on a CPU."""

    @staticmethod
    def forward(ctx: Any, steps: Tensor, weights: Tensor, bias: Tensor, offsets: range) -> Tensor:
        ctx.save_for_backward(steps, weights)
        ctx.overlaps = [_overlap(offset, len(steps)) for offset in offsets]
        sums = bias.repeat(len(steps), 1)
        for (own, read), tap in zip(ctx.overlaps, weights.chunk(len(offsets), 1), strict=True):
            sums[own].addmm_(steps[read], tap.T)
        return sums

    @staticmethod
    def backward(ctx: Any, slopes: Tensor) -> tuple[Tensor, Tensor, Tensor, None]:
        steps, weights = ctx.saved_tensors
        of_steps = torch.zeros_like(steps)
        for (own, read), tap in zip(ctx.overlaps, weights.chunk(len(ctx.overlaps), 1), strict=True):
            of_steps[read].addmm_(slopes[own], tap)
        of_weights = torch.cat([slopes[own].T @ steps[read] for own, read in ctx.overlaps], 1)
        return of_steps, of_weights, slopes.sum(0), None


def _rectified(sums: Tensor, gaps: Tensor) -> Tensor:
    """Zero in the gaps. No gradient passes a rectifier's zero, so autograd need not see that."""
    sums.data.index_fill_(0, gaps, 0)
    return sums.relu_()


class _Block(nn.Module):
    def __init__(self, shape: Shape, dilation: int, looks_ahead: bool) -> None:
        super().__init__()
        self.dilation, self.past = dilation, dilation if looks_ahead else 2 * dilation
        self.narrow = nn.Linear(3 * shape.width, shape.bottleneck)
        self.widen = nn.Linear(shape.bottleneck, shape.width)

    def taps(self) -> Tensor:
        return self.narrow.weight.unflatten(1, (3, -1)).transpose(1, 2)

    def forward(self, steps: Tensor, gaps: Tensor, dropout: float) -> Tensor:
        offsets = range(-self.past, 3 * self.dilation - self.past, self.dilation)
        weights, bias = (values.to(steps.dtype) for values in self.narrow.parameters())
        narrowed = _Taps.apply(steps, weights, bias, offsets)
        narrowed = functional.dropout(narrowed.relu_(), dropout, self.training)
        return _rectified(self.widen(narrowed).add_(steps), gaps)


class AcousticNetwork(Trainable):
    def __init__(self, shape: Shape) -> None:
        super().__init__()
        self.shape, self.state_count = shape, shape.states
        self.register_buffer("feature_mean", torch.zeros(shape.inputs))
        self.register_buffer("feature_std", torch.ones(shape.inputs))
        self.input = nn.Linear(INPUT_TAPS * shape.inputs, shape.width)
        self.blocks = nn.ModuleList(_Block(shape, *block) for block in BLOCKS)
        self.output = nn.Linear(shape.width, shape.states + shape.tones)

    def _set_scales(self, frames: NDArray[Any]) -> None:
        """The bands all alike, and the cues, so that a rate of learning suits this layer too."""
        parts = self.feature_std.split([self.shape.bands, self.shape.cues])
        for part, own in zip(parts, np.split(frames, [self.shape.bands], axis=1), strict=True):
            if len(part):
                part.fill_(float(np.sqrt(own.var(axis=0).mean())))

    @torch.no_grad()
    def fit_scales(self, frames: NDArray[Any]) -> None:
        """For a trained network: what it computes stays the same."""
        before = self.feature_std.clone()
        self._set_scales(frames)
        self.input.weight.mul_((self.feature_std / before).repeat(INPUT_TAPS))

    def fit_normalisation(self, frames: NDArray[Any]) -> None:
        """For a new network, whose first weights are made for inputs of size 1."""
        self.feature_mean.copy_(torch.from_numpy(frames.mean(axis=0)))
        self._set_scales(frames)

    def optimisers(self, weight_decay: float) -> list[torch.optim.Optimizer]:
        named = dict(self.named_parameters())
        hidden = [name for name in named if name.endswith("weight") and name != "output.weight"]
        return [
            Muon([named.pop(name) for name in hidden], weight_decay),
            torch.optim.AdamW(named.values(), betas=(0.9, 0.98), weight_decay=weight_decay),
        ]

    def _input_weights(self) -> Tensor:
        # Gain adds the same to every log band, so filters that sum to zero cannot see it.
        weights = self.input.weight.unflatten(1, (INPUT_TAPS, -1))
        bands, cues = weights.split([self.shape.bands, self.shape.cues], dim=2)
        return torch.cat([bands - bands.mean(dim=(1, 2), keepdim=True), cues], dim=2).flatten(1)

    def hidden(self, features: Tensor, mask: Tensor) -> Tensor:
        frames = (features - self.feature_mean) / self.feature_std
        frames = frames * mask.repeat_interleave(FRAMES_PER_STEP)[:, None]
        frames = functional.pad(frames, (0, 0, INPUT_PAST, INPUT_TAPS - INPUT_PAST - 1))
        windows = frames.flatten().unfold(
            0, self.input.in_features, FRAMES_PER_STEP * self.shape.inputs
        )
        gaps = torch.nonzero(mask == 0)[:, 0]
        steps = _rectified(functional.linear(windows, self._input_weights(), self.input.bias), gaps)
        for block in self.blocks:
            steps = block(steps, gaps, self.dropout)
        return steps

    def forward(self, features: Tensor, mask: Tensor) -> Tensor:
        return self.output(self.hidden(features, mask)).float()

    def describe(self) -> FloatNetwork:
        def layer(weights: Tensor, linear: nn.Linear, **settings: Any) -> Convolution:
            values = (tensor.detach().numpy().copy() for tensor in (weights, linear.bias))
            return Convolution(next(values), next(values), **settings)

        first = self._input_weights().unflatten(1, (INPUT_TAPS, -1)).transpose(1, 2)
        layers = [layer(first, self.input, stride=FRAMES_PER_STEP, past=INPUT_PAST, relu=True)]
        for block in self.blocks:
            past, source = block.past, len(layers) - 1
            layers += [
                layer(block.taps(), block.narrow, dilation=block.dilation, past=past, relu=True),
                layer(block.widen.weight[:, :, None], block.widen, relu=True, residual=source),
            ]
        layers.append(layer(self.output.weight[:, :, None], self.output))
        mean, std = self.feature_mean.numpy().copy(), self.feature_std.numpy().copy()
        return FloatNetwork(layers, mean, std, tone_count=self.shape.tones)

    @classmethod
    def from_description(cls, saved: FloatNetwork) -> "AcousticNetwork":
        """The inverse of `describe`."""
        if len(saved.layers) != 2 * len(BLOCKS) + 2:
            raise PronError("the network to start from was not made by pron-tools train")
        width, inputs, _ = saved.layers[0].weights.shape
        sizes = [len(layer.bias) for layer in saved.layers]
        cues, tones = PITCH_CUES * bool(saved.tone_count), saved.tone_count
        network = cls(Shape(sizes[-1] - tones, inputs - cues, width, sizes[1], cues, tones))
        linears = [module for module in network.modules() if isinstance(module, nn.Linear)]
        with torch.no_grad():
            for linear, layer in zip(linears, saved.layers, strict=True):
                linear.weight.copy_(torch.tensor(layer.weights).transpose(1, 2).flatten(1))
                linear.bias.copy_(torch.tensor(layer.bias))
            network.feature_mean.copy_(torch.tensor(saved.feature_mean))
            network.feature_std.copy_(torch.tensor(saved.feature_std))
        return network


def widened(network: FloatNetwork, bottleneck: int, seed: int) -> FloatNetwork:
    """The same function with wider blocks: nothing reads the new channels yet."""
    random, layers = np.random.default_rng(seed), list(network.layers)
    for number in range(1, len(layers) - 1, 2):
        narrow, widen = layers[number : number + 2]
        added = max(0, bottleneck - len(narrow.bias))
        fresh = random.normal(0, narrow.weights.std() / 2, (added, *narrow.weights.shape[1:]))
        weights = np.concatenate([narrow.weights, fresh], dtype=np.float32)
        layers[number] = replace(narrow, weights=weights, bias=np.pad(narrow.bias, (0, added)))
        weights = np.pad(widen.weights, ((0, 0), (0, added), (0, 0)))
        layers[number + 1] = replace(widen, weights=weights)
    return replace(network, layers=layers)
