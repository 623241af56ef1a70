"""Making a changed text's error less plain than it is.

A network that knows the words leans towards the one that was said, and so away from a changed text.
With a real slip it leans towards the text, and the learner's sound may lie between the two as well.
A judge that has met only plain errors lets those pass.
"""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator
from scipy.special import expit

from pron_tools.core.rescoring import Hearing
from pron_tools.learning.errors.units import Change
from pron_tools.pack.hmms import HmmSet
from pron_tools.pack.inventory import Inventory

_LEAD_NATS = (0.3, 4)  # that the sound which was said keeps, at each step
_STEP_SECONDS, _MARGIN_STEPS = 0.02, 2


def leaned(
    random: Generator,
    hearing: Hearing,
    changes: Sequence[Change],
    inventory: Inventory,
    hmms: HmmSet,
) -> Hearing | None:
    """With a part of each swapped sound's posterior given to the one that the text asks for. None
    if no sound is swapped, or if the scores are no network's."""
    if hmms.contexts:
        return None
    steps, is_changed = hearing.steps.copy(), False
    for unit, sounds, _, _ in changes:
        first, end = (round(time / _STEP_SECONDS) for time in (unit.start, unit.end))
        scores_q8 = steps[max(first - _MARGIN_STEPS, 0) : end + _MARGIN_STEPS, 1:]
        share = expit(-random.uniform(*_LEAD_NATS))
        for pair in (
            zip(unit.sounds, sounds, strict=True) if len(sounds) == len(unit.sounds) else ()
        ):
            said, asked = (
                [state.emission for state in hmms.models[inventory.phones.index(sound.phone)]]
                for sound in pair
            )
            if said != asked and len(said) == len(asked):
                given = scores_q8[:, said] / 256 + np.log(share)
                scores_q8[:, asked] = 256 * np.logaddexp(scores_q8[:, asked] / 256, given)
                scores_q8[:, said] += round(256 * np.log1p(-share))
                is_changed = True
    return hearing._replace(steps=steps) if is_changed else None
