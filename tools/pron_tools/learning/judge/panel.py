"""A classifier as the mean of a few perceptrons, each of which has not met some held-out voices.

A perceptron blames the voices that it was fitted to less than it will a new one. Thresholds that
are set on its own examples would give more false crosses than were asked for.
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

from pron_tools.pack.mlp import ONE, Dense, run_mlp
from pron_tools.parallel import in_batches

MEMBERS, NO_MEMBER = 3, -1
_DECAY = 0.03
_LIFT = 16  # keeps an input above 0 on its way through the layers
_SCHEDULE = ((0.006, 10), (0.0006, 4))  # rates and epochs


@dataclass(frozen=True)
class Panel:
    """With `direct`, that input is log odds too, halved, and has as much say as the members."""

    members: Sequence[Sequence[Dense]]
    direct: int | None = None

    @property
    def say(self) -> float:
        return 1 if self.direct is None else 0.5

    def unbiased_odds(self, inputs: NDArray[Any], strangers: NDArray[Any]) -> NDArray[Any]:
        """Each row's, by its stranger: the member that has not met its voice, or else all."""
        cues = inputs * np.float32(1 / ONE)
        odds = np.array([run_mlp(member, cues)[:, 0] for member in self.members])
        own = np.where(strangers == NO_MEMBER, odds.mean(0), odds[strangers, range(len(cues))])
        return own if self.direct is None else own * self.say + cues[:, self.direct]

    def joined(self) -> list[Dense]:
        """One perceptron that gives the members' mean."""
        firsts, *middles, lasts = (
            ([layer.weights for layer in level], np.concatenate([layer.bias for layer in level]))
            for level in zip(*self.members, strict=True)
        )
        layers = [
            Dense(np.vstack(firsts[0]), firsts[1], "relu"),
            *(Dense(block_diag(*weights), bias, "relu") for weights, bias in middles),
            Dense(
                np.hstack(lasts[0]) * self.say / MEMBERS,
                lasts[1].mean(keepdims=True) * self.say,
                "linear",
            ),
        ]
        return layers if self.direct is None else with_input(layers, self.direct, 1)


def with_input(layers: Sequence[Dense], column: int, weight: float) -> list[Dense]:
    """With one input, times `weight`, added to the output. It takes one more unit a layer."""
    first, *middles, last = layers
    copy = np.eye(first.weights.shape[1])[column]
    return [
        Dense(np.vstack([first.weights, copy]), np.append(first.bias, _LIFT), "relu"),
        *(Dense(block_diag(one.weights, 1), np.append(one.bias, 0), "relu") for one in middles),
        Dense(np.append(last.weights, weight)[None], last.bias - weight * _LIFT, "linear"),
    ]


def _fit_member(
    inputs: NDArray[Any],
    is_wrong: NDArray[Any],
    weights: NDArray[Any],
    widths: Sequence[int],
    seed: int,
) -> list[Dense]:
    cues = inputs[weights > 0] * np.float32(1 / ONE)
    mean, spread = cues.mean(0), cues.std(0) + np.float32(0.05)
    examples = (cues - mean) / spread, is_wrong[weights > 0], weights[weights > 0].astype("f4")
    network = MLPClassifier(
        widths, alpha=_DECAY, batch_size=min(512, len(cues)), random_state=seed, warm_start=True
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


def fit_panel(
    inputs: NDArray[Any],
    is_wrong: NDArray[Any],
    weights: NDArray[Any],
    strangers: NDArray[Any],
    widths: Sequence[int],
    direct: int | None = None,
) -> Panel:
    def fit(member: int, _: object) -> list[list[Dense]]:
        met = weights * (strangers != member)  # with one voice in all, none can be left out
        return [_fit_member(inputs, is_wrong, met if met.any() else weights, widths, member)]

    return Panel(in_batches(fit, range(MEMBERS), "classifiers", size=1), direct)
