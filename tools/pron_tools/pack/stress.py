"""The models of word stress (STRS)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from pron_tools.pack.container import Sections, array, words
from pron_tools.pack.mlp import ONE, Dense, encode_mlp

VOWEL_TRAITS = 4


@dataclass(frozen=True)
class StressModel:
    listener: Sequence[Dense]  # a syllable's cues to the log scores of stress 0, 1 and 2
    rater: Sequence[Dense]  # a verdict and the word's sounds to the share of the mark that is lost
    is_reduced: Sequence[bool]  # by phone
    wrong_below: float  # the expected syllable's margin
    both_above: float  # the prominence of a primary and a secondary stress that are not told apart
    traits: NDArray[Any] | None = None  # by phone, for a listener that reads vowel quality


def encode_stress(model: StressModel) -> Sections:
    sections = {
        "STRS": array([model.wrong_below * ONE, model.both_above * ONE], "<i2")
        + words(len(model.is_reduced))
        + array(model.is_reduced, "u1")
        + encode_mlp(model.listener)
        + encode_mlp(model.rater)
    }
    if model.traits is None:
        return sections
    return {"STRS": sections["STRS"] + array(model.traits * ONE, "<i2")}


def without_vowel_quality(section: bytes, phone_count: int) -> bytes:
    """For a listener that reads it: every vowel then sounds alike."""
    size = 2 * VOWEL_TRAITS * phone_count
    return section[:-size] + bytes(size)
