"""The large network in torch: a streaming transformer that is trained with its weights in 4 bits.
`pack/transformer.py` defines what it computes."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional

from pron_tools.learning.acoustic.clips import FRAMES_PER_STEP
from pron_tools.learning.acoustic.trainable import Trainable
from pron_tools.pack.transformer import HEAD_WIDTH, Layer, Linear, Norm, Transformer

BLOCK, PAST = 16, 48
POSITION_PERIOD = 65536
_ROUNDED_FROM = 0.4  # of a round: until then the weights move too fast to fix their scales
_OUTPUT_PACE = 5  # it starts from nothing
_UNSEEN = -1e4


def _array(values: Tensor) -> NDArray[Any]:
    return np.array(values.detach().cpu().numpy())


def _levels(values: Tensor, scales: Tensor, bits: int = 4) -> Tensor:
    return (values / scales).round_().clamp_(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)


class _Rounding(torch.autograd.Function):
    """To so many bits. The gradient passes as if nothing were rounded."""

    @staticmethod
    def forward(ctx: Any, values: Tensor, scales: Tensor, bits: int) -> Tensor:
        return _levels(values, scales, bits).mul_(scales)

    @staticmethod
    def backward(ctx: Any, slopes: Tensor) -> tuple[Tensor, None, None]:
        return slopes, None, None


class _Linear(nn.Linear):
    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__(inputs, outputs)
        self.register_buffer("scales", torch.zeros(outputs, 1))
        self.is_rounded = False

    @torch.no_grad()
    def start_rounding(self) -> None:
        """Each row gets the scale with the least squared error, unless it has one already."""
        self.is_rounded = True
        if not self.scales.any():
            peaks = self.weight.abs().amax(1, keepdim=True).clamp(min=1e-6)
            tried = torch.stack([peaks / level for level in np.geomspace(7, 48, 30)])
            errors = [(_levels(self.weight, s) * s - self.weight).norm(dim=1) for s in tried]
            self.scales.copy_(tried.gather(0, torch.stack(errors).argmin(0)[None, :, None])[0])

    def forward(self, rows: Tensor) -> Tensor:
        if not self.is_rounded:
            return super().forward(rows)
        if self.training:  # as the core rounds them
            peaks = rows.detach().norm(torch.inf, dim=1, keepdim=True).clamp(min=1e-6)
            rows = _Rounding.apply(rows, (peaks / 127).to(rows.dtype), 8)
        return functional.linear(rows, _Rounding.apply(self.weight, self.scales, 4), self.bias)

    def describe(self) -> Linear:
        self.start_rounding()
        levels = _levels(self.weight.detach(), self.scales).to(torch.int8)
        return Linear(_array(levels), _array(self.scales[:, 0]), _array(self.bias))

    def adopt(self, saved: Linear) -> None:
        self.scales.copy_(torch.tensor(saved.scales)[:, None])
        self.weight.copy_(torch.tensor(saved.weights))
        self.bias.copy_(torch.tensor(saved.bias))
        self.is_rounded = True


class _Norm(nn.LayerNorm):
    def describe(self) -> Norm:
        return Norm(_array(self.weight), _array(self.bias))

    def adopt(self, saved: Norm) -> None:
        self.weight.copy_(torch.tensor(saved.gain))
        self.bias.copy_(torch.tensor(saved.bias))


class _Layer(nn.Module):
    PARTS = ("attention_norm", "qkv", "attention_out", "feed_norm", "widen", "narrow")

    def __init__(self, width: int, hidden: int, delay: int) -> None:
        super().__init__()
        self.delay = delay
        self.attention_norm, self.feed_norm = _Norm(width), _Norm(width)
        self.qkv, self.attention_out = _Linear(width, 3 * width), _Linear(width, width)
        self.widen, self.narrow = _Linear(width, hidden), _Linear(hidden, width)
        self.distance_bias = nn.Parameter(torch.zeros(width // HEAD_WIDTH, PAST + 2 * BLOCK - 1))

    def _attend(self, rows: Tensor, owners: Tensor, lag: int) -> Tensor:
        """A step sees its whole block and the PAST before it, as far as they have its owner."""
        count, before = len(rows), lag % BLOCK
        after = -(count + before) % BLOCK
        padded = functional.pad(self.qkv(rows), (0, 0, PAST + before, after))
        owners = functional.pad(owners, (PAST + before, after), value=-1)
        queries, keys, values = padded.unflatten(1, (3, -1, HEAD_WIDTH)).unbind(1)
        queries = queries[PAST:].unflatten(0, (-1, BLOCK)).transpose(1, 2)
        keys, values, seen = (one.unfold(0, PAST + BLOCK, BLOCK) for one in (keys, values, owners))
        places = torch.arange(PAST + BLOCK, device=rows.device)
        bias = self.distance_bias[:, places - places[:BLOCK, None] + BLOCK - 1]
        is_unseen = owners[PAST:].view(-1, 1, BLOCK, 1) != seen[:, None, None]
        logits = (queries @ keys / HEAD_WIDTH**0.5 + bias).masked_fill(is_unseen, _UNSEEN)
        mixed = logits.softmax(-1) @ values.transpose(2, 3)
        return mixed.transpose(1, 2).flatten(2).flatten(0, 1)[before : before + count]

    def forward(self, rows: Tensor, owners: Tensor, lag: int, dropout: float) -> Tensor:
        attended = self.attention_out(self._attend(self.attention_norm(rows), owners, lag))
        rows = rows + functional.dropout(attended, dropout, self.training)
        fed = self.narrow(functional.gelu(self.widen(self.feed_norm(rows))))
        return rows + functional.dropout(fed, dropout, self.training)


def _windows(rows: Tensor, stride: int) -> Tensor:
    """Every so many rows, each between its two neighbours."""
    padded = functional.pad(rows, (0, 0, 1, 1))
    return torch.cat([padded[tap:][: len(rows) : stride] for tap in range(3)], dim=1)


class StreamingTransformer(Trainable):
    def __init__(
        self, inputs: int, width: int, hidden: int, delays: list[int], states: int, tones: int
    ) -> None:
        super().__init__()
        self.state_count, self.tone_count = states, tones
        self.register_buffer("feature_mean", torch.zeros(inputs))
        self.register_buffer("position_rates", torch.zeros(width // 2, dtype=torch.int64))
        self.first, self.second = nn.Linear(3 * inputs, width), _Linear(3 * width, width)
        self.layers = nn.ModuleList(_Layer(width, hidden, delay) for delay in delays)
        self.final_norm, self.output = _Norm(width), _Linear(width, states + tones)

    def _positions(self, count: int) -> Tensor:
        # From anywhere, in training, so that a long recording holds nothing new.
        first = int(torch.randint(POSITION_PERIOD, ())) if self.training else 0
        steps = torch.arange(first, first + count, device=self.position_rates.device)
        angles = steps[:, None] * self.position_rates % POSITION_PERIOD
        angles = angles * (2 * torch.pi / POSITION_PERIOD)
        return torch.cat([angles.sin(), angles.cos()], dim=1)

    def forward(self, features: Tensor, mask: Tensor) -> Tensor:
        is_frame = mask.repeat_interleave(FRAMES_PER_STEP)[:, None]
        with torch.autocast(features.device.type, enabled=False):  # 8 bits are too few for a band
            frames = self.first(_windows((features - self.feature_mean) * is_frame, 1))
        frames = functional.gelu(frames) * is_frame
        rows = functional.gelu(self.second(_windows(frames, FRAMES_PER_STEP)))
        rows = rows + self._positions(len(mask))
        owners, lag = torch.where(mask > 0, (mask == 0).cumsum(0), -1), 0
        for layer in self.layers:
            lag += layer.delay
            rows = layer(rows, owners, lag, self.dropout)
        return self.output(self.final_norm(rows)).float()

    def optimisers(self, weight_decay: float) -> list[torch.optim.Optimizer]:
        new = [*self.output.parameters(), *(layer.distance_bias for layer in self.layers)]
        old = [one for one in self.parameters() if not any(one is other for other in new)]
        groups = [
            {"params": [one for one in old if one.ndim > 1], "weight_decay": weight_decay},
            {"params": [one for one in old if one.ndim == 1]},
            {"params": new, "pace": _OUTPUT_PACE},
        ]
        return [torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0, fused=True)]

    def _linears(self) -> list[_Linear]:
        return [module for module in self.modules() if isinstance(module, _Linear)]

    def reach(self, progress: float) -> bool:
        if progress >= _ROUNDED_FROM and not self.output.is_rounded:
            for linear in self._linears():
                linear.start_rounding()
        return self.output.is_rounded

    def go_on_from(self, state: Mapping[str, Tensor]) -> None:
        """From the weights behind the rounded ones, which still hold all that Whisper knew."""
        super().go_on_from(state)
        for linear in self._linears():
            linear.is_rounded = False
            linear.scales.zero_()

    def describe(self) -> Transformer:
        layers = [
            Layer(
                **{name: layer.get_submodule(name).describe() for name in _Layer.PARTS},
                distance_bias=_array(layer.distance_bias),
                delay=layer.delay,
            )
            for layer in self.layers
        ]
        return Transformer(
            feature_mean=_array(self.feature_mean),
            first_weights=_array(self.first.weight),
            first_bias=_array(self.first.bias),
            second=self.second.describe(),
            position_rates=_array(self.position_rates).astype(np.uint16),
            layers=layers,
            final_norm=self.final_norm.describe(),
            output=self.output.describe(),
            block=BLOCK,
            past=PAST,
            tone_count=self.tone_count,
        )

    @classmethod
    @torch.no_grad()
    def from_description(cls, saved: Transformer) -> "StreamingTransformer":
        """The inverse of `describe`."""
        hidden, width = saved.layers[0].widen.levels.shape
        delays, tones = [layer.delay for layer in saved.layers], saved.tone_count
        states = len(saved.output.bias) - tones
        network = cls(len(saved.feature_mean), width, hidden, delays, states, tones)
        network.feature_mean.copy_(torch.tensor(saved.feature_mean))
        network.position_rates.copy_(torch.tensor(saved.position_rates.astype(np.int64)))
        network.first.weight.copy_(torch.tensor(saved.first_weights))
        network.first.bias.copy_(torch.tensor(saved.first_bias))
        for name in ("second", "final_norm", "output"):
            network.get_submodule(name).adopt(getattr(saved, name))
        for layer, own in zip(network.layers, saved.layers, strict=True):
            layer.distance_bias.copy_(torch.tensor(own.distance_bias))
            for name in _Layer.PARTS:
                layer.get_submodule(name).adopt(getattr(own, name))
        return network
