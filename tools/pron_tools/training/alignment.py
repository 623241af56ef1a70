"""Viterbi forced alignment in float, with optional pauses and alternative readings."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray

from pron_tools.pack.hmms import ANY, Context, HmmSet

Reading = tuple[int, ...]  # phone numbers
Slot = tuple[Reading, ...]  # the ways to say one English word or one Mandarin syllable
Transcript = tuple[Slot, ...]

SEGMENT = np.dtype(
    [(name, np.int32) for name in ("start", "end", "phone", "right", "slot", "reading", "position")]
)


@dataclass(frozen=True)
class Alignment:
    """For each step its phone (0 in a pause), the state of that phone, and the state's emission.

    `segments` has a SEGMENT for each spoken phone, in steps.
    """

    phones: NDArray[np.uint8]
    states: NDArray[np.uint8]
    emissions: NDArray[np.int16]
    segments: NDArray[Any]
    log_score: float


class Graph(NamedTuple):
    """Arcs between junctions. An arc is one phone model; each state of silence is a loop."""

    arcs: NDArray[Any]  # SEGMENT, whose start and end are junctions
    first_nodes: NDArray[np.int32]  # one more than there are arcs
    emissions: NDArray[np.int32]  # for each node
    stay: NDArray[np.float32]
    last_junction: int


def build_graph(transcript: Transcript, hmms: HmmSet) -> Graph:
    arcs, models = [], []
    free_junction = len(transcript) + 1
    for junction in range(len(transcript) + 1):
        for index, state in enumerate(hmms.models[0]):
            arcs.append((junction, junction, 0, ANY, -1, -1, index))
            models.append([state])
    for slot, readings in enumerate(transcript):
        for number, reading in enumerate(readings):
            start, padded = slot, (ANY, *reading, ANY)
            for position, phone in enumerate(reading):
                left, right = padded[position], padded[position + 2]
                end = slot + 1 if right == ANY else free_junction
                free_junction += right != ANY
                arcs.append((start, end, phone, right, slot, number, position))
                models.append(list(hmms.find(Context(phone, left, right))))
                start = end
    return Graph(
        np.array(arcs, SEGMENT),
        np.cumsum([0, *map(len, models)], dtype=np.int32),
        np.array([state.emission for model in models for state in model], np.int32),
        np.array([state.stay for model in models for state in model], np.float32),
        len(transcript),
    )


@numba.njit(cache=True)
def _viterbi(
    scores: Any, columns: Any, stay: Any, leave: Any, first: Any, starts: Any, ends: Any, last: int
) -> tuple[Any, Any, float]:
    """The node at each step, whether that step entered it, and the path's score."""
    step_count, junction_count = len(scores), max(starts.max(), ends.max()) + 1
    entered = np.zeros((step_count, len(columns)), np.bool_)
    arrived_by = np.zeros((step_count, junction_count), np.int32)
    nodes = np.full(len(columns), -np.inf)
    junctions = np.full(junction_count, -np.inf)
    junctions[0] = 0
    for step in range(step_count):
        reached = np.full(junction_count, -np.inf)
        for arc in range(len(starts)):
            incoming = junctions[starts[arc]]
            for node in range(first[arc], first[arc + 1]):
                before = nodes[node]
                entered[step, node] = incoming > before + stay[node]
                nodes[node] = max(incoming, before + stay[node]) + scores[step, columns[node]]
                incoming = before + leave[node]
            node = first[arc + 1] - 1
            if nodes[node] + leave[node] > reached[ends[arc]]:
                reached[ends[arc]] = nodes[node] + leave[node]
                arrived_by[step, ends[arc]] = arc
        junctions = reached
    path, entries = np.zeros(step_count, np.int32), np.zeros(step_count, np.bool_)
    if junctions[last] == -np.inf:
        return path, entries, -np.inf
    arc = arrived_by[step_count - 1, last]
    node = first[arc + 1] - 1
    for step in range(step_count - 1, -1, -1):
        path[step], entries[step] = node, entered[step, node]
        if entries[step] and node > first[arc]:
            node -= 1
        elif entries[step] and step > 0:
            arc = arrived_by[step - 1, starts[arc]]
            node = first[arc + 1] - 1
    return path, entries, junctions[last]


def alignment_along(
    graph: Graph, path: NDArray[Any], entries: NDArray[np.bool_], log_score: float
) -> Alignment:
    """`path` has a node for each step, and `entries` is true where a node was just entered."""
    arcs = np.searchsorted(graph.first_nodes, path, side="right") - 1
    states = path - graph.first_nodes[arcs]
    starts = np.flatnonzero(entries & (states == 0))
    segments = graph.arcs[arcs[starts]]
    segments["start"], segments["end"] = starts, np.append(starts[1:], len(path))
    phones = graph.arcs["phone"][arcs]
    return Alignment(
        phones.astype(np.uint8),
        np.where(phones == 0, graph.arcs["position"][arcs], states).astype(np.uint8),
        graph.emissions[path].astype(np.int16),
        segments[segments["phone"] != 0],
        log_score,
    )


def align(
    graph: Graph, log_scores: NDArray[Any], columns: NDArray[np.int32] | None = None
) -> Alignment | None:
    """None if the recording is too short for its text.

    `log_scores` is steps x emissions, unless `columns` gives each node's column in it.
    """
    if len(log_scores) == 0:
        return None
    path, entries, log_score = _viterbi(
        np.ascontiguousarray(log_scores, np.float32),
        graph.emissions if columns is None else columns,
        np.log(graph.stay),
        np.log1p(-graph.stay),
        graph.first_nodes,
        graph.arcs["start"].copy(),
        graph.arcs["end"].copy(),
        graph.last_junction,
    )
    return alignment_along(graph, path, entries, log_score) if np.isfinite(log_score) else None


def align_evenly(graph: Graph, is_speech: NDArray[np.bool_]) -> Alignment | None:
    """The flat start: the first readings' states share the speech equally."""
    is_first_reading = np.repeat(graph.arcs["reading"] == 0, np.diff(graph.first_nodes))
    nodes, count = np.flatnonzero(is_first_reading), int(is_speech.sum())
    if count < len(nodes):
        return None
    path = np.zeros(len(is_speech), np.int32)
    path[is_speech] = nodes[np.arange(count) * len(nodes) // count]
    return alignment_along(graph, path, np.diff(path, prepend=-1) != 0, 0.0)
