"""What the core's contests make of the trials, as one table with a row for each phone."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pron_embedded import PronError
from pron_tools.core.rescoring import NOT_HEARD, Assessment, Contested, OpenPack
from pron_tools.learning.contests.trials import Trial
from pron_tools.learning.errors import UNRELATED
from pron_tools.pack.container import Sections
from pron_tools.pack.contests import Rival
from pron_tools.pack.mlp import ONE
from pron_tools.parallel import for_each

# A speaker merges two sounds if the rival wins this often, and twice as often as for most.
_MERGED_SHARE, _FEWEST_TOKENS = 0.25, 4


class Label(IntEnum):
    UNKNOWN = 0
    RIGHT = 1
    BESIDE = 2  # right, in a unit where another phone is not
    CONSTRUCTED = 3
    RATED = 4  # raters marked it down


@dataclass(frozen=True)
class Outcomes:
    trials: Sequence[Trial]
    trial: NDArray[Any]  # from here to `inputs`, by phone
    slot: NDArray[Any]
    label: NDArray[Any]
    said: NDArray[Any]  # the rival, in a constructed error
    inputs: NDArray[Any]
    phone: NDArray[Any]  # from here to `evidence`, by contest
    rival: NDArray[Any]
    evidence: NDArray[Any]
    tones: NDArray[Any]  # of the unchanged texts: the trial, then as `Assessment.tone_scores`

    def of_source(self, name: str) -> NDArray[Any]:
        """A field of each phone's `Source`."""
        return np.array([getattr(trial.source, name) for trial in self.trials])[self.trial]

    @property
    def is_unchanged(self) -> NDArray[np.bool_]:
        return np.array([not trial.changed for trial in self.trials])[self.trial]

    @property
    def unit(self) -> NDArray[np.int64]:
        return self.trial.astype(np.int64) << 16 | self.slot


def _labels(trial: Trial, found: Contested) -> tuple[NDArray[Any], NDArray[Any]]:
    labels = np.full(len(found.slots), Label.RIGHT, np.int8)
    said = np.full(len(found.slots), UNRELATED, np.int16)
    for slot, places in trial.rated.items():
        rows = np.flatnonzero(found.slots == slot)
        labels[rows] = Label.UNKNOWN
        labels[rows[[place for place in places if place < len(rows)]]] = Label.RATED
    for slot, change in trial.changed.items():
        rows = np.flatnonzero(found.slots == slot)
        labels[rows] = Label.BESIDE if len(rows) == len(change.sounds) else Label.UNKNOWN
        if len(rows) == len(change.sounds):
            wrong = rows[list(change.places)]
            labels[wrong], said[wrong] = Label.CONSTRUCTED, change.rival
    return labels, said


def _columns(model: OpenPack, number: int, trial: Trial) -> dict[str, NDArray[Any]] | None:
    try:
        assessment = Assessment(model, trial.frames, trial.text)
    except PronError:
        return None
    found, tones = assessment.contests(), assessment.tone_scores()
    phones, rivals = np.nonzero(found.evidence != NOT_HEARD)
    labels, said = _labels(trial, found)
    tones = tones[: 0 if trial.changed else None]
    return {
        "trial": np.full(len(found.slots), number, np.int32),
        "slot": found.slots,
        "label": labels,
        "said": said,
        "inputs": found.inputs,
        "phone": phones.astype(np.int32),
        "rival": rivals.astype(np.int16),
        "evidence": found.evidence[phones, rivals] * np.float32(1 / ONE),
        "tones": np.column_stack([np.full(len(tones), number), tones]),
    }


def hold_trials(pack: Sections, trials: Sequence[Trial]) -> Outcomes:
    model = OpenPack(pack)
    held = for_each(lambda n: _columns(model, n, trials[n]), range(len(trials)), "contests")
    columns, count = [], 0
    for own in filter(None, held):
        columns.append(own | {"phone": own["phone"] + count})
        count += len(own["slot"])
    if not count:
        raise PronError("the contests need recordings that the pack can score")
    joined = {name: np.concatenate([own[name] for own in columns]) for name in columns[0]}
    return Outcomes(trials, **joined)


def without_mergers(
    outcomes: Outcomes, rivals: Sequence[Rival], kinds: Collection[str]
) -> Outcomes:
    """Where a native does not keep two sounds apart, the text says nothing of which was said."""
    labels = outcomes.label.copy()
    speakers = np.unique(outcomes.of_source("speaker"), return_inverse=True)[1]
    is_right = (outcomes.label == Label.RIGHT) & outcomes.is_unchanged
    for kind in kinds:
        own = np.array([rival.kind == kind for rival in rivals])[outcomes.rival]
        tested = own & is_right[outcomes.phone]
        by_speaker, size = speakers[outcomes.phone[tested]], speakers.max() + 1
        tokens = np.bincount(by_speaker, minlength=size)
        lost = np.bincount(by_speaker, outcomes.evidence[tested] > 0, size) / np.maximum(tokens, 1)
        if (is_known := tokens >= _FEWEST_TOKENS).any():
            merges = is_known & (lost > max(_MERGED_SHARE, 2 * float(np.median(lost[is_known]))))
            phones = outcomes.phone[own]
            labels[phones[merges[speakers[phones]]]] = Label.UNKNOWN
    return replace(outcomes, label=labels)
