"""`pron-tools bench`"""

import argparse
import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from pron_embedded import PronError, Scorer
from pron_embedded.internal import find_pack, guess_language, shipped_packs
from pron_tools.reports.bench.recordings import example_table, read_utterances
from pron_tools.reports.bench.report import report
from pron_tools.reports.table import Table
from pron_tools.statistics import sample

_MOST_LEARNERS = 200


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "data",
        nargs="*",
        type=Path,
        metavar="DATA",
        help="a corpus, or a table of audio and text (default: the checkout's example clips)",
    )
    add(
        "--model",
        nargs="+",
        action="extend",
        metavar="PACK",
        help="names or files (default: the shipped packs of each corpus's language)",
    )
    add("--limit", type=int, default=50, metavar="N", help="recordings to sample (default: 50)")
    add("--passes", type=int, default=3, metavar="N", help="keep the fastest of N (default: 3)")
    add("--no-pocketsphinx", action="store_true", help="do not time PocketSphinx on English")
    add("--learners", type=int, default=0, metavar="N", help="time pron serve with N at once")
    add("--json", action="store_true", help="print the tables as JSON")


def tables(arguments: argparse.Namespace) -> Iterator[tuple[str, Path, Table]]:
    packs = list(map(find_pack, arguments.model or shipped_packs()))
    is_mandarin = {pack: Scorer(pack).info.description.get("language") == "zh" for pack in packs}
    corpora = {path: read_utterances(path) for path in arguments.data or [example_table()]}
    served = False
    for path, utterances in corpora.items():
        for pack in packs:
            # A pack of a third language suits text that is taken for English.
            suited = [
                one for one in utterances if (guess_language(one.text) == "zh") == is_mandarin[pack]
            ]
            # In a large corpus, a few texts are taken for another language.
            if len(suited) > len(utterances) // 20:
                served = True
                chosen = sample(suited, arguments.limit)
                compare = not arguments.no_pocketsphinx
                for table in report(pack, chosen, arguments.passes, compare, arguments.learners):
                    yield pack.stem, path, table
    if not served:
        names = " or ".join(arguments.model or ["a shipped pack"])
        raise PronError(f"no recording of {', '.join(map(str, corpora))} suits {names}")


def run(arguments: argparse.Namespace) -> None:
    if arguments.passes < 1:
        raise PronError(f"--passes is {arguments.passes}; it must be at least 1")
    if not 0 <= arguments.learners <= _MOST_LEARNERS:
        raise PronError(f"--learners is {arguments.learners}; it must be 0 to {_MOST_LEARNERS}")
    if arguments.json:
        found = [
            {"pack": pack, "data": str(path), **table.to_dict()}
            for pack, path, table in tables(arguments)
        ]
        print(json.dumps(found, ensure_ascii=False))
        return
    for pack, path, table in tables(arguments):
        title = f"[{pack}, {Path(*path.resolve().parts[-2:])}] {table.title}"
        print(replace(table, title=title).to_text(), end="\n\n", flush=True)
