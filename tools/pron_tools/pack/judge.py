"""The classifiers that give the verdicts, and their thresholds (JUDG)."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pron_tools.pack.container import SectionReader, Sections, array
from pron_tools.pack.mlp import ONE, Dense, decode_mlp, encode_mlp, run_mlp

STRICTNESSES = ("normal", "lenient", "strict")


class Thresholds(NamedTuple):
    """The log odds from which something is doubtful, and wrong."""

    doubtful: float
    wrong: float


class Classifier(NamedTuple):
    """It may read only the first of its inputs. Thresholds are in the order of STRICTNESSES."""

    layers: Sequence[Dense]
    thresholds: Sequence[Thresholds]
    extra_odds: Sequence[float] = ()  # of sounds: by the likeliest near rival

    def odds(self, inputs_q10: NDArray[Any]) -> NDArray[Any]:
        return run_mlp(self.layers, inputs_q10[:, : self.layers[0].weights.shape[1]] / ONE)[:, 0]


def extra_odds_of(extra_odds: Sequence[float], near_rivals: NDArray[Any]) -> NDArray[Any]:
    """For each phone, given its likeliest near rival or -1."""
    return np.append(extra_odds, 0)[near_rivals if len(extra_odds) else 0 * near_rivals]


# For a pack without tones.
NO_CLASSIFIER = Classifier([Dense(np.zeros((1, 1)), np.zeros(1), "linear")], [Thresholds(1, 2)] * 3)


def encode_judge(sounds: Classifier, tones: Classifier = NO_CLASSIFIER) -> Sections:
    parts = (
        array(np.multiply(one.thresholds, ONE), "<i2") + encode_mlp(one.layers)
        for one in (sounds, tones)
    )
    return {"JUDG": b"".join(parts) + array(np.multiply(sounds.extra_odds, ONE), "<i2")}


def decode_judge(sections: Sections) -> tuple[Classifier, Classifier]:
    """Of sounds, and of tones."""
    reader = SectionReader(sections["JUDG"])

    def classifier() -> Classifier:
        rows = reader.array("<i2", 2 * len(STRICTNESSES)).reshape(-1, 2) / ONE
        return Classifier(decode_mlp(reader), [Thresholds(*row) for row in rows.tolist()])

    sounds, tones = classifier(), classifier()
    return sounds._replace(extra_odds=(reader.array("<i2", reader.left // 2) / ONE).tolist()), tones
