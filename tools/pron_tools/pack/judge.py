"""The classifiers that give the verdicts, and their thresholds (JUDG)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pron_tools.pack.container import Sections, array
from pron_tools.pack.mlp import ONE, Dense, encode_mlp

STRICTNESSES = ("normal", "lenient", "strict")


class Thresholds(NamedTuple):
    """The log odds from which something is doubtful, and wrong."""

    doubtful: float
    wrong: float


class Classifier(NamedTuple):
    """It may read only the first of its inputs. Thresholds are in the order of STRICTNESSES."""

    layers: Sequence[Dense]
    thresholds: Sequence[Thresholds]


# For a pack without tones.
NO_CLASSIFIER = Classifier([Dense(np.zeros((1, 1)), np.zeros(1), "linear")], [Thresholds(1, 2)] * 3)


def encode_judge(sounds: Classifier, tones: Classifier = NO_CLASSIFIER) -> Sections:
    parts = (
        array(np.multiply(thresholds, ONE), "<i2") + encode_mlp(layers)
        for layers, thresholds in (sounds, tones)
    )
    return {"JUDG": b"".join(parts)}
