"""Fitting the head to its examples."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor
from tqdm import trange

from pron_tools.head.examples import Example
from pron_tools.head.model import Batch, Head, Marks

BATCH_SIZE = 96


def _joined(parts: Sequence[np.ndarray]) -> Tensor:
    return torch.from_numpy(np.concatenate(parts))


def _error(predicted: Tensor, wanted: Tensor, weights: Tensor) -> Tensor:
    weights = weights * ~wanted.isnan()
    return (weights * (predicted - wanted.nan_to_num()) ** 2).sum() / weights.sum().clamp(min=1)


def _loss(marks: Marks, batch: Batch, examples: Sequence[Example], unrated: float) -> Tensor:
    weights = torch.tensor([1.0 if example.is_rated else unrated for example in examples])
    word_weights = weights[batch.sentence_of_word]
    # The core multiplies the total by the completeness.
    shares = torch.tensor([[example.completeness, 1, 1, 1] for example in examples])
    sentences = _joined([example.sentence_marks[None] for example in examples])
    phones = _joined([example.phone_marks for example in examples])
    return (
        _error(marks.phones, phones, word_weights[batch.word_of_phone])
        + 0.5 * _error(marks.words, _joined([e.word_marks for e in examples]), word_weights)
        + _error(marks.sentences * shares, sentences, weights[:, None])
    )


def train(
    examples: Sequence[Example],
    steps: int,
    unrated_weight: float,
    seed: int = 0,
    dropout: float = 0.1,
    decay: float = 0.1,
) -> Head:
    random = np.random.default_rng(seed)
    torch.manual_seed(seed)

    def drawn(count: int) -> list[Example]:
        return [examples[index] for index in random.integers(len(examples), size=count)]

    head = Head(Batch.of(drawn(2000)), dropout=dropout)
    optimizer = torch.optim.AdamW(head.parameters(), weight_decay=decay, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, 4e-3, steps, pct_start=0.1)
    for _ in trange(steps, desc="head", unit="step", disable=None):
        chosen = drawn(BATCH_SIZE)
        batch = Batch.of(chosen)
        optimizer.zero_grad()
        _loss(head(batch), batch, chosen, unrated_weight).backward()
        optimizer.step()
        schedule.step()
    return head.eval()
