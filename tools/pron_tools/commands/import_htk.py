"""`pron-tools import-htk`: a pack from HTK model files and their HCopy configuration."""

import argparse
from pathlib import Path

from pron_embedded.internal import PACK, Output, check_outputs, find_pack
from pron_tools.corpora.layouts import read_corpus
from pron_tools.exchange.files import write_checked_pack
from pron_tools.exchange.htk.into_pack import HtkSource, import_models
from pron_tools.exchange.htk.names import PAUSES
from pron_tools.exchange.htk.word_starts import compare_word_starts


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("models", nargs="+", type=Path, metavar="MMF", help="text model files, macros first")
    add("--config", type=Path, required=True, help="the HCopy configuration of the features")
    add("--lang", choices=("en", "zh"), required=True, help="the model's language")
    add("-o", "--output", type=Path, required=True, help="the pack to write")
    add("--tied-list", type=Path, help="the list of logical and physical model names")
    add("--lexicon", type=Path, help="a dictionary in the model's phones (default: built in)")
    add("--vowels", default="", help="the dictionary's vowels, where their names do not show it")
    add("--silence", help=f"the models of pauses and noises (default: {' '.join(PAUSES)})")
    add("--sample-rate", type=int, help="of the training audio (default: SOURCERATE, or 16000)")
    add("--drop-skips", action="store_true", help="ignore transitions that skip or go back")
    add("--compare", type=Path, metavar="CORPUS", help="check word starts against the shipped pack")


def run(arguments: argparse.Namespace) -> None:
    source = HtkSource(
        arguments.models,
        arguments.config,
        arguments.lang,
        arguments.tied_list,
        arguments.lexicon,
        arguments.vowels.split(),
        (arguments.silence or "").split() or PAUSES,
        arguments.sample_rate,
        arguments.drop_skips,
    )
    output = arguments.output
    inputs = [*source.models, source.config, source.tied_list, source.lexicon]
    check_outputs([Output("-o", output, PACK)], [*inputs, find_pack(source.language)])
    corpus = read_corpus(arguments.compare) if arguments.compare else None
    sections, (summary, *notes) = import_models(source, output.stem)
    print(f"{write_checked_pack(output, sections)}, {summary}", *notes, sep="\n", flush=True)
    if corpus is not None:
        print(compare_word_starts(output, find_pack(source.language), corpus))
