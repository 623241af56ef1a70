"""`pron-tools tune`"""

import argparse
import json
import sys
from pathlib import Path

from pron_embedded import PronError
from pron_embedded.internal import PACK, PLOT, Output, check_outputs, find_pack
from pron_tools.commands.rating_options import add_rating_options, language_of, ratings_from
from pron_tools.corpora.ratings.rated import Scale
from pron_tools.learning.tuning.grades import Cuts
from pron_tools.learning.tuning.simplex import METHODS, PARTS
from pron_tools.pack.container import decode_description, encode_description, read_pack, write_pack
from pron_tools.pack.measures import with_silence_setting
from pron_tools.pack.scoring import Scoring
from pron_tools.statistics import sample


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "ratings",
        type=Path,
        metavar="RATINGS",
        help="a table of audio, text, score and speaker; a speechocean762 data directory; or OMPAL",
    )
    add("-o", "--output", type=Path, required=True, metavar="PACK", help="the pack to write")
    add("--model", metavar="PACK", help="the pack to start from (default: by the texts' language)")
    add_rating_options(parser)
    add(
        "--grades",
        nargs=2,
        metavar=("MEDIUM", "GOOD"),
        help="your lowest ratings for medium and good (default: 60%% and 80%% of the scale)",
    )
    add(
        "--fit",
        nargs="+",
        choices=PARTS,
        default=PARTS,
        help="the default method's scores, the rank formula's, or the mappers (default: all)",
    )
    add(
        "--keep",
        nargs="+",
        choices=["cuts", *(name for method in METHODS.values() for name in method.parameters)],
        default=(),
        metavar="PARAMETER",
        help="leave these as they are: any that the report lists, or `cuts` for the grades' two",
    )
    add(
        "--next-to-silence",
        choices=("count", "skip"),
        help="whether the measures count the phones next to a silence (default: as the pack does)",
    )
    add("--hold-out", type=int, default=4, metavar="N", help="one speaker in N (4); 0 for none")
    add("--limit", type=int, metavar="N", help="use a sample of N recordings")
    add("--plot", type=Path, metavar="FILE", help="the picture (default: PACK with .png)")
    add("--json", action="store_true", help="print the tables as JSON")


def _check(arguments: argparse.Namespace, plot: Path) -> None:
    from pron_tools.reports.plots import FORMATS

    if arguments.hold_out < 0 or arguments.hold_out == 1:
        raise PronError("--hold-out takes 2 or more, or 0 to hold out nobody")
    if plot.suffix.lower() not in FORMATS:
        raise PronError(f"--plot takes a file ending in {', '.join(FORMATS)}")
    if arguments.next_to_silence and "mappers" not in arguments.fit:
        raise PronError("--next-to-silence changes the measures, so --fit must include mappers")
    if arguments.grades and not set(METHODS) & set(arguments.fit):
        raise PronError("--grades needs scores to cut, so --fit must include default or rank")


def _raters_cuts(arguments: argparse.Namespace, scale: Scale) -> Cuts | None:
    if not arguments.grades:
        # The methods share the cuts, so the rank method alone moves them only on request.
        return Cuts.of(Scoring()) if "default" in arguments.fit else None
    cuts = Cuts(*(scale.out_of_100(one, "--grades") for one in arguments.grades))
    if cuts.medium_from >= cuts.good_from:
        raise PronError("--grades takes the lowest medium rating, then the lowest good one")
    return cuts


def run(arguments: argparse.Namespace) -> None:
    from pron_tools.learning.tuning.tune import tune
    from pron_tools.reports import tuning as report

    if not arguments.output.name or arguments.output.is_dir():
        raise PronError(f"{arguments.output} is a folder: -o takes the new pack's file name")
    plot = arguments.plot or arguments.output.with_suffix(".png")
    _check(arguments, plot)
    ratings = ratings_from(arguments.ratings, arguments)
    texts = [rated.utterance.text for rated in ratings.recordings]
    source = find_pack(arguments.model or language_of(texts))
    outputs = Output("-o", arguments.output, PACK), Output("--plot", plot, PLOT)
    check_outputs(outputs, [source, arguments.ratings])
    pack = read_pack(source)
    if arguments.next_to_silence:
        pack = with_silence_setting(pack, arguments.next_to_silence == "skip")
    tuning = tune(
        pack,
        sample(ratings.recordings, arguments.limit),
        arguments.fit,
        hold_out=arguments.hold_out,
        raters_cuts=_raters_cuts(arguments, ratings.scale),
        keep=arguments.keep,
    )
    changed = {"name": arguments.output.stem, "tuned": f"tuned to {len(tuning.fitted)} ratings"}
    description = encode_description(decode_description(pack) | changed)
    write_pack(arguments.output, pack | tuning.sections | description)
    tables = report.tables(tuning, ratings.notes)
    if arguments.json:
        print(json.dumps([table.to_dict() for table in tables], ensure_ascii=False))
    else:
        print("\n\n".join(table.to_text() for table in tables), end="\n\n", flush=True)
    report.plot(tuning, plot)
    print(f"Wrote {arguments.output} and {plot}.", file=sys.stderr)
