"""What a network is trained to do: follow the labels and the teacher, rank the right sound first,
and hear tones."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor
from torch.nn import functional

from pron_tools.learning.acoustic.batches import Batch
from pron_tools.learning.acoustic.clips import SILENCE, UNLABELLED, Clip
from pron_tools.learning.acoustic.topology import emission_places
from pron_tools.pack.hmms import HmmSet
from pron_tools.pack.tone import NEUTRAL_TONE

_TEACHER_SHARE = 0.5  # of a step that also has a label
_RANK_SHARPNESS = 1.5
_TONE_WEIGHT, _STEP_TONE_WEIGHT, _TAUGHT_TONE_WEIGHT = 0.5, 0.1, 0.3
_EVEN_PRIOR_SHARE = 0.3


def tone_log_priors(clips: Sequence[Clip]) -> NDArray[np.float32]:
    """How often each syllable has each tone, smoothed."""
    steps = np.concatenate([clip.steps for clip in clips])
    counts = np.ones((steps["syllable"].max() + 1, NEUTRAL_TONE + 1))
    np.add.at(counts, (steps["syllable"], steps["tone"]), 1)
    shares = counts[:, 1:] / counts[:, 1:].sum(axis=1, keepdims=True)
    return np.log(shares * (1 - _EVEN_PRIOR_SHARE) + _EVEN_PRIOR_SHARE / NEUTRAL_TONE, dtype="f")


def _beside(tensor: Tensor, values: NDArray[Any]) -> Tensor:
    """On the same device. Indices are worked out in NumPy, so that a GPU is never waited for."""
    return torch.from_numpy(np.ascontiguousarray(values)).to(tensor.device, non_blocking=True)


def _means(rows: Tensor, is_first: NDArray[np.bool_]) -> Tensor:
    runs = np.cumsum(is_first) - 1
    sums = rows.new_zeros(runs[-1] + 1, rows.shape[1]).index_add(0, _beside(rows, runs), rows)
    return sums / _beside(rows, np.bincount(runs))[:, None]


class Loss:
    def __init__(
        self, hmms: HmmSet, rank_weight: float, tone_priors: NDArray[np.float32] | None = None
    ) -> None:
        self._count, self._rank_weight, self._tone_priors = (
            hmms.emission_count,
            rank_weight,
            tone_priors,
        )
        self._phones, self._places = emission_places(hmms)
        # For each emission, the one at the same place in every phone with as many states.
        self._rivals = np.zeros((hmms.emission_count, len(hmms.models)), np.int64)
        self._is_rival = np.zeros((len(hmms.models), len(hmms.models)), bool)
        for phone, rival in np.ndindex(self._is_rival.shape):
            own, other = hmms.models[phone], hmms.models[rival]
            if len(own) == len(other):
                self._is_rival[phone, rival] = True
                self._rivals[[s.emission for s in own], rival] = [s.emission for s in other]

    def __call__(self, logits: Tensor, batch: Batch) -> Tensor:
        scores = logits[:, : self._count].log_softmax(1)
        taught = None if batch.posteriors is None else batch.posteriors[:, : self._count]
        loss = self.step_loss(scores, batch.steps, taught)
        if self._rank_weight:
            loss = loss + self._rank_weight * self.rank_loss(scores, batch.steps)
        if self._tone_priors is not None:
            priors = self._tone_priors.take(batch.steps["syllable"], axis=0, mode="clip")
            loss = loss + self.tone_loss(logits[:, self._count :], batch.steps, priors)
            if batch.posteriors is not None:
                loss = loss + _TAUGHT_TONE_WEIGHT * self._taught_tone_loss(logits, batch)
        return loss

    def step_loss(self, scores: Tensor, steps: NDArray[Any], taught: NDArray[Any] | None) -> Tensor:
        labels, rivals = (steps[name].astype(np.int64) for name in ("label", "rival"))
        is_merged = rivals != UNLABELLED
        pairs = np.column_stack([labels, np.where(is_merged, rivals, labels)]).clip(0)
        own, other = scores.gather(1, _beside(scores, pairs)).unbind(1)
        # A merged token asks only for the sum of its two sounds.
        right = torch.where(_beside(scores, is_merged), torch.logaddexp(own, other), own)
        weights = (labels != UNLABELLED).astype(np.float32)
        if taught is None:
            return -(right * _beside(scores, weights)).sum() / max(1.0, float(weights.sum()))
        # The teacher knows the words, and hears the right sound where a speaker merges two.
        shares = np.where(labels == UNLABELLED, 1, _TEACHER_SHARE * ~is_merged)
        targets = taught * shares[:, None].astype(np.float32)
        weights *= 1 - targets.sum(axis=1)
        total = (right * _beside(scores, weights)).sum() + (scores * _beside(scores, targets)).sum()
        return -total / max(1.0, float(weights.sum() + targets.sum()))

    def _taught_tone_loss(self, logits: Tensor, batch: Batch) -> Tensor:
        """Only in finals, since the teacher has learnt no tones elsewhere."""
        taught = np.asarray(batch.posteriors)[:, self._count :] * batch.steps["is_vowel"][:, None]
        scores, targets = logits[:, self._count :].log_softmax(1), taught.astype(np.float32)
        return -(scores * _beside(scores, targets)).sum() / max(1.0, float(targets.sum()))

    def _phone_starts(self, steps: NDArray[Any], chosen: NDArray[Any]) -> NDArray[np.bool_]:
        labels = steps["label"][chosen]
        is_first = np.diff(self._phones[labels], prepend=-1) != 0
        is_first |= np.diff(self._places[labels], prepend=0) < 0
        return np.asarray(is_first | (np.diff(chosen, prepend=0) > 1))

    def rank_loss(self, scores: Tensor, steps: NDArray[Any]) -> Tensor:
        """Each labelled phone against its rivals over its whole span, as the scorer ranks them."""
        chosen = np.flatnonzero(steps["label"] > SILENCE)
        if not len(chosen):
            return scores.new_zeros(())
        is_first = self._phone_starts(steps, chosen)
        columns = _beside(scores, self._rivals)[_beside(scores, steps["label"][chosen]).long()]
        rivals = scores.index_select(0, _beside(scores, chosen)).gather(1, columns)
        firsts = steps[chosen[is_first]]
        phones = self._phones[firsts["label"]]
        is_rival, merged = self._is_rival[phones], np.flatnonzero(firsts["rival"] != UNLABELLED)
        is_rival[merged, self._phones[firsts["rival"][merged]]] = False
        means = _RANK_SHARPNESS * _means(rivals, is_first)
        means = means.masked_fill(_beside(scores, ~is_rival), -1e4)
        return functional.cross_entropy(means, _beside(scores, phones))

    def tone_loss(self, logits: Tensor, steps: NDArray[Any], priors: NDArray[Any]) -> Tensor:
        """What tone a syllable usually has is given here, so the network gains nothing by learning
        it: a learner may say any tone."""
        chosen = np.flatnonzero((steps["tone"] > 0) & (steps["label"] > SILENCE))
        if not len(chosen):
            return logits.new_zeros(())
        is_first = self._phone_starts(steps, chosen)
        told = logits.index_select(0, _beside(logits, chosen)) + _beside(logits, priors[chosen])
        tones = steps["tone"][chosen].astype(np.int64) - 1
        whole = functional.cross_entropy(_means(told, is_first), _beside(logits, tones[is_first]))
        each = functional.cross_entropy(told, _beside(logits, tones))
        return _TONE_WEIGHT * whole + _STEP_TONE_WEIGHT * each
