"""The training loop, which resumes from its checkpoint with the very batches it would have had."""

import math
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import torch
from torch import Tensor
from torch.utils.data import DataLoader, Dataset
from tqdm import tqdm

from pron_embedded.internal import atomic_path
from pron_tools.learning.acoustic.batches import Batch
from pron_tools.learning.acoustic.trainable import DEVICE, Trainable
from pron_tools.parallel import worker_count

BatchOf = Callable[[int], Batch]  # by the number of the update
LossOf = Callable[[Tensor, Batch], Tensor]
_WARM_UP_UPDATES = 50
_CHECKPOINT_UPDATES = 250
# Training stops once the held-out loss has stayed this far above its best, so many times running.
_OVERFITTED, _PATIENCE = 1.05, 4


@dataclass(frozen=True)
class Schedule:
    """The rate falls in a line from `first_rate` to 0."""

    updates: int
    first_rate: float = 0.004
    weight_decay: float = 0.05
    dropout: float = 0.0
    seed: int = 0
    kept_share: float = 0.0  # of the first weights, in the last: such a mean forgets less

    def rate(self, update: int) -> float:
        rate = self.first_rate * (1 - update / self.updates)
        return rate * min(1, (update + 1) / _WARM_UP_UPDATES)


@dataclass
class _Best:
    """The weights that did best on the held-out speakers."""

    loss: float = math.inf
    weights: dict[str, Any] = field(default_factory=dict)
    setbacks: int = 0

    def consider(self, network: Trainable, loss: float) -> None:
        self.setbacks = self.setbacks + 1 if loss > _OVERFITTED * self.loss else 0
        if loss < self.loss:
            self.loss = loss
            self.weights = {name: one.clone() for name, one in network.state_dict().items()}


class _Batches(Dataset[Batch]):
    def __init__(self, batch_of: BatchOf) -> None:
        self._batch_of = batch_of

    def __getitem__(self, update: int) -> Batch:
        return self._batch_of(update)


def _made_ahead(batch_of: BatchOf, updates: range) -> Iterable[Batch]:
    """One core keeps up with a CPU that trains, and a GPU needs all the others."""
    workers = max(0, worker_count() - 1) if len(updates) >= _CHECKPOINT_UPDATES else 0
    return DataLoader(
        _Batches(batch_of),
        batch_size=None,
        sampler=updates,
        collate_fn=lambda batch: batch,
        num_workers=workers if DEVICE.type == "cuda" else min(workers, 1),
        multiprocessing_context="fork" if workers else None,
        prefetch_factor=8 if workers else None,
    )


@torch.no_grad()
def _held_out_loss(network: Trainable, batches: Sequence[Batch], loss_of: LossOf) -> float:
    network.eval()
    losses = [loss_of(network.hear(batch.features, batch.mask), batch) for batch in batches]
    return float(torch.stack(losses).mean())


def _update(
    network: Trainable, optimisers: Sequence[torch.optim.Optimizer], loss: Tensor, rate: float
) -> None:
    network.zero_grad()
    loss.backward()
    torch.nn.utils.clip_grad_norm_(network.parameters(), 2.0)
    for optimiser in optimisers:
        for group in optimiser.param_groups:
            group["lr"] = rate * group.get("pace", 1)
        optimiser.step()


def train(
    network: Trainable,
    batch_of: BatchOf,
    loss_of: LossOf,
    schedule: Schedule,
    checkpoint: Path,
    held_out: Sequence[Batch] = (),
) -> None:
    """On a GPU if there is one. Given `held_out` batches, it ends with the weights that did best
    on them."""
    network.to(DEVICE).dropout = schedule.dropout
    optimisers = network.optimisers(schedule.weight_decay)
    firsts = [weights.detach().clone() for weights in network.parameters()]
    parts, done, best = [network, *optimisers], 0, _Best()
    if checkpoint.exists():
        done, states, kept = torch.load(checkpoint, map_location=DEVICE)
        best = _Best(**kept)
        for part, state in zip(parts, states, strict=True):
            part.load_state_dict(state)
    updates = range(done, schedule.updates)
    progress = tqdm(updates, "training the network", schedule.updates, initial=done, disable=None)
    recent = []
    for update, batch in zip(progress, _made_ahead(batch_of, updates), strict=True):
        if best.setbacks >= _PATIENCE:
            break
        torch.manual_seed(schedule.seed << 32 | update)
        is_final_form = network.train().reach((update + 1) / schedule.updates)
        loss = loss_of(network.hear(batch.features, batch.mask), batch)
        _update(network, optimisers, loss, schedule.rate(update))
        recent.append(loss.detach())
        if (update + 1) % _CHECKPOINT_UPDATES == 0 or update + 1 == schedule.updates:
            report = f"update {update + 1}: loss {torch.stack(recent).mean():.3f}"
            recent.clear()
            if held_out:
                unheard = _held_out_loss(network, held_out, loss_of)
                report += f", on held-out speakers {unheard:.3f}"
                if is_final_form:
                    best.consider(network, unheard)
            progress.write(report, file=sys.stderr)
            with atomic_path(checkpoint) as scratch, scratch.open("wb") as file:
                torch.save((update + 1, [part.state_dict() for part in parts], vars(best)), file)
    if best.weights:
        network.load_state_dict(best.weights)
    for weights, first in zip(network.parameters(), firsts, strict=True):
        weights.data.lerp_(first, schedule.kept_share)
    network.cpu()
