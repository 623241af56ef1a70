"""Fitting a classifier, with thresholds that blame no more right speech than is asked."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pron_embedded import PronError
from pron_tools.learning.judge.examples import Examples
from pron_tools.learning.judge.panel import Panel, fit_panel, with_input
from pron_tools.pack.judge import STRICTNESSES, Classifier, Thresholds

# The false alarms of each threshold, as multiples of the chosen rate: doubtful and wrong.
_MULTIPLES = {"normal": (3, 1), "lenient": (1.5, 0.4), "strict": (5, 2.2)}
_BALANCING_ROUNDS, _NEAR_ENOUGH = 4, 0.15
_FEWEST_FLAGGED = 4  # for a corpus to set a threshold by itself


class Fitted(NamedTuple):
    classifier: Classifier
    flagged: dict[str, NDArray[np.bool_]]  # each group's right units


def thresholds_at(odds: NDArray[Any], flagged: float) -> list[Thresholds]:
    """For each strictness, given the odds against right speech and the share to flag of it."""
    shares = np.array([_MULTIPLES[name] for name in STRICTNESSES]) * flagged
    return [Thresholds(*row) for row in np.quantile(odds, np.maximum(1 - shares, 0)).tolist()]


def _right_units(examples: Examples, panel: Panel) -> dict[str, list[NDArray[Any]]]:
    """By group and then by corpus: the odds against each unit, which are its worst row's."""
    rows = np.flatnonzero(examples.units >= 0)
    firsts = np.flatnonzero(np.diff(examples.units[rows], prepend=-1))
    odds = panel.unbiased_odds(examples.inputs[rows], examples.strangers[rows])
    worst = np.maximum.reduceat(odds, firsts)
    groups, corpora = examples.groups[rows[firsts]], examples.corpora[rows[firsts]]
    return {
        str(group): [worst[own & (corpora == corpus)] for corpus in np.unique(corpora[own])]
        for group in np.unique(groups)
        for own in [groups == group]
    }


def _for_the_hardest(corpora: Sequence[NDArray[Any]], flagged: float) -> list[Thresholds]:
    """Thresholds that suit clear readers would blame ordinary people."""
    large = [odds for odds in corpora if len(odds) * flagged >= _FEWEST_FLAGGED]
    large = large or [np.concatenate(corpora)]
    return max((thresholds_at(odds, flagged) for odds in large), key=lambda own: own[0].wrong)


def fit_classifier(
    examples: Examples, flagged: Mapping[str, float], widths: Sequence[int]
) -> Fitted:
    """`flagged` is the share of right units to flag in each group, and the first sets the
    thresholds. Short texts' odds are moved, and learners' errors weighed, until they suit too."""
    weights = examples.weights.copy()
    if not weights[examples.is_wrong].any() or examples.units.max() < 0:
        raise PronError("the judge needs natives' recordings that the pack can score")
    for _ in range(_BALANCING_ROUNDS):
        panel = fit_panel(
            examples.inputs, examples.is_wrong, weights, examples.strangers, widths, examples.direct
        )
        right = _right_units(examples, panel)
        own = {
            name: _for_the_hardest(right[name], flagged[name]) for name in flagged if name in right
        }
        main = next(iter(own.values()))
        excess = {name: own.get(name, main)[0].wrong - main[0].wrong for name in flagged}
        if abs(excess["learners"]) < _NEAR_ENOUGH:
            break
        is_learners = examples.is_wrong & (examples.groups == "learners")
        # The weights move the members' odds a little less than in full.
        step = 1.3 * excess["learners"] / panel.say
        weights[is_learners] *= np.exp(-np.clip(step, -2, 2))
    layers = with_input(panel.joined(), examples.short_flag, -excess["words"])
    crossed = {
        name: np.concatenate(odds) >= (own[name] if name == "words" else main)[0].wrong
        for name, odds in right.items()
    }
    return Fitted(Classifier(layers, main), crossed)
