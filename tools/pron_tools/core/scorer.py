"""The public scorer, as the tools need it."""

import tempfile
import weakref
from pathlib import Path
from typing import Any

from pron_embedded import Result, Scorer
from pron_embedded.internal import from_dict
from pron_tools.core.rescoring import Assessment, Hearing, OpenPack
from pron_tools.pack.container import Sections, read_pack, write_pack


def scorer_of(sections: Sections) -> Scorer:
    """For a pack that is not yet a file."""
    with tempfile.TemporaryDirectory() as folder:
        write_pack(path := Path(folder, "pack.pron"), sections)
        return Scorer(path)


class ReplayingScorer(Scorer):
    """Runs the acoustic model once on an array of features, however many texts it is held against.
    The array must not change meanwhile."""

    def __init__(self, pack: Path) -> None:
        super().__init__(pack)
        self._open = OpenPack(read_pack(pack))
        self._hearings: dict[int, Hearing] = {}

    def assess(self, features: Any, text: str) -> Assessment:
        if (key := id(features)) not in self._hearings:
            self._hearings[key] = self._open.hear(features.copy())
            weakref.finalize(features, self._hearings.pop, key)
        return Assessment(self._open, self._hearings[key], text)

    def score_features(self, features: Any, text: Any = None, **options: Any) -> Result:
        if options or not isinstance(text, str):
            return super().score_features(features, text, **options)
        return from_dict(Result, self.assess(features, text).result())
