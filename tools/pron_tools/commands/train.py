"""`pron-tools train`."""

import argparse
import sys
from pathlib import Path

from pron_embedded import PronError
from pron_embedded.internal import Kind, Output, check_outputs, starting_with, write_atomically

_MODEL_FILES = (
    "problems.txt",
    "model.json",
    "parts.pron",
    "network.npz",
    "transformer.npz",
    "gmm.npz",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("settings", type=Path, metavar="SETTINGS", help="a TOML settings file")
    action = parser.add_mutually_exclusive_group(required=True)
    action.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="MODEL",
        help="the folder for the float model; run again with the same one to resume",
    )
    action.add_argument(
        "--check",
        action="store_true",
        help="only list the corpora's problems, and exit with 1 if there are any",
    )
    parser.add_argument(
        "--corpora",
        type=Path,
        metavar="FOLDER",
        help="where the corpora's paths start from (default: the settings file's folder)",
    )


def _lies_in_model(path: Path) -> bool:
    """Its folder holds a finished model, or the steps towards one."""
    if (index := path.with_name("model.json")).exists():
        return starting_with(b'.*"hmms"')(index)
    return path.with_name("steps").is_dir()


def _check_folder(folder: Path, inputs: list[Path]) -> None:
    kind = Kind("part of a float model", _lies_in_model)
    check_outputs((Output("-o", folder / name, kind) for name in _MODEL_FILES), inputs)


def run(arguments: argparse.Namespace) -> int:
    from pron_tools.recipe.build import Recipe
    from pron_tools.recipe.check import check_corpora, first_problems
    from pron_tools.recipe.float_model import save_model
    from pron_tools.recipe.language import language_sections
    from pron_tools.recipe.settings import read_settings

    settings, home = read_settings(arguments.settings), arguments.settings.parent
    if arguments.output:
        start = settings.network and settings.network.start
        _check_folder(arguments.output, [arguments.settings, home / (start or "")])
    language = language_sections(settings, home)
    output = arguments.output or Path()
    recipe = Recipe(settings, language, home, output / "steps")
    data = check_corpora(settings, language, arguments.corpora or home)
    problems = data.problems + data.rare_phones
    if arguments.check:
        print(*problems, *data.summaries, sep="\n")
        return int(bool(problems))

    (output / "steps").mkdir(parents=True, exist_ok=True)
    listing = output / "problems.txt"
    write_atomically(listing, "".join(f"{problem}\n" for problem in problems).encode())
    shown = first_problems(problems, f", in {listing}")
    print(*shown, *data.summaries, sep="\n", file=sys.stderr)
    if not data.train:
        raise PronError("there is no recording to train on")
    save_model(output, recipe.run(data))
    print(f"Wrote {output}. Next: pron-tools quantize {output} -o {settings.name}.pron")
    return 0
