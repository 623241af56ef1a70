"""The large English pack's table for measure_figures.py: on ARM Linux, and in WebAssembly."""

import subprocess
import sys
import tempfile
from pathlib import Path

import needs
from devices.builds import build, run
from devices.cases import Case, program_of
from devices.clips import SENTENCES, shipped_pack_path

from pron_tools.reports.table import Table

DEVICES = needs.ROOT / "tests" / "devices"
CLIP = SENTENCES["en"]
SECONDS = len(CLIP.samples) / 16000
PIS = {
    "Pi 5, 64-bit": ("aarch64", "cortex-a76"),
    "Pi 3 or 4, 64-bit": ("aarch64", "cortex-a53"),
    "Pi 2 to 5, 32-bit": ("armv7", "cortex-a7"),
    "Pi Zero or 1": ("armv6", "arm1176"),
}


def instructions(built, case, folder):
    (folder / "cases").write_bytes(case.encode())
    command = [*built.emulator, "-plugin", folder / "count.so", program_of(built)]
    return int(subprocess.run(command, cwd=folder, capture_output=True, check=True).stderr)


def arm_rows(pack, folder):
    """Opening the pack and reading the text are taken off."""
    run(
        "gcc",
        "-O2",
        "-shared",
        "-fPIC",
        DEVICES / "count_instructions.c",
        "-o",
        folder / "count.so",
    )
    cases = [
        Case(pack.read_bytes(), part, (CLIP.text,)) for part in (CLIP.samples, CLIP.samples[:0])
    ]
    for name, (device, cpu) in PIS.items():
        whole, silent = (instructions(build(device).emulating(cpu), one, folder) for one in cases)
        yield [
            f"million instructions a second of audio: {name}",
            round((whole - silent) / SECONDS / 1e6),
        ]


def web_rows(pack, folder):
    (built := build("wasm")).make("pron_wasm")
    CLIP.samples.tofile(audio := folder / "audio")
    command = needs.program("node"), DEVICES / "time_web.mjs", built.folder / "web"
    load, first, least = map(float, run(*command, pack, audio, CLIP.text).split())
    yield ["WebAssembly: ms to load the pack", round(1000 * load)]
    yield ["WebAssembly: ms for a second of audio, the first time", round(1000 * first / SECONDS)]
    yield ["WebAssembly: ms for a second of audio, at best", round(1000 * least / SECONDS)]


def tables(pack=None):
    pack = Path(pack or shipped_pack_path("en-large")).resolve()
    with tempfile.TemporaryDirectory() as folder:
        rows = [*arm_rows(pack, Path(folder)), *web_rows(pack, Path(folder))]
    return [Table("The large pack elsewhere", ["", f"`{pack.stem}`"], rows)]


if __name__ == "__main__":
    print(tables(*sys.argv[1:])[0].to_text())
