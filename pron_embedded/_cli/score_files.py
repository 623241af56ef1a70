"""The files that `pron score` writes. Each writer is imported only for its option."""

import argparse
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from pron_embedded._core.outputs import PLOT, SESSION, Output, check_outputs


def file_stems(ids: Iterable[str]) -> Iterator[str]:
    """For the files of a batch's recordings: safe, and distinct on any disk."""
    used: Counter[str] = Counter()
    for one in ids:
        name = stem = re.sub(r"[^\w.-]+", "_", one).strip("._")[:60] or "recording"
        while used[name.casefold()]:
            used[stem.casefold()] += 1
            name = f"{stem}-{used[stem.casefold()]}"
        used[name.casefold()] += 1
        yield name


def textgrid_path(arguments: argparse.Namespace, stem: str | None) -> Path:
    """A recording of a batch has a `stem`, and the option then names a folder."""
    return Path(arguments.textgrid, f"{stem}.TextGrid" if stem else "")


def plot_path(arguments: argparse.Namespace, stem: str | None) -> Path:
    return Path(arguments.plot, f"{stem}.png" if stem else "")


def check_files(
    arguments: argparse.Namespace, recordings: Iterable[Path], stems: Sequence[str | None]
) -> None:
    outputs = [Output("--session", arguments.session, SESSION)]
    if arguments.csv:
        from pron_embedded._exports import spreadsheet

        spreadsheet.check_name(arguments.csv)
        outputs.append(Output("--csv", arguments.csv, spreadsheet.SCORES))
    if arguments.textgrid:
        from pron_embedded._exports.textgrid import TEXTGRID

        outputs += [Output("--textgrid", textgrid_path(arguments, one), TEXTGRID) for one in stems]
    if arguments.plot:
        from pron_embedded._exports import plot

        plot.check_name(plot_path(arguments, stems[0]))
        outputs += [Output("--plot", plot_path(arguments, one), PLOT) for one in stems]
    check_outputs(outputs, [*recordings, arguments.batch, arguments.text_file, arguments.model])
