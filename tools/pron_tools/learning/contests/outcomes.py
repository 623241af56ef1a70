"""What the core makes of the trials, as tables with a row for each phone, contest and tone."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pron_embedded import PronError
from pron_tools.core.rescoring import NOT_HEARD, Contested, JudgedTones
from pron_tools.corpora.utterance import Utterance
from pron_tools.learning.acoustic.scenes import Scenes
from pron_tools.learning.contests.mergers import unsteady_speakers
from pron_tools.learning.contests.plans import Plan, Source
from pron_tools.learning.contests.trials import Trial, TrialMaker
from pron_tools.learning.errors import UNRELATED
from pron_tools.pack.container import Sections
from pron_tools.pack.contests import Rival
from pron_tools.pack.inputs import SOUND_INPUTS, column
from pron_tools.pack.mlp import ONE
from pron_tools.pack.tone import NEUTRAL_TONE
from pron_tools.parallel import in_batches

_BATCH = 150  # recordings, among which the rivals are tested evenly
_NO_READING = ("hummed", "muffled", "other speech")


class Label(IntEnum):
    UNKNOWN = 0
    RIGHT = 1
    BESIDE = 2  # right, in a unit where another phone is not
    CONSTRUCTED = 3  # in the text
    SPOKEN = 4  # in the audio, by a learner or by us


@dataclass(frozen=True)
class Outcomes:
    sources: Sequence[Source]  # this and the next, by trial
    is_changed: NDArray[Any]
    trial: NDArray[Any]  # from here to `inputs`, by phone
    slot: NDArray[Any]
    label: NDArray[Any]
    said: NDArray[Any]  # the rival, in a constructed error
    near_rival: NDArray[Any]  # the likeliest, or -1
    inputs: NDArray[Any]
    phone: NDArray[Any]  # from here to `evidence`, by contest
    rival: NDArray[Any]
    evidence: NDArray[Any]
    tone_trial: NDArray[Any]  # from here on, by syllable and expected tone
    tone_is_wrong: NDArray[Any]
    tone_inputs: NDArray[Any]

    @property
    def units(self) -> NDArray[Any]:
        """By phone: a rising number for its word, or in Mandarin its syllable."""
        return self.trial.astype(np.int64) << 16 | self.slot

    def by_trial(self, name: str) -> NDArray[Any]:
        """A field of each `Source`."""
        return np.array([getattr(source, name) for source in self.sources])

    def by_phone(self, name: str) -> NDArray[Any]:
        return self.by_trial(name)[self.trial]


def _labels(trial: Trial, found: Contested) -> tuple[NDArray[Any], NDArray[Any]]:
    labels = np.full(len(found.slots), Label.RIGHT, np.int8)
    said = np.full(len(found.slots), UNRELATED, np.int16)
    if (treatment := trial.source.treatment) in (*_NO_READING, "whispered"):
        # What is no reading may still hold one of the text's sounds, though a hum holds none.
        is_outdone = (found.inputs[:, column(SOUND_INPUTS, "rank")] > 0) | (treatment == "hummed")
        labels[:] = np.where(is_outdone & (treatment in _NO_READING), Label.SPOKEN, Label.UNKNOWN)
    for slot, places in trial.faulted.items():
        rows = np.flatnonzero(found.slots == slot)
        labels[rows] = Label.UNKNOWN
        labels[rows[[place for place in places if place < len(rows)]]] = Label.SPOKEN
    for slot, change in trial.changed.items():
        rows = np.flatnonzero(found.slots == slot)
        is_placed = len(rows) == len(change.sounds)
        labels[rows] = Label.BESIDE if is_placed and len(change.places) == 1 else Label.UNKNOWN
        if is_placed:
            wrong = rows[list(change.places)]
            labels[wrong], said[wrong] = Label.CONSTRUCTED, change.rival
    return labels, said


def _tone_labels(trial: Trial, found: JudgedTones) -> tuple[NDArray[Any], NDArray[Any]]:
    """Which rows have a known answer, and which are wrong. What is heard does not depend on the
    text, so every right tone is also an error for the others."""
    if trial.source.treatment == "whispered":
        return found.expected != NEUTRAL_TONE, found.expected > 0
    bits = found.right_tones
    said = np.where(bits & (bits - 1), 0, np.rint(np.log2(bits, dtype=float)))
    if trial.source.treatment == "retoned":
        said = np.array([trial.tones.get(slot, 0) % NEUTRAL_TONE for slot in found.slots.tolist()])
    is_wrong = found.expected != said
    is_known = (said > 0) & ~(is_wrong & (said == NEUTRAL_TONE))
    is_own = not trial.changed and trial.source.treatment not in (*_NO_READING, "spliced")
    return is_known & is_own, is_wrong


def _outcome(trial: Trial) -> Outcomes:
    found, tones = trial.assessment.contests(), trial.assessment.tones()
    phones, rivals = np.nonzero(found.evidence != NOT_HEARD)
    labels, said = _labels(trial, found)
    is_known, is_wrong = _tone_labels(trial, tones)
    return Outcomes(
        sources=[trial.source],
        is_changed=np.array([bool(trial.changed)]),
        trial=np.zeros(len(labels), np.int32),
        slot=found.slots,
        label=labels,
        said=said,
        near_rival=found.near_rivals,
        inputs=found.inputs,
        phone=phones.astype(np.int32),
        rival=rivals.astype(np.int16),
        evidence=found.evidence[phones, rivals] * np.float32(1 / ONE),
        tone_trial=np.zeros(is_known.sum(), np.int32),
        tone_is_wrong=is_wrong[is_known],
        tone_inputs=tones.inputs[is_known],
    )


def joined(parts: Sequence[Outcomes]) -> Outcomes:
    if not parts:
        raise PronError("the trials need recordings that the pack can score")
    names = [field.name for field in fields(Outcomes)][1:]
    columns = {name: np.concatenate([vars(one)[name] for one in parts]) for name in names}
    for name, counted in (("trial", "sources"), ("tone_trial", "sources"), ("phone", "label")):
        counts, rows = (np.array([len(vars(one)[key]) for one in parts]) for key in (counted, name))
        columns[name] += np.repeat(counts.cumsum() - counts, rows).astype(np.int32)
    return Outcomes([source for one in parts for source in one.sources], **columns)


def hold_trials(
    pack: Sections,
    plans: Sequence[Plan],
    scenes: Scenes,
    other_speech: Sequence[Utterance] | None = None,
) -> Outcomes:
    def hold(number: int, batch: Sequence[Plan]) -> Iterator[Outcomes]:
        maker = TrialMaker(pack, np.random.default_rng(number), scenes, other_speech)
        return (_outcome(one) for plan in batch for one in maker.trials(plan))

    return joined(in_batches(hold, plans, "trials", _BATCH))


def without_mergers(
    outcomes: Outcomes, rivals: Sequence[Rival], kinds: Collection[str]
) -> Outcomes:
    """Where a native does not keep two sounds apart, the text says nothing of which was said."""
    labels = outcomes.label.copy()
    speakers = np.unique(outcomes.by_trial("speaker"), return_inverse=True)[1][outcomes.trial]
    is_right = (outcomes.label == Label.RIGHT) & ~outcomes.is_changed[outcomes.trial]
    for kind in kinds:
        own = np.array([rival.kind == kind for rival in rivals])[outcomes.rival]
        if not (tested := own & is_right[outcomes.phone]).any():
            continue
        merging = unsteady_speakers(speakers[outcomes.phone[tested]], outcomes.evidence[tested])
        phones = outcomes.phone[own]
        labels[phones[np.isin(speakers[phones], merging)]] = Label.UNKNOWN
    return replace(outcomes, label=labels)
