"""Picks the verb."""

import argparse
import importlib
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

import pron_embedded
from pron_embedded import PronError
from pron_embedded._cli.ending import exit_status

COMMANDS = {
    "score": "score a recording, or a batch of them",
    "listen": "practise with the microphone",
    "serve": "run the kiosk page and the HTTP API",
    "report": "show a class's commonest mistakes",
    "read": "print the readings that are accepted for a text",
    "info": "describe the shipped packs, or one pack",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise PronError(f"{message} (see {self.prog} --help)")


def _run(argv: list[str]) -> Any:
    if not argv or argv[0] not in COMMANDS:
        parser = _Parser(prog="pron", description="Score Mandarin and English pronunciation.")
        version = pron_embedded.__version__ if argv and argv[0].startswith("--v") else ""
        parser.add_argument("--version", action="version", version=f"pron {version}")
        verbs = parser.add_subparsers(required=True, metavar="COMMAND")
        for name, summary in COMMANDS.items():
            verbs.add_parser(name, help=summary)
        parser.parse_args(argv[:1] or ["--help"])
    # Only the chosen verb is imported, to start quickly.
    module = importlib.import_module(f"pron_embedded._cli.{argv[0]}")
    parser = _Parser(prog=f"pron {argv[0]}", description=module.__doc__)
    module.add_arguments(parser)
    return module.run(parser.parse_intermixed_args(argv[1:]))


def _run_naming_extras(argv: list[str]) -> Any:
    try:
        return _run(argv)
    except ModuleNotFoundError as error:
        from pron_embedded._core.extras import EXTRA_OF_MODULE, missing_extra

        module = (error.name or "").partition(".")[0]
        if module not in EXTRA_OF_MODULE:
            raise
        raise PronError(missing_extra(module)) from None


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    return exit_status("pron", lambda: _run_naming_extras(words))
