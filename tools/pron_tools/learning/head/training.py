"""Fitting the head to its examples."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor
from tqdm import trange

from pron_tools.learning.head.examples import Example
from pron_tools.learning.head.model import Batch, Head, Marks

BATCH_SIZE = 96
# How much a phone's, a word's and a sentence's mark counts. Experts forgive learners more than
# constructed labels do, so those must teach about wrong words without overruling them.
WEIGHTS = {
    "rated": (1, 1, 1),
    "changed learner": (0.05, 0.4, 0.15),
    "learner's word": (0.25, 1, 1),
    "native": (0.25, 1, 0.25),
    "slow native": (0.5, 1, 0.75),
}


def _joined(parts: Sequence[np.ndarray]) -> Tensor:
    return torch.from_numpy(np.concatenate(parts))


def _error(predicted: Tensor, wanted: Tensor, weights: Tensor) -> Tensor:
    weights = weights * ~wanted.isnan()
    return (weights * (predicted - wanted.nan_to_num()) ** 2).sum() / weights.sum().clamp(min=1)


def _loss(marks: Marks, batch: Batch, examples: Sequence[Example]) -> Tensor:
    weights = torch.tensor([WEIGHTS[example.source] for example in examples], dtype=torch.float32)
    by_word = weights[batch.sentence_of_word]
    # The core multiplies the total by the completeness.
    shares = torch.tensor([[example.completeness, 1, 1, 1] for example in examples])
    sentences = _joined([example.sentence_marks[None] for example in examples])
    phones = _joined([example.phone_marks for example in examples])
    return (
        _error(marks.phones, phones, by_word[batch.word_of_phone, 0])
        + 0.5 * _error(marks.words, _joined([e.word_marks for e in examples]), by_word[:, 1])
        + _error(marks.sentences * shares, sentences, weights[:, 2:])
    )


def train(
    examples: Sequence[Example],
    steps: int,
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
        _loss(head(batch), batch, chosen).backward()
        optimizer.step()
        schedule.step()
    return head.eval()
