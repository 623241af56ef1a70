"""The referee: the mean of a few perceptrons, each of which has not met some held-out voices.

A perceptron blames the voices that it was fitted to less than it will a new one. Lines that are
set on its own examples would give more false crosses than were asked for.
"""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import block_diag
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

from pron_tools.learning.contests.outcomes import Outcomes
from pron_tools.pack.mlp import ONE, Dense, run_mlp

_MEMBERS, _NO_MEMBER = 3, -1
_HIDDEN, _DECAY = (32, 12), 0.03
_SCHEDULE = ((0.006, 10), (0.0006, 4))  # rates and epochs
_EASY_BELOW, _EASY_KEPT = -5.0, 0.1


def _strangers(outcomes: Outcomes) -> NDArray[Any]:
    """For each phone of a held-out voice, the member that does not meet it."""
    sources = [trial.source for trial in outcomes.trials]
    # In this order, natives and learners are both dealt evenly.
    voices = sorted({(one.group == "learners", one.speaker) for one in sources if one.is_held_out})
    members = {speaker: number % _MEMBERS for number, (_, speaker) in enumerate(voices)}
    by_trial = [members[one.speaker] if one.is_held_out else _NO_MEMBER for one in sources]
    return np.array(by_trial)[outcomes.trial]


@dataclass(frozen=True)
class Panel:
    members: Sequence[Sequence[Dense]]

    def unbiased_odds(self, outcomes: Outcomes) -> NDArray[Any]:
        """A held-out voice is judged by the member that has not met it, and any other by all."""
        cues, strangers = outcomes.inputs * np.float32(1 / ONE), _strangers(outcomes)
        odds = np.array([run_mlp(member, cues)[:, 0] for member in self.members])
        return np.where(strangers == _NO_MEMBER, odds.mean(0), odds[strangers, range(len(cues))])

    def joined(self) -> list[Dense]:
        """One perceptron that gives the members' mean."""
        firsts, *middles, lasts = (
            ([layer.weights for layer in layers], np.concatenate([layer.bias for layer in layers]))
            for layers in zip(*self.members, strict=True)
        )
        return [
            Dense(np.vstack(firsts[0]), firsts[1], "relu"),
            *(Dense(block_diag(*weights), bias, "relu") for weights, bias in middles),
            Dense(np.hstack(lasts[0]) / len(self.members), lasts[1].mean(keepdims=True), "linear"),
        ]


def _fit_member(
    inputs: NDArray[Any], is_wrong: NDArray[Any], weights: NDArray[Any], seed: int
) -> list[Dense]:
    # Most phones are plainly right, and a few of those can stand for the rest.
    is_easy = ~is_wrong & (inputs[:, :2].max(1) * (2 / ONE) < _EASY_BELOW)
    is_kept = np.random.default_rng(seed).random(len(weights)) < _EASY_KEPT
    weights = np.where(is_easy, weights * is_kept / _EASY_KEPT, weights)
    cues = inputs[weights > 0] * np.float32(1 / ONE)
    mean, spread = cues.mean(0), cues.std(0) + np.float32(0.05)
    examples = (cues - mean) / spread, is_wrong[weights > 0], weights[weights > 0].astype("f4")
    network = MLPClassifier(
        _HIDDEN, alpha=_DECAY, batch_size=min(512, len(cues)), random_state=seed, warm_start=True
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        for rate, epochs in _SCHEDULE:
            network.set_params(learning_rate_init=rate, max_iter=epochs).fit(*examples)
    pairs = zip(network.coefs_, network.intercepts_, strict=True)
    first, *middle, last = (Dense(matrix.T, bias, "relu") for matrix, bias in pairs)
    scaled = first.weights / spread
    first = Dense(scaled, first.bias - scaled @ mean, "relu")
    return [first, *middle, last._replace(activation="linear")]


def fit_panel(outcomes: Outcomes, is_wrong: NDArray[Any], weights: NDArray[Any]) -> Panel:
    strangers = _strangers(outcomes)
    return Panel(
        [
            _fit_member(outcomes.inputs, is_wrong, weights * (strangers != member), member)
            for member in range(_MEMBERS)
        ]
    )
