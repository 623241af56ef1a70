"""Checking a network against what the TFLite interpreter makes of a file."""

from collections.abc import Iterator, Sequence

import numpy as np

from pron_embedded import PronError
from pron_tools.core import acoustic
from pron_tools.exchange.tflite.graph import Graph, Tensor
from pron_tools.exchange.tflite.interpreter import run_interpreter
from pron_tools.pack.features import FEATURE_SCALE
from pron_tools.pack.float_network import FloatNetwork, Floats
from pron_tools.pack.int8_network import Int8Network
from pron_tools.pack.network import encode_network
from pron_tools.reference.network import layer_outputs

_MAX_FRAMES = 30_000
# A misread graph is wrong by about the whole spread of its logits; int8 rounding, by hundredths.
_TOLERANCE = 0.2
_KERNELS = "That is with its reference kernels; the optimised ones round differently."


def noise_features(network: Int8Network) -> list[Floats]:
    """For want of speech: seeded values across the input's range."""
    scale, zero, _ = network.input
    steps = np.random.default_rng(0).normal(-zero, 40, (1000, len(network.feature_centres)))
    features = (steps * scale + network.feature_centres) * FEATURE_SCALE
    return [np.rint(features).clip(-32768, 32767) / FEATURE_SCALE]


def _pieces(graph: Graph, recordings: Sequence[Floats]) -> Iterator[Floats]:
    """Of the graph's fixed length, or of one that every stride divides."""
    frames = np.concatenate(recordings)[:_MAX_FRAMES]
    length = int(np.prod(graph.input.shape)) // frames.shape[1]
    length = 840 if set(graph.input.free_axes) - {0} else length
    for start in range(0, len(frames), length):
        yield frames[np.arange(start, start + length) % len(frames)]


def _check_close(ours: Floats, theirs: Floats) -> None:
    if not np.median(np.abs(ours - theirs)) <= _TOLERANCE * theirs.std() + 1e-4:
        raise PronError(
            "its layers, as the core reads them, do not give the interpreter's output: "
            "it may mix up time and channels, or expect other features"
        )


def compare_int8(
    content: bytes, graph: Graph, logits: Tensor, network: Int8Network, recordings: Sequence[Floats]
) -> str:
    sections, width = encode_network(network), len(network.output_offsets)
    ours, theirs = [], []
    for piece in _pieces(graph, recordings):
        theirs.append(run_interpreter(content, piece, logits, width))
        rows = acoustic.AcousticModel(sections).int8_logits(
            (piece * FEATURE_SCALE).astype(np.int16)
        )
        ours.append(rows[: len(theirs[-1])])
    own, other = np.concatenate(ours).astype(float), np.concatenate(theirs).astype(float)
    _check_close(own, other)
    gaps = np.abs(own - other)
    if not gaps.any():
        return f"The core equals the TFLite interpreter on all {gaps.size:,} outputs. {_KERNELS}"
    has_dense = any(operator.name == "FULLY_CONNECTED" for operator in graph.operators)
    return (
        f"The core differs from the TFLite interpreter on {np.count_nonzero(gaps):,} of "
        f"{gaps.size:,} outputs, by at most {gaps.max():.0f} of 255 steps."
        + " The core rounds FULLY_CONNECTED as it does CONV_2D."
        * has_dense
    )


def check_float(
    content: bytes,
    graph: Graph,
    logits: Tensor,
    network: FloatNetwork,
    recordings: Sequence[Floats],
) -> None:
    piece = next(_pieces(graph, recordings))
    ours = layer_outputs(network, piece)[-1][1]
    theirs = run_interpreter(content, piece, logits, ours.shape[1]).astype(float)
    if logits.type == "int8":
        theirs = (theirs - logits.zeros[0]) * logits.scales[0]
        ours = ours.clip(theirs.min(), theirs.max())
    _check_close(ours[: len(theirs)], theirs)
