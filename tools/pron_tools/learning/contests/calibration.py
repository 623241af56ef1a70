"""From outcomes to each rival's weight and bias, the referee, and the lines."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import expit

from pron_embedded import PronError
from pron_tools.learning.contests.outcomes import Label, Outcomes
from pron_tools.learning.contests.referee import Panel, fit_panel
from pron_tools.learning.errors import UNRELATED
from pron_tools.pack.contests import Lines, Rival, Role

Floats = NDArray[np.float64]

# How often a rival is taken to be said where it is heard. An unrelated sound is any of dozens.
_CHANCE = 0.02
_KIND_CHANCES = {
    "unrelated": 0.01,
    "added ending": 0.008,
    "added vowel": 0.004,
    "dropped in a cluster": 0.008,
    "other vowels": 0.008,
    "other consonants": 0.008,
    "glide": 0.01,
    "silent letter": 0.1,
    "erhua": 0.1,
}
_GROUP_WEIGHTS = {"sentences": 1.0, "words": 2.0, "learners": 2.0}
_HELD_OUT_WEIGHT = 2.0
_BESIDE_WEIGHT, _RATED_WEIGHT, _CHANGED_LEARNER_WEIGHT = 0.3, 0.3, 0.2
_BALANCING_ROUNDS, _NEAR_ENOUGH = 5, 0.1
# The false alarms of each line, as multiples of the chosen rate: doubtful and wrong.
_MULTIPLES = {"normal": (3, 1), "lenient": (1.5, 0.4), "strict": (5, 2.2)}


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


def _source_weights(outcomes: Outcomes) -> Floats:
    by_trial = [
        _GROUP_WEIGHTS[trial.source.group] * (_HELD_OUT_WEIGHT if trial.source.is_held_out else 1)
        for trial in outcomes.trials
    ]
    return np.array(by_trial)[outcomes.trial]


def _chances(rivals: Sequence[Rival]) -> Floats:
    return np.array([_KIND_CHANCES.get(rival.kind, _CHANCE) for rival in rivals])


def _contest_labels(outcomes: Outcomes, rivals: Sequence[Rival]) -> tuple[Any, Any]:
    """Which contests are of a right phone, and which are with the rival that was said."""
    label, said = outcomes.label[outcomes.phone], outcomes.said[outcomes.phone]
    is_any = np.array([rival.role == Role.ANY for rival in rivals])[outcomes.rival]
    is_said = np.where(is_any, said == UNRELATED, said == outcomes.rival)
    return label == Label.RIGHT, (label == Label.CONSTRUCTED) & is_said


def fit_rivals(outcomes: Outcomes, rivals: Sequence[Rival]) -> Floats:
    """Natives' speech only: what a learner said where the text was changed is not known."""
    is_right, is_wrong = _contest_labels(outcomes, rivals)
    is_native = (outcomes.of_source("group") != "learners")[outcomes.phone]
    is_right, is_wrong = is_right & is_native, is_wrong & is_native
    if not is_wrong.any() or not is_right.any():
        raise PronError("the contests need natives' recordings that the pack can score")
    weights = _source_weights(outcomes)[outcomes.phone]
    rights, wrongs = (
        np.bincount(outcomes.rival[rows], weights[rows], len(rivals)) + 1
        for rows in (is_right, is_wrong)
    )
    # Right examples weigh ten times the wrong ones, as the line will lie in their tail.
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
    lines[:, 1] += np.log(10 * _chances(rivals))
    return lines


def _referee_weights(outcomes: Outcomes, rivals: Sequence[Rival]) -> Floats:
    """A rival's errors count halfway between how many could be constructed, which follows the
    sound said, and how many there would be, which follows the sound expected."""
    label, weights = outcomes.label, _source_weights(outcomes)
    is_constructed, is_learner = (
        label == Label.CONSTRUCTED,
        outcomes.of_source("group") == "learners",
    )
    said = outcomes.said[is_constructed]
    heard = np.bincount(
        outcomes.rival[(label == Label.RIGHT)[outcomes.phone]], minlength=len(rivals)
    )
    due = np.append(
        heard * _chances(rivals), (label == Label.RIGHT).sum() * _KIND_CHANCES["unrelated"]
    )
    made = np.bincount(said % len(due), minlength=len(due))
    weights[is_constructed] *= np.sqrt(np.minimum((due + 1) / (made + 1), 9))[said]
    weights[is_constructed & is_learner] *= _CHANGED_LEARNER_WEIGHT
    weights[label == Label.BESIDE] *= _BESIDE_WEIGHT
    weights[label == Label.RATED] *= _RATED_WEIGHT
    return weights * (label != Label.UNKNOWN)


def fit_referee(
    outcomes: Outcomes, rivals: Sequence[Rival], flagged: Mapping[str, float]
) -> tuple[Panel, list[Lines]]:
    """`flagged` is the share of right units to flag in each group, and the first sets the lines.
    The other groups' errors are weighed up or down until those lines suit them too."""
    weights, is_wrong = _referee_weights(outcomes, rivals), outcomes.label >= Label.CONSTRUCTED
    groups = outcomes.of_source("group")
    for _ in range(_BALANCING_ROUNDS):
        panel = fit_panel(outcomes, is_wrong, weights)
        right = right_units(outcomes, panel.unbiased_odds(outcomes))
        lines = {name: lines_at(right[name], flagged[name]) for name in flagged if name in right}
        main = next(iter(lines.values()))
        excess = {name: own[0].wrong - main[0].wrong for name, own in lines.items()}
        if max(map(abs, excess.values())) < _NEAR_ENOUGH:
            break
        for name, odds in excess.items():
            weights[is_wrong & (groups == name)] *= np.exp(-np.clip(odds, -2, 2))
    return panel, main


def worst_by_unit(outcomes: Outcomes, odds: Floats, rows: NDArray[np.bool_]) -> Floats:
    units = outcomes.unit[rows]
    if not len(units):
        return np.zeros(0)
    return np.maximum.reduceat(odds[rows], np.flatnonzero(np.diff(units, prepend=-1)))


def lines_at(odds: Floats, flagged: float) -> list[Lines]:
    """For each strictness, given the odds against right speech and the share to flag of it."""
    return [
        Lines(
            *np.quantile(odds, [max(1 - flagged * multiple, 0) for multiple in multiples]).tolist()
        )
        for multiples in _MULTIPLES.values()
    ]


def right_units(outcomes: Outcomes, odds: Floats) -> Mapping[str, Floats]:
    """By group: the odds against each word or syllable that was said well, as it was recorded, by
    voices that the acoustic model has not heard if there are any."""
    rows = (outcomes.label == Label.RIGHT) & outcomes.is_unchanged
    unheard = rows & outcomes.of_source("is_held_out") & ~outcomes.of_source("is_disturbed")
    rows, groups = unheard if unheard.any() else rows, outcomes.of_source("group")
    return {
        str(group): worst_by_unit(outcomes, odds, rows & (groups == group))
        for group in np.unique(groups[rows])
    }
