"""The trials' outcomes, weighed as examples for each classifier."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pron_tools.learning.contests.calibration import chances, trial_weights
from pron_tools.learning.contests.outcomes import Label, Outcomes
from pron_tools.learning.judge.panel import MEMBERS, NO_MEMBER
from pron_tools.pack.contests import Rival
from pron_tools.pack.inputs import JUDGED_TONE_INPUTS, SOUND_INPUTS, column
from pron_tools.pack.judge import extra_odds_of
from pron_tools.pack.mlp import ONE
from pron_tools.pack.tone import NEUTRAL_TONE

_BESIDE_WEIGHT, _CHANGED_LEARNER_WEIGHT = 0.3, 0.1
_LEANED_WEIGHT = 0.3
_UNRELATED_CHANCE = 0.06  # of a phone being any other than its near rivals
# Of errors in the audio. A spliced sound is often still heard rightly, from its neighbours.
_SPOKEN_WEIGHT, _TREATMENT_WEIGHTS = 0.4, {"hummed": 12, "other speech": 2.4, "spliced": 0.1}
_WORST_RANK_ALONE = 20
# Each right tone is an error for three others, and for the neutral one, which is far rarer.
_WRONG_TONE_WEIGHT, _FULL_FOR_NEUTRAL_WEIGHT = 0.06, 0.01
_HESITANT_SHARE, _HESITATIONS = 0.25, (0.15, 0.6)  # of the trials, and of the speech in each
_EASY_BELOW, _EASY_KEPT = -5.0, 0.1


class Examples(NamedTuple):
    """A row for each phone, or each tone."""

    inputs: NDArray[Any]
    is_wrong: NDArray[Any]
    weights: NDArray[Any]
    strangers: NDArray[Any]  # the panel's member that must not meet the voice
    groups: NDArray[Any]
    corpora: NDArray[Any]
    speakers: NDArray[Any]
    units: NDArray[Any]  # the word or syllable, if it was right and sets the thresholds; or -1
    short_flag: int  # the input that tells a short text
    direct: int | None = None  # see `Panel`
    extra_odds: NDArray[Any] | float = 0  # that the core adds to the classifier's


def _strangers(outcomes: Outcomes) -> NDArray[Any]:
    """By trial. In this order, each corpus's voices are dealt evenly."""
    sources = outcomes.sources
    voices = sorted(
        {(one.corpus, one.speaker) for one in sources if one.is_held_out and one.corpus}
    )
    members = {speaker: number % MEMBERS for number, (_, speaker) in enumerate(voices)}
    return np.array([members.get(one.speaker, NO_MEMBER) for one in sources])


def _sets_thresholds(outcomes: Outcomes, treatments: Sequence[str]) -> NDArray[Any]:
    """By trial: as recorded, by voices that the acoustic model has not heard if there are any."""
    is_own = ~outcomes.is_changed & np.isin(outcomes.by_trial("treatment"), treatments)
    is_unheard = is_own & outcomes.by_trial("is_held_out")
    return is_unheard if is_unheard.any() else is_own


def _thinned(weights: NDArray[Any], is_easy: NDArray[Any]) -> NDArray[Any]:
    """Most examples are plain, and a few of those can stand for the rest."""
    is_kept = np.random.default_rng(0).random(len(weights)) < _EASY_KEPT
    return np.where(is_easy, weights * is_kept / _EASY_KEPT, weights)


def _numbered(names: NDArray[Any]) -> NDArray[Any]:
    return np.unique(names, return_inverse=True)[1]


def _sound_weights(outcomes: Outcomes, rivals: Sequence[Rival]) -> NDArray[Any]:
    """A rival's errors count halfway between how many could be constructed, which follows the
    sound said, and how many there would be, which follows the sound expected."""
    label, weights = outcomes.label, trial_weights(outcomes)[outcomes.trial]
    is_right, is_constructed = label == Label.RIGHT, label == Label.CONSTRUCTED
    said = outcomes.said[is_constructed]
    heard = np.bincount(outcomes.rival[is_right[outcomes.phone]], minlength=len(rivals))
    due = np.append(heard * chances(rivals), is_right.sum() * _UNRELATED_CHANCE)
    made = np.bincount(said % len(due), minlength=len(due))
    weights[is_constructed] *= np.sqrt(np.minimum((due + 1) / (made + 1), 9))[said]
    weights[outcomes.by_phone("treatment") == "leaned"] *= _LEANED_WEIGHT
    weights[is_constructed & (outcomes.by_phone("group") == "learners")] *= _CHANGED_LEARNER_WEIGHT
    weights[label == Label.BESIDE] *= _BESIDE_WEIGHT
    spoken = [_TREATMENT_WEIGHTS.get(one.treatment, _SPOKEN_WEIGHT) for one in outcomes.sources]
    weights *= np.where(label == Label.SPOKEN, np.array(spoken)[outcomes.trial], 1)
    return weights * (label != Label.UNKNOWN) * ~_is_past_hearing(outcomes)


def _is_past_hearing(outcomes: Outcomes) -> NDArray[Any]:
    """Right sounds of a word said alone, with nothing to show for it. They would teach the judge
    to give a tick without evidence."""
    is_short, rank, syllable_rank = (
        outcomes.inputs[:, column(SOUND_INPUTS, name)]
        for name in ("is_short", "rank", "syllable_rank")
    )
    is_lost = (rank > 0) & (syllable_rank > ONE * np.log2(_WORST_RANK_ALONE))
    return (outcomes.label < Label.CONSTRUCTED) & (is_short > 0) & is_lost


def _with_hesitations(outcomes: Outcomes) -> NDArray[Any]:
    """As if some readings came after an "mm". In the trials themselves, speech is left over only
    beside what is no reading, so the judge would blame whoever hesitates."""
    random, count = np.random.default_rng(0), len(outcomes.sources)
    added = random.uniform(*_HESITATIONS, count) * (random.random(count) < _HESITANT_SHARE)
    inputs, place = outcomes.inputs.copy(), column(SOUND_INPUTS, "inserted_share")
    inputs[:, place] = np.maximum(inputs[:, place], ONE * added[outcomes.trial])
    return inputs


def sound_examples(
    outcomes: Outcomes, rivals: Sequence[Rival], has_head: bool, extra_odds: Sequence[float]
) -> Examples:
    trial, is_wrong = outcomes.trial, outcomes.label >= Label.CONSTRUCTED
    inputs = _with_hesitations(outcomes)[
        :, : None if has_head else column(SOUND_INPUTS, "phone_loss")
    ]
    is_easy = ~is_wrong & (inputs[:, :2].max(1) * (2 / ONE) < _EASY_BELOW)
    counts = _sets_thresholds(outcomes, ("plain", "revoiced"))[trial]
    counts &= outcomes.label == Label.RIGHT
    return Examples(
        inputs,
        is_wrong,
        _thinned(_sound_weights(outcomes, rivals), is_easy),
        _strangers(outcomes)[trial],
        outcomes.by_phone("group"),
        _numbered(outcomes.by_trial("corpus"))[trial],
        _numbered(outcomes.by_trial("speaker"))[trial],
        np.where(counts, outcomes.units, -1),
        column(SOUND_INPUTS, "is_short"),
        extra_odds=extra_odds_of(extra_odds, outcomes.near_rival),
    )


def tone_examples(outcomes: Outcomes) -> Examples:
    """Natives who are made to read slowly, in a narrow range, stand in for learners. The few
    voices leave the perceptrons less steady than the tone model's own lead, so that counts too."""
    trial, is_wrong, inputs = outcomes.tone_trial, outcomes.tone_is_wrong, outcomes.tone_inputs
    is_light = inputs[:, column(JUDGED_TONE_INPUTS, "expected") + NEUTRAL_TONE - 1] > 0
    weights = trial_weights(outcomes)[trial]
    weights[is_wrong] *= np.where(is_light, _FULL_FOR_NEUTRAL_WEIGHT, _WRONG_TONE_WEIGHT)[is_wrong]
    is_easy = is_wrong & (inputs[:, column(JUDGED_TONE_INPUTS, "lead")] * (2 / ONE) > -_EASY_BELOW)
    is_halting = np.isin(outcomes.by_trial("treatment"), ("halting", "retoned"))
    counts = _sets_thresholds(outcomes, ("plain", "revoiced", "halting"))[trial] & ~is_wrong
    return Examples(
        inputs,
        is_wrong,
        _thinned(weights / weights.mean(), is_easy),
        _strangers(outcomes)[trial],
        np.where(is_halting, "learners", outcomes.by_trial("group"))[trial],
        np.where(is_halting, 0, _numbered(outcomes.by_trial("corpus")))[trial],
        _numbered(outcomes.by_trial("speaker"))[trial],
        np.where(counts, np.arange(len(trial)), -1),
        column(JUDGED_TONE_INPUTS, "is_short"),
        column(JUDGED_TONE_INPUTS, "lead"),
    )
