"""Describe the shipped packs, or one pack."""

import argparse
from collections.abc import Iterator
from typing import Any

from pron_embedded import ModelInfo, Scorer
from pron_embedded._cli.terminal import columns, json_line, paint, printable
from pron_embedded._core.notes import tell_user
from pron_embedded._core.packs import shipped_packs
from pron_embedded._scoring.scorers import open_if_built_in


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("pack", nargs="?", metavar="PACK", help="a file, or a shipped pack's name")
    parser.add_argument("--json", action="store_true", help="print one JSON line a pack")


def _values(value: Any) -> list[str]:
    if isinstance(value, dict):
        return [f"{name}: {item}" for name, item in value.items()]
    return [str(item) for item in value] if isinstance(value, list) else [str(value)]


def _lines(info: ModelInfo) -> list[str]:
    syllables = f", {info.syllable_count} syllables" if info.syllable_count else ""
    description = dict(info.description)
    changes = [
        description.pop(name) for name in ("lexicon", "adapted", "tuned") if name in description
    ]
    facts = {
        "changes": changes or "none recorded",
        "file": f"{info.path} ({info.size / 1024:.0f} KiB)",
        "format": info.format,
        "checksum": info.checksum,
        "model": f"{info.scorer}, {info.phone_count} phones{syllables}, {info.sample_rate} Hz",
        "core": f"{info.kernels} kernels, {info.binding} binding",
    }
    fields = [*description.items(), *facts.items()]
    rows = [
        ["", paint("" if index else name, "dim"), printable(line)]
        for name, value in fields
        if name != "name"
        for index, line in enumerate(_values(value))
    ]
    return [paint(info.name, "bold"), *columns(rows)]


def _shipped() -> Iterator[ModelInfo]:
    for name in shipped_packs():
        if scorer := open_if_built_in(name):
            yield scorer.info
        else:
            tell_user(f"this build of the core cannot run {name}")


def run(arguments: argparse.Namespace) -> None:
    infos = _shipped() if arguments.pack is None else [Scorer(arguments.pack).info]
    if arguments.json:
        print("\n".join(json_line(info.to_dict()) for info in infos))
    else:
        print("\n\n".join("\n".join(_lines(info)) for info in infos))
