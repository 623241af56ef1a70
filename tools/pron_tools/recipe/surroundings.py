"""A recipe's recorded rooms and noises."""

from pathlib import Path

from pron_embedded import PronError
from pron_embedded.internal import is_recording_name, load_audio
from pron_tools.learning.acoustic.scenes import Pcm, Surroundings


def _recordings(folder: Path, rate: int) -> list[Pcm]:
    paths = sorted(path for path in folder.rglob("*") if is_recording_name(path.name))
    return [load_audio(path, rate) for path in paths]


def read_surroundings(folder: Path, rate: int) -> Surroundings:
    found = Surroundings(*(_recordings(folder / name, rate) for name in Surroundings._fields))
    if not any(found):
        raise PronError(f"surroundings: {folder} has no recordings under rooms/ or noises/")
    return found
