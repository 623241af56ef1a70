"""`pron-tools quantize`."""

import argparse
from pathlib import Path

from pron_embedded.internal import PACK, Output, check_outputs
from pron_tools.core.acoustic import ACOUSTIC_TAGS
from pron_tools.core.scorer import scorer_of
from pron_tools.pack.container import write_pack


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("model", type=Path, metavar="MODEL", help="the folder that pron-tools train wrote")
    add("-o", "--output", type=Path, required=True, metavar="PACK", help="the pack to write")
    add(
        "--rated",
        type=Path,
        metavar="DATA_DIR",
        help="a speechocean762 data directory: also report the correlation lost",
    )


def run(arguments: argparse.Namespace) -> None:
    from pron_tools.recipe.float_model import load_model
    from pron_tools.reports.fixed_point import compare
    from pron_tools.reports.quantizing import agreement_lost

    check_outputs([Output("-o", arguments.output, PACK)], [arguments.model / "parts.pron"])
    model = load_model(arguments.model)
    pack = model.quantized()
    scorer_of(pack)  # a pack that the core refuses must not replace a good one
    write_pack(arguments.output, pack)
    count, stored = model.parameter_count, sum(len(pack.get(tag, b"")) for tag in ACOUSTIC_TAGS)
    print(f"Wrote {arguments.output}: {arguments.output.stat().st_size / 1024:.0f} KiB.")
    print(
        f"Its acoustic model has {count:,} parameters in {stored / 1024:.0f} KiB, "
        f"against {4 * count / 1024:.0f} KiB as floats.\n"
    )
    print(compare("What quantizing cost", pack, model.acoustic, model.hmms, model.trial).to_text())
    if arguments.rated:
        print(f"\n{agreement_lost(pack, model.acoustic, arguments.rated).to_text()}")
