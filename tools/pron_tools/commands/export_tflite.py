"""`pron-tools export-tflite`: a pack's network as a .tflite file."""

import argparse
from pathlib import Path

from pron_embedded import PronError
from pron_embedded.internal import (
    Kind,
    Output,
    check_outputs,
    find_pack,
    starting_with,
    write_atomically,
)
from pron_tools.exchange.tflite.speech import speech_features
from pron_tools.exchange.tflite.states import STATES, format_states
from pron_tools.pack.container import read_pack
from pron_tools.pack.features import decode_features
from pron_tools.pack.hmms import decode_hmms
from pron_tools.pack.inventory import decode_inventory
from pron_tools.pack.network import decode_network

_MAX_FRAMES = 65535
# The name of a tensor tells it from a network that the user trained.
_NETWORK = Kind("a pack's network", starting_with(rb"....TFL3.*layer1/weights\0", 1 << 26))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("pack", help="a pack's path, or a shipped pack's name")
    add("-o", "--output", type=Path, required=True, help="the .tflite file to write")
    add("--frames", type=int, default=100, help="the input's length until resized (default: 100)")
    add("--states", type=Path, help="also write what each output means")
    add("--speech", type=Path, nargs="+", default=[], help="audio files or folders to check on")


def run(arguments: argparse.Namespace) -> None:
    from pron_tools.exchange.tflite.comparison import compare_int8, noise_features
    from pron_tools.exchange.tflite.exporter import network_graph
    from pron_tools.exchange.tflite.graph import decode_graph, encode_graph

    source = find_pack(arguments.pack)
    outputs = Output("-o", arguments.output, _NETWORK), Output("--states", arguments.states, STATES)
    check_outputs(outputs, [source, *arguments.speech])
    if not 1 <= arguments.frames <= _MAX_FRAMES:
        raise PronError(f"--frames must be 1 to {_MAX_FRAMES}")
    sections = read_pack(source)
    if "XFMR" in sections:
        raise PronError(f"{arguments.pack} has a transformer, which cannot be exported")
    if "NNET" not in sections:
        raise PronError(f"{arguments.pack} has Gaussian mixtures, and no network")
    network = decode_network(sections)
    content = encode_graph(network_graph(network, arguments.frames))
    graph = decode_graph(content)
    speech = speech_features(arguments.speech, decode_features(sections))
    verdict = compare_int8(content, graph, graph.output, network, speech or noise_features(network))
    write_atomically(arguments.output, content)
    if arguments.states:
        states = format_states(
            decode_hmms(sections), decode_inventory(sections), network.tone_count
        )
        write_atomically(arguments.states, states.encode())
    print(
        f"{arguments.output}: {len(content) / 1024:,.0f} KiB, float32 features "
        f"{graph.input.shape} to int8 logits {graph.output.shape}"
    )
    print(verdict)
