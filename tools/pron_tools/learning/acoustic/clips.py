"""What a network learns from: recordings, with what is known of each step."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

FRAMES_PER_STEP = 2
UNLABELLED = -1
SILENCE = 0

STEP = np.dtype(
    [
        ("label", np.int16),  # an emission, or UNLABELLED
        ("rival", np.int16),  # an emission that is as right as the label, or UNLABELLED
        ("is_vowel", np.bool_),
        ("starts_phone", np.bool_),
        ("tone", np.int8),  # 1 to 5 throughout a final; 0 where it is not known
        ("syllable", np.int16),  # a number for each toneless syllable
    ]
)


def blank_steps(count: int, label: int = UNLABELLED) -> NDArray[Any]:
    steps = np.zeros(count, STEP)
    steps["label"], steps["rival"] = label, UNLABELLED
    return steps


@dataclass(frozen=True)
class Clip:
    voices: Sequence[NDArray[np.int16]]  # as recorded, then in other voices with the same timing
    steps: NDArray[Any]  # of STEP
    words: NDArray[Any]  # rows of start and end steps, at which a word may be cut out
    weight: float = 1.0  # how often its steps are drawn
    warp: tuple[float, float] = (0.88, 1.25)
    # Rows as in `words`, of the phones that can be held and said alone.
    held_sounds: NDArray[Any] = field(default_factory=lambda: np.zeros((0, 2), int))
