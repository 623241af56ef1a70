"""`pron-tools import-tflite`: a pack with its network replaced by that of a .tflite file."""

import argparse
from pathlib import Path

from pron_embedded import PronError
from pron_embedded.internal import PACK, Output, check_outputs, find_pack
from pron_tools.exchange.files import write_checked_pack
from pron_tools.exchange.foreign import TFLITE, refuse_foreign
from pron_tools.pack.container import read_pack
from pron_tools.pack.features import decode_features
from pron_tools.pack.network import decode_network


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("network", type=Path, help="an int8 or float .tflite file")
    add(
        "--model",
        "--lang",
        dest="pack",
        required=True,
        help="the pack that gives the lexicon and the rest: a path, or a shipped pack's name",
    )
    add("-o", "--output", type=Path, required=True, help="the pack to write")
    add("--speech", type=Path, nargs="+", default=[], help="audio files or folders to calibrate on")
    add("--states", type=Path, help="each output's phone (default: as in the pack)")
    add("--config", type=Path, help="an HCopy configuration of the features (default: the pack's)")


def run(arguments: argparse.Namespace) -> None:
    path, output, source = arguments.network, arguments.output, find_pack(arguments.pack)
    inputs = [source, path, arguments.states, arguments.config, *arguments.speech]
    check_outputs([Output("-o", output, PACK)], inputs)
    refuse_foreign(path, TFLITE)
    if "XFMR" in (base := read_pack(source)):
        raise PronError(f"{arguments.pack} has a transformer: import into a small pack, zh or en")
    from pron_tools.exchange.tflite.into_pack import import_network

    sections, notes = import_network(
        path, base, output.stem, arguments.speech, arguments.states, arguments.config
    )
    written, imported = write_checked_pack(output, sections), decode_network(sections)
    look_ahead = imported.look_ahead_frames * decode_features(sections).frame_ms
    print(f"{written}, {len(imported.layers)} layers, {look_ahead:.0f} ms of look-ahead")
    print(*notes, sep="\n")
