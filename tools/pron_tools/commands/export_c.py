"""`pron-tools export-c`: a pack as an aligned C array, to link into firmware."""

import argparse
from pathlib import Path

from pron_embedded.internal import Output, check_outputs, find_pack, write_atomically
from pron_tools.exchange.c_array import C_HEADER, C_SOURCE, Array, c_header, c_source, check_names
from pron_tools.exchange.files import read_bytes
from pron_tools.pack.container import encode_pack, read_pack
from pron_tools.pack.split import split


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("pack", help="a shipped pack's name, or a pack's path")
    parser.add_argument("-o", "--output", type=Path, required=True, help="the C file to write")
    parser.add_argument("--header", type=Path, help="also write a header that declares the array")
    parser.add_argument("--name", default="pron_pack", help="the array's name (default: pron_pack)")
    parser.add_argument("--section", help="a linker section for the array, such as .qspi_flash")
    parser.add_argument(
        "--split",
        metavar="SECTION",
        help="put the dictionary into a second array, NAME_slow, in this linker section",
    )


def run(arguments: argparse.Namespace) -> None:
    name, section = arguments.name, arguments.section
    check_names(name, section, arguments.split)
    source = find_pack(arguments.pack)
    outputs = (
        Output("-o", arguments.output, C_SOURCE),
        Output("--header", arguments.header, C_HEADER),
    )
    check_outputs(outputs, [source])
    pack = read_pack(source)
    arrays = [Array(name, section, read_bytes(source))]
    if arguments.split:
        fast, slow = map(encode_pack, split(pack))
        arrays = [Array(name, section, fast), Array(f"{name}_slow", arguments.split, slow)]
    write_atomically(arguments.output, c_source(arrays).encode())
    if arguments.header:
        write_atomically(arguments.header, c_header(arrays).encode())
    for array in arrays:
        print(f"wrote {arguments.output}: {array.name}, {len(array.content):,} bytes")
