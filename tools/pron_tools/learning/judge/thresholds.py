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


class _Right(NamedTuple):
    """The odds against some right units, and who said each."""

    odds: NDArray[Any]
    speakers: NDArray[Any]


def thresholds_at(odds: NDArray[Any], speakers: NDArray[Any], flagged: float) -> list[Thresholds]:
    """For each strictness, given the odds against right speech and the share to flag of it. A
    voice counts as the root of its units, or one or two who said much would set them for all."""
    shares = np.array([_MULTIPLES[name] for name in STRICTNESSES]) * flagged
    order = np.argsort(odds)
    weights = np.bincount(speakers)[speakers[order]] ** -0.5
    below = (np.cumsum(weights) - weights / 2) / weights.sum()
    return [Thresholds(*row) for row in np.interp(1 - shares, below, odds[order]).tolist()]


def _right_units(examples: Examples, panel: Panel) -> dict[str, list[_Right]]:
    """By group and then by corpus. A unit's odds are its worst row's."""
    rows = np.flatnonzero(examples.units >= 0)
    firsts = np.flatnonzero(np.diff(examples.units[rows], prepend=-1))
    odds = panel.unbiased_odds(examples.inputs[rows], examples.strangers[rows])
    odds = odds + np.broadcast_to(examples.extra_odds, len(examples.units))[rows]
    worst, speakers = np.maximum.reduceat(odds, firsts), examples.speakers[rows[firsts]]
    groups, corpora = examples.groups[rows[firsts]], examples.corpora[rows[firsts]]
    right: dict[str, list[_Right]] = {}
    for group, corpus in sorted(set(zip(groups.tolist(), corpora.tolist(), strict=True))):
        own = (groups == group) & (corpora == corpus)
        right.setdefault(group, []).append(_Right(worst[own], speakers[own]))
    return right


def _pooled(corpora: Sequence[_Right]) -> _Right:
    return _Right(*map(np.concatenate, zip(*corpora, strict=True)))


def _for_the_hardest(corpora: Sequence[_Right], flagged: float) -> list[Thresholds]:
    """Thresholds that suit clear readers would blame ordinary people."""
    large = [one for one in corpora if len(one.odds) * flagged >= _FEWEST_FLAGGED]
    tried = (thresholds_at(*one, flagged) for one in large or [_pooled(corpora)])
    return max(tried, key=lambda own: own[0].wrong)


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
        name: _pooled(corpora).odds >= (own[name] if name == "words" else main)[0].wrong
        for name, corpora in right.items()
    }
    return Fitted(Classifier(layers, main), crossed)
