"""Measures the tables of docs/figures.md again, and prints them.

The page has a comment above each table: `<!-- NAME: COMMAND | TITLE -->`. A command is `evaluate`
or `bench` of pron-tools, with CORPORA for that folder, or else `devices`, `large` or
`adapting CORPUS PACK`. Of the first table whose title starts with TITLE, the rows that the page
lists are kept. Commands parted by `;` stand side by side. With `--model A/B`, each cell has both
packs' figures.
"""

import argparse
import contextlib
import re
import shlex
import sys
from functools import cache
from pathlib import Path

import measure_adapting
import measure_devices
import measure_large_pack
import needs

from pron_embedded.internal import write_atomically
from pron_tools.commands import bench, evaluate
from pron_tools.reports.table import Table, cell_text

PAGE = needs.ROOT / "docs" / "figures.md"
BLOCK = re.compile(r"^(<!-- ([\w-]+): (.+?)(?: \| (.+?))? -->\n\n)((?:\|.*\n)+)", re.MULTILINE)


@cache
def measure(command, corpora):
    with contextlib.redirect_stdout(sys.stderr):
        if command == "devices":
            return measure_devices.tables(corpora)
        if command == "large":
            return measure_large_pack.tables()
        verb, *words = (word.replace("CORPORA", str(corpora)) for word in shlex.split(command))
        if verb == "adapting":
            return measure_adapting.tables(Path(words[0]), words[1])
        module, parser = {"evaluate": evaluate, "bench": bench}[verb], argparse.ArgumentParser()
        module.add_arguments(parser)
        return [table for *_, table in module.tables(parser.parse_args(words))]


def table_of(command, title, corpora):
    found = re.search(r"--model (\S+)", command)
    commands = (
        [command.replace(found[0], f"--model {one}") for one in found[1].split("/")]
        if found
        else [command]
    )
    tables = [
        next(one for one in measure(own, corpora) if one.title.startswith(title or ""))
        for own in commands
    ]
    return tables[0].columns[1:], [{name.strip(): row for name, *row in one.rows} for one in tables]


def remeasured(commands, title, old, corpora):
    heading, _, *names = (line.split("|")[1].strip() for line in old.splitlines())
    columns, rows = [heading], [[name] for name in names]
    for command in commands.split("; "):
        own, packs = table_of(command, title, corpora)
        columns += own
        for row in rows:
            for cells in zip(*(one[row[0]] for one in packs), strict=True):
                row.append(
                    " / ".join(map(cell_text, cells)).replace("- / -", "-").replace("% /", " /")
                )
    return Table("", columns, rows).to_markdown() + "\n"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="the folder with zh-sentences and the others")
    parser.add_argument("names", nargs="*", help="only these tables")
    parser.add_argument("--write", action="store_true", help="put the tables into the page too")
    arguments = parser.parse_args()
    blocks = {block[2]: block for block in BLOCK.finditer(PAGE.read_text(encoding="utf-8"))}
    if unknown := set(arguments.names) - blocks.keys():
        parser.error(f"there is no table {min(unknown)}: they are {', '.join(blocks)}")
    for name in arguments.names or blocks:
        comment, _, commands, title, old = blocks[name].groups()
        new = remeasured(commands, title, old, arguments.corpora)
        print(f"## {name}\n\n{new}", flush=True)
        if arguments.write:
            page = PAGE.read_text(encoding="utf-8")
            write_atomically(PAGE, page.replace(comment + old, comment + new).encode())


if __name__ == "__main__":
    main()
