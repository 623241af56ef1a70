"""Moving a fitted judge's thresholds to suit a few new voices."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

from pron_tools.corpora.utterance import Utterance
from pron_tools.learning.contests.outcomes import Label, Outcomes, hold_trials
from pron_tools.learning.contests.plans import Plan, Source
from pron_tools.learning.disturbance import scenes_for
from pron_tools.pack.container import Sections
from pron_tools.pack.features import decode_features
from pron_tools.pack.judge import Classifier, Thresholds, decode_judge, encode_judge, extra_odds_of

FALSE_ALARM_COST = 5  # a point of right speech crossed weighs as so many points of errors missed
_MOVES = np.linspace(-3, 3, 61)
_SOFTNESS = 0.4  # in log odds, so that no single word decides
_PULL = 5  # towards the pack's own thresholds, which many more voices have set
_CHANGED_COPIES = 4


def _moved(classifier: Classifier, right: NDArray[Any], wrong: NDArray[Any]) -> Classifier:
    """Given the odds against right units and wrong ones."""
    if not (len(right) and len(wrong)):
        return classifier
    tried = classifier.thresholds[0].wrong + _MOVES[:, None]
    alarms, caught = (expit((odds - tried) / _SOFTNESS).mean(axis=1) for odds in (right, wrong))
    move = _MOVES[np.argmin(FALSE_ALARM_COST * alarms - caught + _PULL * _MOVES**2 / len(right))]
    moved = [Thresholds(doubtful + move, wrong + move) for doubtful, wrong in classifier.thresholds]
    return classifier._replace(thresholds=moved)


def _for_sounds(classifier: Classifier, outcomes: Outcomes) -> Classifier:
    firsts = np.flatnonzero(np.diff(outcomes.units, prepend=-1))
    extra = extra_odds_of(classifier.extra_odds, outcomes.near_rival)
    odds = np.maximum.reduceat(classifier.odds(outcomes.inputs) + extra, firsts)
    labels = np.maximum.reduceat(outcomes.label, firsts)
    is_right = (labels == Label.RIGHT) & ~outcomes.is_changed[outcomes.trial[firsts]]
    return _moved(classifier, odds[is_right], odds[labels == Label.CONSTRUCTED])


def with_moved_thresholds(pack: Sections, utterances: Sequence[Utterance]) -> Sections:
    """To where false alarms and missed errors cost least on these right readings."""
    plans = [
        Plan(one, Source("sentences", one.speaker, True), _CHANGED_COPIES) for one in utterances
    ]
    outcomes = hold_trials(pack, plans, scenes_for(utterances, decode_features(pack).sample_rate))
    sounds, tones = decode_judge(pack)
    odds, is_wrong = tones.odds(outcomes.tone_inputs), outcomes.tone_is_wrong
    tones = _moved(tones, odds[~is_wrong], odds[is_wrong])
    return pack | encode_judge(_for_sounds(sounds, outcomes), tones)
