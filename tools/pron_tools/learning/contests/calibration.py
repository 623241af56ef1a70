"""From outcomes to each rival's weight and bias."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import expit

from pron_embedded import PronError
from pron_tools.learning.contests.outcomes import Label, Outcomes
from pron_tools.learning.errors import UNRELATED
from pron_tools.pack.contests import Rival, Role

Floats = NDArray[np.float64]

# How often a rival is taken to be said where it is heard. An unrelated sound is any of dozens.
_CHANCE = 0.02
_KIND_CHANCES = {
    "unrelated": 0.01,
    "added ending": 0.016,
    "added vowel": 0.004,
    "dropped in a cluster": 0.008,
    "other vowels": 0.008,
    "other consonants": 0.008,
    "EH/AE": 0.05,
    "AA/AH": 0.05,
    "zh/z": 0.08,
    "glide": 0.01,
    "silent letter": 0.1,
    "erhua": 0.1,
}
_GROUP_WEIGHTS = {"sentences": 1.0, "words": 2.0, "learners": 2.0}
_HELD_OUT_WEIGHT = 2.0


def nested_logistic(
    values: Floats,
    is_wrong: NDArray[Any],
    weights: Floats,
    levels: Sequence[NDArray[Any]],
    item: NDArray[Any],
    pull: float = 1.0,
) -> Floats:
    """A weight and a bias for each item. Each is a sum over `levels`, which give the items' classes
    from coarse to fine; all but the first are pulled to 0, so an item with few examples follows
    its kind."""
    offsets = np.cumsum([0, *(level.max() + 1 for level in levels)])
    members = np.stack([level + offset for level, offset in zip(levels, offsets, strict=False)])
    pulls = np.where(np.arange(offsets[-1]) < offsets[1], 1e-3, pull)[:, None]
    signs = np.where(is_wrong, 1.0, -1.0)

    def loss(flat: Floats) -> tuple[float, Floats]:
        parts = flat.reshape(-1, 2)
        lines = parts[members].sum(0)
        margins = signs * (lines[item, 0] * values + lines[item, 1])
        slopes = -weights * signs * expit(-margins)
        by_item = [np.bincount(item, slopes * factor, len(lines)) for factor in (values, 1)]
        gradient = pulls * parts
        for level in members:
            np.add.at(gradient, level, np.column_stack(by_item))
        cost = weights @ np.logaddexp(0, -margins) + (pulls * parts**2).sum() / 2
        return float(cost), gradient.ravel()

    start = np.zeros(2 * offsets[-1])
    found = minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": 150}).x
    return found.reshape(-1, 2)[members].sum(0)


def trial_weights(outcomes: Outcomes) -> Floats:
    weights = np.array([_GROUP_WEIGHTS[source.group] for source in outcomes.sources])
    return weights * np.where(outcomes.by_trial("is_held_out"), _HELD_OUT_WEIGHT, 1)


def chances(rivals: Sequence[Rival]) -> Floats:
    return np.array([_KIND_CHANCES.get(rival.kind, _CHANCE) for rival in rivals])


def _contest_labels(outcomes: Outcomes, rivals: Sequence[Rival]) -> tuple[Any, Any]:
    """Which contests are of a right phone, and which are with the rival that was said."""
    label, said = outcomes.label[outcomes.phone], outcomes.said[outcomes.phone]
    is_any = np.array([rival.role == Role.ANY for rival in rivals])[outcomes.rival]
    is_said = np.where(is_any, said == UNRELATED, said == outcomes.rival)
    return label == Label.RIGHT, (label == Label.CONSTRUCTED) & is_said


def fit_rivals(outcomes: Outcomes, rivals: Sequence[Rival]) -> Floats:
    """From natives' speech: what a learner said where the text was changed is not known."""
    is_right, is_wrong = _contest_labels(outcomes, rivals)
    if not is_wrong.any() or not is_right.any():
        raise PronError("the contests need natives' recordings that the pack can score")
    weights = trial_weights(outcomes)[outcomes.trial[outcomes.phone]]
    rights, wrongs = (
        np.bincount(outcomes.rival[rows], weights[rows], len(rivals)) + 1
        for rows in (is_right, is_wrong)
    )
    # Right examples weigh ten times the wrong ones, as the threshold will lie in their tail.
    evened = np.minimum(rights / 10, wrongs)
    weights *= np.where(
        is_wrong, (evened / wrongs)[outcomes.rival], (10 * evened / rights)[outcomes.rival]
    )
    # Evidence in steps of 1/16 loses nothing, and makes millions of contests a few thousand.
    used = is_right | is_wrong
    keys = (
        outcomes.rival[used].astype(np.int64) * 1024
        + np.rint(outcomes.evidence[used] * 16).astype(int)
        + 512
    )
    keys, places = np.unique(keys * 2 + is_wrong[used], return_inverse=True)
    kinds = np.unique([rival.kind for rival in rivals], return_inverse=True)[1]
    lines = nested_logistic(
        (keys // 2 % 1024 - 512) / 16,
        keys % 2,
        np.bincount(places, weights[used]).astype(float),
        [np.zeros(len(rivals), int), kinds, np.arange(len(rivals))],
        keys // 2048,
        pull=6,
    )
    lines[:, 0] = np.maximum(lines[:, 0], 0.2)
    lines[:, 1] += np.log(10 * chances(rivals))
    return lines
