"""Which states the phones have, and which of them depend on the next phone."""

import itertools
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pron_tools.pack.hmms import ANY, Context, HmmSet, State
from pron_tools.pack.inventory import Inventory
from pron_tools.reference.alignment import Alignment

MIN_STEPS_PER_CONTEXT = 60
_PRIOR_SCALE = 0.5


def plain_hmms(inventory: Inventory, consonant_states: int, vowel_states: int) -> HmmSet:
    """One state for silence, and an emission of its own for every state."""
    counts = [vowel_states if p in inventory.vowels else consonant_states for p in inventory.phones]
    emissions = itertools.count()
    models = [[State(next(emissions)) for _ in range(count)] for count in [1, *counts[1:]]]
    return HmmSet(next(emissions), models)


def right_phones(alignment: Alignment) -> NDArray[np.uint8]:
    rights = np.full(len(alignment.phones), ANY, np.uint8)
    for start, end, right in alignment.segments[["start", "end", "right"]].tolist():
        rights[start:end] = right
    return rights


def emissions_under(hmms: HmmSet, alignment: Alignment) -> NDArray[np.int16]:
    """An alignment's emissions in another set, whose phones have as many states."""
    if not hmms.contexts:
        emissions = np.array([state.emission for model in hmms.models for state in model], np.int16)
        firsts = np.cumsum([0, *map(len, hmms.models)])
        return emissions[firsts[alignment.phones] + alignment.states * (alignment.phones > 0)]
    emissions = np.full(len(alignment.phones), hmms.models[0][0].emission, np.int16)
    for start, end, phone, right in alignment.segments[["start", "end", "phone", "right"]].tolist():
        model = [state.emission for state in hmms.find(Context(phone, right=right))]
        emissions[start:end] = np.take(model, alignment.states[start:end])
    return emissions


def emission_places(hmms: HmmSet) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """In a plain set: each emission's phone, and its place among that phone's states."""
    phones, places = np.zeros((2, hmms.emission_count), np.int64)
    for phone, model in enumerate(hmms.models):
        for place, state in enumerate(model):
            phones[state.emission], places[state.emission] = phone, place
    return phones, places


def evened(alignment: Alignment, hmms: HmmSet) -> Alignment:
    """Each phone's states share its span equally. A GMM's own states tend to follow the voices."""
    states = np.zeros_like(alignment.states)
    for start, end, phone in alignment.segments[["start", "end", "phone"]].tolist():
        states[start:end] = (np.arange(end - start) + 0.5) * len(hmms.models[phone]) / (end - start)
    alignment = replace(alignment, states=states)
    return replace(alignment, emissions=emissions_under(hmms, alignment))


def aligning_offsets(labels: Sequence[NDArray[Any]], hmms: HmmSet) -> NDArray[np.float32]:
    """To add to log posteriors, or silence and the common states would grow with each alignment."""
    counts = np.bincount(np.concatenate(labels), minlength=hmms.emission_count) + 1
    return -_PRIOR_SCALE * np.log(counts / counts.sum(), dtype=np.float32)


def with_durations(hmms: HmmSet, emissions: NDArray[Any]) -> HmmSet:
    """Set each state's chance of staying from the runs in `emissions`."""
    steps = np.bincount(emissions, minlength=hmms.emission_count)
    stays = np.bincount(emissions[1:][np.diff(emissions) == 0], minlength=hmms.emission_count)
    stay = np.clip((stays + 1) / (steps + 2), 0.2, 0.9)
    models = [[State(e, float(stay[e])) for e, _ in model] for model in hmms.models]
    return replace(hmms, models=models)


@dataclass(frozen=True)
class _Cluster:
    """The steps of one state before some of the classes of phones."""

    classes: frozenset[int]
    count: int
    moments: NDArray[np.float64]  # the sums of the features, and of their squares

    def __add__(self, other: "_Cluster") -> "_Cluster":
        return _Cluster(
            self.classes | other.classes, self.count + other.count, self.moments + other.moments
        )

    def log_likelihood(self, variance_floor: NDArray[Any]) -> float:
        means, squares = self.moments / self.count
        return -self.count / 2 * float(np.log(np.maximum(squares - means**2, variance_floor)).sum())


def _cheapest_merge(clusters: list[_Cluster], floor: NDArray[Any]) -> tuple[float, int, int]:
    """The likelihood lost, and the pair. A cluster too small to train goes first."""
    alone = [cluster.log_likelihood(floor) for cluster in clusters]
    merges = [(np.inf, 0, 0)]
    for (i, one), (j, other) in itertools.combinations(enumerate(clusters), 2):
        loss = alone[i] + alone[j] - (one + other).log_likelihood(floor)
        is_small = min(one.count, other.count) < MIN_STEPS_PER_CONTEXT
        merges.append((-1 / (1 + max(loss, 0)) if is_small else max(loss, 0), i, j))
    return min(merges)


def with_right_contexts(
    hmms: HmmSet,
    alignments: Sequence[Alignment],
    features: NDArray[Any],
    classes: Mapping[int, int],
    max_emissions: int,
    variance_floor: NDArray[Any],
) -> HmmSet:
    """Give each state of the plain `hmms` an emission for each class of next phone, then merge
    the most alike until `max_emissions` are left. `features` are those of all the alignments."""
    class_of = np.array([classes.get(phone, phone) for phone in range(ANY + 1)])
    emissions = np.concatenate([alignment.emissions for alignment in alignments]).astype(np.int64)
    keys = emissions * 256 + class_of[np.concatenate([right_phones(a) for a in alignments])]
    order = np.argsort(keys, kind="stable")
    clusters: dict[int, list[_Cluster]] = defaultdict(list)
    for steps in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1):
        emission, right_class = divmod(int(keys[steps[0]]), 256)
        rows = features[steps].astype(np.float64)
        moments = np.stack([rows.sum(axis=0), (rows**2).sum(axis=0)])
        clusters[emission].append(_Cluster(frozenset([right_class]), len(rows), moments))

    merges = {e: _cheapest_merge(group, variance_floor) for e, group in clusters.items()}
    count = hmms.emission_count + sum(len(group) - 1 for group in clusters.values())
    while count > hmms.emission_count:
        emission = min(merges, key=merges.__getitem__)
        loss, i, j = merges[emission]
        if loss >= 0 and count <= max_emissions:
            break
        clusters[emission][i] += clusters[emission].pop(j)
        merges[emission] = _cheapest_merge(clusters[emission], variance_floor)
        count -= 1

    # The cluster at the end of a word, or else the largest, keeps the plain emission, and with
    # it the contexts that training never saw.
    numbers = itertools.count(hmms.emission_count)
    special: dict[tuple[int, int], int] = {}
    for emission, group in clusters.items():
        for cluster in sorted(group, key=lambda c: (ANY not in c.classes, -c.count))[1:]:
            number = next(numbers)
            special.update({(emission, right): number for right in cluster.classes})
    models, contexts = list(hmms.models), {}
    for phone, right in itertools.product(range(1, len(hmms.models)), repeat=2):
        plain = hmms.models[phone]
        model = [State(special.get((e, class_of[right]), e), stay) for e, stay in plain]
        if model != plain:
            if model not in models:
                models.append(model)
            contexts[Context(phone, right=right)] = models.index(model)
    return replace(hmms, emission_count=count, models=models, contexts=contexts)
