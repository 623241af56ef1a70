"""A pack with its network replaced by that of a .tflite file."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from pron_embedded import PronError
from pron_embedded.internal import read_text_file
from pron_tools.core import acoustic
from pron_tools.exchange.files import NOT_CALIBRATED, read_bytes
from pron_tools.exchange.htk.config import parse_config
from pron_tools.exchange.tflite.comparison import check_float, compare_int8, noise_features
from pron_tools.exchange.tflite.graph import Graph, decode_graph
from pron_tools.exchange.tflite.importer import read_network
from pron_tools.exchange.tflite.speech import speech_features
from pron_tools.exchange.tflite.states import parse_states
from pron_tools.learning.acoustic.quantize import quantize_network
from pron_tools.pack.container import Sections, decode_description, encode_description
from pron_tools.pack.features import (
    FEATURE_SCALE,
    FeatureSettings,
    decode_features,
    encode_features,
)
from pron_tools.pack.float_network import Floats
from pron_tools.pack.hmms import HmmSet, decode_hmms, encode_hmms
from pron_tools.pack.inventory import decode_inventory
from pron_tools.pack.network import decode_network, encode_network
from pron_tools.pack.scoring import Scoring, decode_scoring, encode_scoring
from pron_tools.reference import network as reference

_FITTED_TO_THE_NETWORK = ("HEAD", "MEAS", "MAPS", "CONT", "JUDG")


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except PronError as error:
        raise PronError(f"{path}: {error}") from error


def _widths(graph: Graph) -> tuple[int, int]:
    """How many values a step its first layer takes, and its last gives."""
    layers = [one for one in graph.operators if one.name in ("CONV_2D", "FULLY_CONNECTED")]
    shapes = [one.inputs[1].shape for one in layers if len(one.inputs) > 1 and one.inputs[1].shape]
    return (shapes[0][-1], shapes[-1][0]) if shapes else (0, 0)


def _features(base: Sections, config: Path | None, input_count: int) -> FeatureSettings:
    """A network may do without the pitch cues that the pack's own takes."""
    own = decode_features(base)
    plain = replace(own, pitch_cues=False)
    if config:
        plain = parse_config(read_text_file(config), str(config))
    return replace(plain, pitch_cues=own.pitch_cues and input_count != plain.feature_count)


def _outputs(base: Sections, states: Path | None, output_count: int) -> tuple[HmmSet, Floats, int]:
    """The phone models, the outputs' offsets, and how many of those are tones."""
    if states:
        hmms, tone_count = parse_states(read_text_file(states), str(states), decode_inventory(base))
        return hmms, np.zeros(hmms.emission_count), tone_count
    hmms = decode_hmms(base)
    if "GMMS" in base:
        return replace(hmms, acoustic_scale=1.0), np.zeros(hmms.emission_count), 0
    own = decode_network(base)
    if output_count == hmms.emission_count - own.tone_count:
        return replace(hmms, emission_count=output_count), own.output_offsets[:output_count], 0
    return hmms, own.output_offsets, own.tone_count


def _convert(
    content: bytes,
    graph: Graph,
    feature_count: int,
    offsets: Floats,
    tone_count: int,
    speech: Sequence[Floats],
) -> tuple[Sections, str]:
    network, exact, why_inexact, logits = read_network(graph, feature_count)
    if (width := len(network.layers[-1].bias)) != len(offsets):
        raise PronError(f"it has {width} outputs, for {len(offsets)} states: see --states")
    if exact:
        exact = replace(exact, output_offsets=offsets, tone_count=tone_count)
        verdict = compare_int8(content, graph, logits, exact, speech or noise_features(exact))
        return encode_network(exact), verdict
    if not speech:
        raise PronError(f"{why_inexact}, so it must be quantized: give some --speech to measure on")
    check_float(content, graph, logits, network, speech)
    network = replace(network, output_offsets=offsets, tone_count=tone_count)
    sections = quantize_network(network, speech)
    states = np.s_[:, : width - tone_count]
    agreements = [
        acoustic.log_scores(sections, (frames * FEATURE_SCALE).astype(np.int16))[states].argmax(1)
        == reference.log_scores(network, frames)[states].argmax(1)
        for frames in speech
    ]
    share = np.concatenate(agreements).mean()
    return sections, f"Quantized, since {why_inexact}: {share:.1%} of steps keep their best state."


def import_network(
    path: Path,
    base: Sections,
    name: str,
    speech_paths: Sequence[Path],
    states: Path | None,
    config: Path | None,
) -> tuple[Sections, list[str]]:
    """The new pack, and what to tell its maker."""
    content = read_bytes(path)
    with _naming(path):
        graph = decode_graph(content)
    input_count, output_count = _widths(graph)
    features, own_features = _features(base, config, input_count), decode_features(base)
    hmms, offsets, tone_count = _outputs(base, states, output_count)
    speech = speech_features(speech_paths, features)
    with _naming(path):
        network, verdict = _convert(
            content, graph, features.feature_count, offsets, tone_count, speech
        )

    description = {"name": name, "summary": "with a network imported from TFLite"}
    sections = base | network | encode_description(decode_description(base) | description)
    dropped, notes = {"GMMS"}, [verdict]
    if features != own_features:
        sections |= encode_features(features)
        dropped |= {"TONE", "STRS"} if features.frame_ms != own_features.frame_ms else set()
    if hmms != decode_hmms(base):
        sections |= encode_hmms(hmms)
    if "GMMS" in base or states or config:
        sections |= encode_scoring(Scoring(rank_limit=decode_scoring(base).rank_limit))
        dropped |= set(_FITTED_TO_THE_NETWORK)
        notes.append(NOT_CALIBRATED)
    elif network["NNET"] != base["NNET"]:
        if features != own_features or tone_count != decode_network(base).tone_count:
            dropped |= {"HEAD", "CONT", "JUDG"}
            notes.append("It lacks the old one's pitch cues or tones, so the contests are dropped.")
        notes.append(
            "Its scoring was fitted to the old network: check it with `pron-tools evaluate`."
        )
    return {tag: part for tag, part in sections.items() if tag not in dropped}, notes
