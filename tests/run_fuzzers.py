"""Fuzzes at length. The corpus, and any input that fails, are kept in build/fuzz."""

import argparse
import subprocess
import sys

import needs
from fuzz import fuzzers

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=fuzzers.NAMES)
    parser.add_argument("--seconds", type=int, default=600, help="for each harness")
    arguments = parser.parse_args()
    for name in [arguments.only] if arguments.only else fuzzers.NAMES:
        command = fuzzers.command(name, needs.ROOT / "build" / "fuzz" / name)
        if status := subprocess.call([*command, f"-max_total_time={arguments.seconds}"]):
            sys.exit(status)
