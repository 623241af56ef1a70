"""The float head. csrc/evidence/head.h describes it, and computes the same."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from pron_tools.learning.head.examples import Example
from pron_tools.pack.container import Sections
from pron_tools.pack.mlp import ONE, Dense, encode_mlp


class Batch(NamedTuple):
    phone_inputs: Tensor
    sentence_inputs: Tensor
    word_of_phone: Tensor
    sentence_of_word: Tensor

    @classmethod
    def of(cls, examples: Sequence[Example]) -> "Batch":
        lengths = np.concatenate([example.word_lengths for example in examples])
        word_counts = [len(example.word_lengths) for example in examples]
        return cls(
            torch.from_numpy(np.concatenate([e.phone_inputs for e in examples])) / ONE,
            torch.from_numpy(np.stack([e.sentence_inputs for e in examples])) / ONE,
            torch.from_numpy(np.repeat(np.arange(len(lengths)), lengths)),
            torch.from_numpy(np.repeat(np.arange(len(examples)), word_counts)),
        )


class Marks(NamedTuple):
    phones: Tensor
    words: Tensor
    sentences: Tensor


def _mean(values: Tensor, groups: Tensor) -> Tensor:
    counts = torch.bincount(groups)
    sums = values.new_zeros(len(counts), values.shape[1]).index_add(0, groups, values)
    return sums / counts[:, None]


def _maximum(values: Tensor, groups: Tensor) -> Tensor:
    return torch.segment_reduce(values, "max", lengths=torch.bincount(groups))


class _Dropout(nn.Module):
    """Cuts its masks from one long one: drawing them afresh takes longer than all the layers."""

    def __init__(self, rate: float) -> None:
        super().__init__()
        self.masks = (torch.rand(1 << 21) >= rate) / (1 - rate) if rate else None

    def forward(self, values: Tensor) -> Tensor:
        if self.masks is None or not self.training:
            return values
        start = int(torch.randint(len(self.masks) - values.numel(), ()))
        return values * self.masks[start : start + values.numel()].view_as(values)


def _perceptron(*sizes: int, dropout: float, last: type[nn.Module]) -> nn.Sequential:
    layers: list[nn.Module] = []
    for inputs, outputs in zip(sizes, sizes[1:], strict=False):
        layers += [_Dropout(dropout), nn.Linear(inputs, outputs), nn.ReLU()]
    return nn.Sequential(*layers[:-1], last())


def _layers(perceptron: nn.Sequential) -> list[Dense]:
    def numbers(values: Tensor) -> Any:
        return values.detach().double().numpy()

    return [
        Dense(
            numbers(linear.weight),
            numbers(linear.bias),
            "relu" if isinstance(activation, nn.ReLU) else "sigmoid",
        )
        for linear, activation in zip(perceptron[1::3], perceptron[2::3], strict=True)
    ]


class Head(nn.Module):
    def __init__(self, sample: Batch, code: int = 32, view: int = 40, dropout: float = 0.1) -> None:
        """`sample` gives the inputs' sizes and scales."""
        super().__init__()
        self.mean = sample.phone_inputs.mean(dim=0)
        self.scale = sample.phone_inputs.std(dim=0).clamp(min=0.3)
        cues = sample.sentence_inputs.shape[1]
        self.encoder = _perceptron(len(self.mean), 64, code, dropout=dropout, last=nn.ReLU)
        self.context = _perceptron(5 * code, 48, view, dropout=dropout, last=nn.ReLU)
        self.phone = _perceptron(view, 1, dropout=0, last=nn.Sigmoid)
        self.word = _perceptron(2 * view + 2, 24, 1, dropout=0, last=nn.Sigmoid)
        self.sentence = _perceptron(view + 1 + cues, 32, 4, dropout=0, last=nn.Sigmoid)

    def forward(self, batch: Batch) -> Marks:
        words, sentences = batch.word_of_phone, batch.sentence_of_word[batch.word_of_phone]
        codes = self.encoder((batch.phone_inputs - self.mean) / self.scale)
        before = (
            codes.roll(1, 0) * (torch.diff(sentences, prepend=torch.tensor([-1])) == 0)[:, None]
        )
        after = codes.roll(-1, 0) * (torch.diff(sentences, append=torch.tensor([-1])) == 0)[:, None]
        pooled = _mean(codes, words)[words], _mean(codes, sentences)[sentences]
        views = self.context(torch.cat([before, codes, after, *pooled], dim=1))
        phone_marks = self.phone(views)
        word_inputs = [_mean(views, words), _maximum(views, words), _mean(phone_marks, words)]
        word_marks = self.word(torch.cat([*word_inputs, -_maximum(-phone_marks, words)], dim=1))
        sentence_inputs = [_mean(views, sentences), _mean(word_marks, batch.sentence_of_word)]
        sentence_marks = self.sentence(torch.cat([*sentence_inputs, batch.sentence_inputs], dim=1))
        return Marks(phone_marks[:, 0], word_marks[:, 0], sentence_marks)

    def sections(self) -> Sections:
        first, *rest = _layers(self.encoder)
        weights = first.weights / self.scale.numpy()
        encoder = [Dense(weights, first.bias - weights @ self.mean.numpy(), "relu"), *rest]
        others = map(_layers, (self.context, self.phone, self.word, self.sentence))
        return {"HEAD": b"".join(map(encode_mlp, (encoder, *others)))}
