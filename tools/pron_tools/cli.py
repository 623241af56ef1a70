"""The `pron-tools` command."""

import argparse
import importlib
import sys
from collections.abc import Sequence

from pron_embedded import PronError
from pron_embedded.internal import EXTRA_OF_MODULE, exit_status, missing_extra

COMMANDS = {
    "train": "train a float model from corpora",
    "quantize": "turn a float model into a pack, and report what that cost",
    "adapt": "fine-tune a pack on your own microphone or speakers",
    "tune": "fit a pack's scoring to a table of ratings",
    "evaluate": "measure a pack on corpora",
    "bench": "time the core, stage by stage",
    "subset": "cut a pack's lexicon to a word list, or add the list to it",
    "import-htk": "make a pack from an HTK model",
    "import-tflite": "put a TFLite network into a pack",
    "export-tflite": "write a pack's network as a .tflite file",
    "export-c": "write a pack as a C array",
}
_EXTRAS = {
    **EXTRA_OF_MODULE,
    **dict.fromkeys(("matplotlib", "openpyxl"), "tools"),
    **dict.fromkeys(
        ("torch", "piper", "huggingface_hub", "safetensors"),
        "train",
    ),
    **dict.fromkeys(("tflite", "flatbuffers", "ai_edge_litert"), "tflite"),
    "pocketsphinx": "bench",
}


def _run(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="pron-tools", description="Make and measure packs.")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary, description=summary)
        # Only the chosen command is imported, and it leaves what needs an extra to its `run`.
        if argv[:1] == [name]:
            module = importlib.import_module(f"pron_tools.commands.{name.replace('-', '_')}")
            module.add_arguments(subparser)
            subparser.set_defaults(run=module.run)
    arguments = parser.parse_args(argv)
    return int(arguments.run(arguments) or 0)


def _run_naming_extras(argv: list[str]) -> int:
    try:
        return _run(argv)
    except ModuleNotFoundError as error:
        package = (error.name or "").partition(".")[0]
        if package.startswith("pron_"):
            raise
        raise PronError(missing_extra(package, _EXTRAS.get(package, "tools"))) from None


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    return exit_status("pron-tools", lambda: _run_naming_extras(words))


if __name__ == "__main__":
    sys.exit(main())
