"""`pron-tools adapt`."""

import argparse
import sys
from pathlib import Path

from pron_embedded import PronError
from pron_embedded.internal import PACK, Output, check_outputs, find_pack
from pron_tools.pack.container import decode_description, encode_description, read_pack, write_pack
from pron_tools.statistics import sample

_MOST_HELD_OUT = 400


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("pack", metavar="PACK", help="the pack to start from, large or small: a name or a file")
    add(
        "corpora", type=Path, nargs="+", metavar="CORPUS", help="correct readings, with their texts"
    )
    add("-o", "--output", type=Path, required=True, metavar="OUT", help="the pack to write")
    add("--hold-out", type=int, default=4, metavar="N", help="one speaker in N (4)")
    add(
        "--updates",
        type=int,
        metavar="N",
        help="of the network (default: by the minutes of speech)",
    )


def run(arguments: argparse.Namespace) -> None:
    if arguments.hold_out < 2:
        raise PronError("--hold-out takes 2 or more")
    if arguments.updates is not None and arguments.updates < 1:
        raise PronError("--updates takes 1 or more")
    source = find_pack(arguments.pack)
    check_outputs([Output("-o", arguments.output, PACK)], [source, *arguments.corpora])
    pack = read_pack(source)
    if not pack.keys() & {"NNET", "XFMR"}:
        raise PronError(f"{arguments.pack} has no network to adapt: train a new GMM instead")

    from pron_tools.learning.judge.moving import with_moved_thresholds
    from pron_tools.recipe.adapt import fine_tuned, split_corpora, utterances_of
    from pron_tools.recipe.check import first_problems
    from pron_tools.reports import adapting

    split = split_corpora(pack, arguments.corpora, arguments.hold_out)
    for problem in first_problems(split.problems):
        print(problem, file=sys.stderr)
    held_out = utterances_of(sample(split.held_out, _MOST_HELD_OUT))
    minutes = sum(one.seconds for one in split.train) / 60
    counts = f"learnt from: {len(split.train)} ({minutes:.1f} min); held out: {len(held_out)}"
    notes = [f"Recordings {counts}."]
    if split.shares_voices:
        notes.append("All are of one speaker, so this says nothing of other voices.")

    before, adapted = (
        adapting.measure(pack, held_out),
        fine_tuned(pack, split.train, arguments.updates),
    )
    if "JUDG" in pack:
        adapted = with_moved_thresholds(adapted, held_out)
        notes.append("The thresholds were set again on the same recordings.")
    else:
        notes.append("This pack has no judge of its own, so its thresholds stay.")
    after = adapting.measure(adapted, held_out)
    print(adapting.table(before, after, "SYLL" in pack, notes).to_text(), flush=True)
    if fault := after.fault_beside(before):
        raise PronError(f"the adapted pack is worse, and was not written: {fault}")
    changed = {"name": arguments.output.stem, "adapted": f"adapted to {minutes:.0f} min of speech"}
    write_pack(arguments.output, adapted | encode_description(decode_description(pack) | changed))
    print(f"Wrote {arguments.output}.", file=sys.stderr)
