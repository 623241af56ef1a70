"""The four mappers in floating point."""

import numpy as np
from scipy.special import softmax

from pron_tools.pack.measures import LEAF, Expectation, Floats, Mappers
from pron_tools.pack.mlp import run_mlp

MAX_SIGMAS = 4


def standardised(measures: Floats, means: Floats, sigmas: Floats) -> Floats:
    """A measure that is missing counts as its mean."""
    return np.clip(np.nan_to_num((measures - means) / sigmas), -MAX_SIGMAS, MAX_SIGMAS)


def expected_grades(expectation: Expectation, inputs: Floats) -> Floats:
    log_joint = np.tile(expectation.log_priors, (len(inputs), 1))
    for measure in expectation.measures:
        bins = np.searchsorted(measure.edges, inputs[:, measure.input])
        log_joint += measure.log_likelihoods[bins]
    return softmax(log_joint, axis=1) @ expectation.grades


def mapped_grades(mappers: Mappers, measures: Floats) -> Floats:
    """Sentences x (linear, network, expectation, tree), from 0 to 100."""

    def leaf_grade(values: Floats) -> float:
        node = mappers.tree[0]
        while node.input != LEAF:
            node = mappers.tree[node.above if values[node.input] > node.value else node.at_most]
        return node.value

    inputs = standardised(measures, mappers.means, mappers.sigmas)
    grades = [
        run_mlp(mappers.linear, inputs)[:, 0],
        run_mlp(mappers.network, inputs)[:, 0],
        expected_grades(mappers.expectation, inputs),
        np.array([leaf_grade(values) for values in inputs]),
    ]
    return np.clip(10 * np.column_stack(grades), 0, 100)
