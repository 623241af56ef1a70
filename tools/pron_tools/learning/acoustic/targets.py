"""Having the teacher learn a first alignment, and then give its verdict on each step."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pron_tools.learning.acoustic import topology
from pron_tools.learning.acoustic.teacher import Head, Hearing, log_posteriors
from pron_tools.pack.hmms import HmmSet
from pron_tools.reference.alignment import Alignment, Transcript, align, build_graph


class Target(NamedTuple):
    """The language's own speech has an alignment, and what the teacher heard has posteriors."""

    alignment: Alignment | None
    posteriors: NDArray[np.float16] | None = None


def teach_own_language(
    head: Head,
    hearing: Hearing,
    transcripts: Sequence[Transcript],
    labels: Sequence[NDArray[Any]],
    hmms: HmmSet,
) -> list[Target]:
    """The teacher aligns the recordings afresh."""
    offsets = topology.aligning_offsets(labels, hmms)
    verdicts = log_posteriors(head, hearing, [len(one) for one in labels])
    return [
        Target(align(build_graph(transcript, hmms), scores + offsets), _probabilities(scores))
        for transcript, scores in zip(transcripts, verdicts, strict=True)
    ]


def teach_other_language(head: Head, hearing: Hearing, step_counts: Sequence[int]) -> list[Target]:
    """The nearest sounds of the language, in voices that its corpora lack."""
    verdicts = log_posteriors(head, hearing, step_counts)
    return [Target(None, _probabilities(scores)) for scores in verdicts]


def _probabilities(scores: NDArray[Any]) -> NDArray[np.float16]:
    return np.exp(scores).astype(np.float16)
