"""Natives who say two sounds alike, by the evidence of their contests.

Each function is given the speaker of every right token of one kind of pair, and the evidence for
its rival. Both sides of a pair count, so that a lean of the model's own cancels out.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_PRIOR_TOKENS = 3
_MERGED_BELOW = 0.6  # of the contrast that clear speakers make
_SLIPS = 0.04  # of the tokens, beyond twice the usual speaker's


def _means(speakers: NDArray[Any], values: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """By speaker, drawn towards the mean of all where the tokens are few."""
    names, places, tokens = np.unique(speakers, return_inverse=True, return_counts=True)
    return names, (np.bincount(places, values) + _PRIOR_TOKENS * values.mean()) / (
        tokens + _PRIOR_TOKENS
    )


def merging_speakers(speakers: NDArray[Any], evidence: NDArray[Any]) -> NDArray[Any]:
    names, contrasts = _means(speakers, -evidence)
    return names[contrasts < _MERGED_BELOW * np.quantile(contrasts, 0.75)]


def unsteady_speakers(speakers: NDArray[Any], evidence: NDArray[Any]) -> NDArray[Any]:
    """Also those who merge the two only now and then."""
    names, lost = _means(speakers, evidence > 0)
    slipping = names[lost > _SLIPS + 2 * np.median(lost)]
    return np.union1d(slipping, merging_speakers(speakers, evidence))
