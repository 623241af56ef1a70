"""Builds the bare-metal example with a pack, and runs it."""

import json
import shutil
import tempfile
from functools import cache
from pathlib import Path

import soundfile
from devices.builds import build, run

from pron_tools.cli import main as pron_tools


@cache
def _image(pack, preset):
    board = build(preset)
    source = board.folder / f"{pack.stem}.c"
    assert pron_tools(["export-c", str(pack), "-o", str(source)]) == 0
    board.make("firmware", PRON_FIRMWARE_PACK=source)
    return shutil.copy(board.folder / "firmware.elf", source.with_suffix(".elf"))


def run_firmware(pack, samples, text, preset="cortex-m4"):
    """The result's JSON as printed, and what it cost."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(_image(pack, preset), Path(folder, "firmware.elf"))
        soundfile.write(Path(folder, "clip.wav"), samples, 16000)
        emulator = build(preset).emulator
        output = run(*emulator, "firmware.elf", "-append", f"clip.wav {text}", cwd=folder)
    result, cost = output.splitlines()[:2]
    return result, json.loads(cost)
