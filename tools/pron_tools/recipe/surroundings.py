"""A recipe's recorded rooms and noises."""

from collections.abc import Iterable
from pathlib import Path

from pron_embedded import PronError
from pron_embedded.internal import is_recording_name, load_audio
from pron_tools.corpora.downloads import SURROUNDINGS
from pron_tools.learning.acoustic.scenes import Pcm, Surroundings


def _recordings(folders: Iterable[Path], rate: int) -> list[Pcm]:
    paths = sorted(path for one in folders for path in one.rglob("*"))
    return [load_audio(path, rate) for path in paths if is_recording_name(path.name)]


def read_surroundings(root: Path, name: str, rate: int) -> Surroundings:
    """The folder of that path, or else the downloads that it was made from."""
    downloads = () if (root / name).exists() else SURROUNDINGS.get(name, ())
    places = [list(root.glob(one.pattern)) for one in downloads] or [
        [root / name / kind] for kind in Surroundings._fields
    ]
    found = Surroundings(*(_recordings(folders, rate) for folders in places))
    if not any(found):
        others = "".join(f", nor has {one}" for one in downloads)
        raise PronError(
            f"surroundings: {root / name} has no recordings under rooms/ or noises/{others}"
        )
    return found
