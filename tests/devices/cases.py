"""Scoring through score_cases.c, on any build."""

import json
import re
import struct
import tempfile
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import needs
import numpy as np
from devices.builds import run

_HEADER = (needs.ROOT / "csrc/include/pron.h").read_text()
_ERRORS = ["OK", *re.findall(r"^    PRON_ERROR_(\w+)", _HEADER, re.MULTILINE)]


def header_constant(name):
    return int(re.search(rf"#define PRON_{name} (\d+)", _HEADER)[1])


def public_functions():
    return set(re.findall(r"^PRON_API [^(]*?(\w+)\(", _HEADER, re.MULTILINE))


@dataclass(frozen=True)
class Case:
    pack: bytes = field(repr=False)
    samples: np.ndarray = field(repr=False)
    texts: tuple[str, ...]
    slow_part: bytes = field(default=b"", repr=False)  # of a split pack
    plain_c: bool = False
    skip_checksum: bool = False
    by_rank: bool = False
    measures: bool = False
    pitch: bool = False
    max_audio_ms: int = 10_000
    wait_ms: int = 0
    strictness: int = 0
    largest_chunk: int = 0
    by_features: bool = False
    in_session: bool = False  # such cases in a row share one session
    arena_shortfall: int = 0
    seed: int = 1  # for the chunks' sizes and the arena's first contents

    def encode(self):
        options = struct.pack(
            "<12I",
            self.plain_c + 4 * self.skip_checksum,
            self.by_rank,
            self.measures + 2 * self.pitch,
            self.max_audio_ms,
            self.wait_ms,
            self.strictness,
            self.largest_chunk,
            self.by_features,
            self.in_session,
            self.arena_shortfall,
            self.seed,
            len(self.texts),
        )
        texts = [text.encode() + b"\0" for text in self.texts]
        fields = [*texts, self.pack, self.slow_part, self.samples.astype("<i2").tobytes()]
        return options + b"".join(struct.pack("<I", len(part)) + part for part in fields)


@dataclass(frozen=True)
class Outcome:
    """Equal when the JSON is, byte for byte."""

    json: str
    kernels: str = field(compare=False)
    arena_size: int = field(compare=False)
    stack_size: int = field(compare=False)  # measured on the bare-metal board only
    instructions: int = field(compare=False)  # on bare metal, from pron_begin to pron_finish

    @property
    def error(self):
        return _ERRORS[json.loads(self.json)["error"]]

    @property
    def result(self):
        assert self.error == "OK"
        return json.loads(self.json)["result"]


@cache
def program_of(built):
    built.make("score_cases")
    return built.folder / "score_cases"


def score(built, cases, program=None):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "cases").write_bytes(b"".join(case.encode() for case in cases))
        output = run(*built.emulator, program or program_of(built), cwd=folder)
    rows = [line.split("\t") for line in output.split("\n")[:-1]]
    assert len(rows) == len(cases)
    return [Outcome(text, kernels, *map(int, sizes)) for text, kernels, *sizes in rows]
