"""Right-context-dependent GMM-HMMs from a flat start, by Viterbi training."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt
from tqdm import tqdm

from pron_embedded import PronError
from pron_tools.learning.acoustic import mixtures as gaussians
from pron_tools.learning.acoustic import topology
from pron_tools.pack.gmm import Mixture
from pron_tools.pack.hmms import MAX_STATES, HmmSet
from pron_tools.pack.inventory import Inventory
from pron_tools.reference.alignment import (
    Alignment,
    Graph,
    Transcript,
    align,
    align_evenly,
    build_graph,
)

ACOUSTIC_SCALE = 0.25
_States = Annotated[int, Field(ge=1, le=MAX_STATES)]


@dataclass(frozen=True)
class GmmSettings:
    """The `[gmm]` table of a settings file."""

    consonant_states: _States = 2
    vowel_states: _States = 2
    max_emissions: PositiveInt = 200
    gaussians: PositiveInt = 1200
    context_classes: tuple[str, ...] = ()  # each is phones, apart by spaces, that count as one
    variance_floor: PositiveFloat = 0.05  # as a share of the variance of all speech
    plain_rounds: PositiveInt = 8
    context_rounds: PositiveInt = 8
    max_hours: PositiveFloat = 6.0
    augmented_share: NonNegativeFloat = 0.5


class Example(NamedTuple):
    features: NDArray[np.float32]  # a row for each step
    level_db: NDArray[np.float32]
    transcript: Transcript


@dataclass(frozen=True)
class GmmHmm:
    hmms: HmmSet
    mixtures: Sequence[Mixture]


def _align(
    scorer: gaussians.MixtureScorer, graph: Graph, features: NDArray[Any]
) -> Alignment | None:
    emissions, columns = np.unique(graph.emissions, return_inverse=True)
    scores = scorer.best_gaussians(features, emissions)
    return align(graph, scores, columns.astype(np.int32))


def align_with_gmm(model: GmmHmm, examples: Iterable[Example]) -> list[Alignment | None]:
    scorer = gaussians.MixtureScorer(model.mixtures)
    return [
        _align(scorer, build_graph(example.transcript, model.hmms), example.features)
        for example in examples
    ]


def _is_speech(level_db: NDArray[Any]) -> NDArray[np.bool_]:
    quiet, loud = np.percentile(level_db, [5, 95])
    return level_db > np.clip(quiet + 0.3 * (loud - quiet), loud - 35, loud - 20)


class _Trainer:
    def __init__(self, examples: Sequence[Example], hmms: HmmSet, floor: float, seed: int) -> None:
        self.random = np.random.default_rng(seed)
        self.examples = examples
        self.features = np.concatenate([example.features for example in examples])
        self.floor = floor * self.features.var(axis=0, dtype=np.float64) + 1e-6
        self.adopt(hmms)
        self.keep(
            [
                align_evenly(graph, _is_speech(example.level_db))
                for graph, example in zip(self.graphs, examples, strict=True)
            ]
        )

    def adopt(self, hmms: HmmSet) -> None:
        self.hmms = hmms
        self.graphs = [build_graph(example.transcript, hmms) for example in self.examples]
        self.mixtures = [gaussians.single_gaussian(self.features, self.floor)] * hmms.emission_count

    def keep(self, alignments: Sequence[Alignment | None]) -> None:
        self.alignments = [alignment for alignment in alignments if alignment]
        if not self.alignments:
            raise PronError("no recording is long enough for its text")
        self.features = np.concatenate(
            [
                e.features
                for e, alignment in zip(self.examples, alignments, strict=True)
                if alignment
            ]
        )
        self.emissions = np.concatenate([alignment.emissions for alignment in self.alignments])

    def realign(self) -> None:
        scorer = gaussians.MixtureScorer(self.mixtures)
        pairs = zip(self.graphs, self.examples, strict=True)
        self.keep([_align(scorer, graph, example.features) for graph, example in pairs])

    def update(self, gaussian_count: int) -> None:
        counts = np.bincount(self.emissions, minlength=self.hmms.emission_count)
        sizes = gaussians.share_gaussians(counts, gaussian_count)
        groups = np.split(np.argsort(self.emissions, kind="stable"), np.cumsum(counts)[:-1])
        for emission in np.flatnonzero(counts >= 3):
            steps = groups[emission]
            rows = self.features[steps[:: 1 + len(steps) // gaussians.MAX_STEPS_PER_MIXTURE]]
            mixture = gaussians.reestimate(self.mixtures[emission], rows, self.floor)
            mixture = gaussians.split(mixture, sizes[emission], self.random)
            for _ in range(3 if sizes[emission] > 1 else 0):
                mixture = gaussians.reestimate(mixture, rows, self.floor)
            self.mixtures[emission] = mixture

    def split_by_context(self, classes: dict[int, int], max_emissions: int) -> None:
        hmms = topology.with_durations(self.hmms, self.emissions)
        self.adopt(
            topology.with_right_contexts(
                hmms, self.alignments, self.features, classes, max_emissions, self.floor
            )
        )
        self.emissions = np.concatenate(
            [topology.emissions_under(self.hmms, alignment) for alignment in self.alignments]
        )


def context_classes(settings: GmmSettings, inventory: Inventory) -> dict[int, int]:
    classes = {}
    for members in map(str.split, settings.context_classes):
        for name in members:
            if name not in inventory.phones:
                raise PronError(f"context_classes names {name!r}, which is not a phone")
            classes[inventory.phones.index(name)] = inventory.phones.index(members[0])
    return classes


def train_gmm(
    examples: Sequence[Example], inventory: Inventory, settings: GmmSettings, seed: int = 0
) -> GmmHmm:
    classes = context_classes(settings, inventory)
    plain = topology.plain_hmms(inventory, settings.consonant_states, settings.vowel_states)
    trainer = _Trainer(examples, plain, settings.variance_floor, seed)
    rounds = settings.plain_rounds + settings.context_rounds
    with tqdm(desc="training GMMs", total=rounds, unit=" rounds", disable=None) as progress:
        for growth in np.linspace(-1, 3, settings.plain_rounds):
            trainer.update(min(settings.gaussians, int(plain.emission_count * max(1, growth))))
            trainer.realign()
            progress.update()
        trainer.split_by_context(classes, settings.max_emissions)
        for share in np.linspace(0.25, 1.2, settings.context_rounds):
            trainer.update(int(settings.gaussians * min(1, share)))
            trainer.realign()
            progress.update()
        trainer.update(settings.gaussians)
    hmms = topology.with_durations(trainer.hmms, trainer.emissions)
    return GmmHmm(replace(hmms, acoustic_scale=ACOUSTIC_SCALE), trainer.mixtures)
