"""Picks the verb, and turns bad input into one line and exit status 2."""

import argparse
import importlib
import io
import sys
from collections.abc import Sequence
from typing import NoReturn

from pron_embedded import PronError, __version__
from pron_embedded._cli.terminal import abandon_output, printable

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


def _run(argv: list[str]) -> int:
    if not argv or argv[0] not in COMMANDS:
        parser = _Parser(prog="pron", description="Score Mandarin and English pronunciation.")
        parser.add_argument("--version", action="version", version=f"pron {__version__}")
        verbs = parser.add_subparsers(required=True, metavar="COMMAND")
        for name, summary in COMMANDS.items():
            verbs.add_parser(name, help=summary)
        parser.parse_args(argv[:1] or ["--help"])
    # Only the chosen verb is imported, to start quickly.
    module = importlib.import_module(f"pron_embedded._cli.{argv[0]}")
    parser = _Parser(prog=f"pron {argv[0]}", description=module.__doc__)
    module.add_arguments(parser)
    status = module.run(parser.parse_intermixed_args(argv[1:]))
    sys.stdout.flush()
    return int(status or 0)


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        return _run(list(sys.argv[1:] if argv is None else argv))
    except PronError as error:
        message = str(error)
    except ModuleNotFoundError as error:
        from pron_embedded._core.extras import EXTRA_OF_MODULE, missing_extra

        module = (error.name or "").partition(".")[0]
        if module not in EXTRA_OF_MODULE:
            raise
        message = missing_extra(module)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        return abandon_output()
    print(f"pron: {printable(message)}", file=sys.stderr)
    return 2
