"""The packs that one command uses, opened as texts ask for them."""

import os
import threading

from pron_embedded._core.errors import PronError
from pron_embedded._core.interface import CoreError
from pron_embedded._core.packs import LARGE, TAIWAN, guess_language, languages
from pron_embedded._scoring.request import Text
from pron_embedded._scoring.scorer import Scorer

_ERROR_COMPILED_OUT = 10


def open_if_built_in(name: str) -> Scorer | None:
    """None for a pack that needs a part which this build of the core leaves out."""
    try:
        return Scorer(name)
    except CoreError as error:
        if error.code != _ERROR_COMPILED_OUT:
            raise
        return None


def _small_packs_wanted() -> bool:
    size = os.environ.get("PRON_PACKS") or "auto"
    if size not in ("auto", "small"):
        raise PronError(f"PRON_PACKS is {size[:40]!r}: set it to small or auto")
    return size == "small"


class Scorers:
    """With a `model` or a `language`, every text goes to that pack. Otherwise the text's language
    picks a shipped one: the large one where the CPU has a vector kernel for it, unless `small`."""

    def __init__(
        self, model: str | None = None, language: str | None = None, *, small: bool = False
    ) -> None:
        """Beside a `model`, only the language zh-TW matters: it gives Taiwan's readings."""
        self._small = small or _small_packs_wanted()
        self._shipped: dict[str, Scorer] = {}
        self._lock = threading.Lock()
        self._chosen: Scorer | None = None
        if model is not None:
            self._chosen = Scorer(model, variant="TW" if language == TAIWAN else None)
        elif language:
            self._chosen = self.pick(None, language)

    @property
    def language(self) -> str | None:
        """That of the pack which was chosen for every text, if one was."""
        return self._chosen.info.description.get("language") if self._chosen else None

    def pick(self, text: Text, language: str | None = None) -> Scorer:
        """`language` may come from a stranger, so it is never taken as a path."""
        if self._chosen is not None and (not language or language == self.language):
            return self._chosen
        name = language or guess_language(text)
        with self._lock:
            if name not in self._shipped:
                self._shipped[name] = self._open(name)
            return self._shipped[name]

    def _open(self, name: str) -> Scorer:
        if name not in (known := languages()):
            raise PronError(f"no language {name[:40]!r}: choose one of {', '.join(known)}")
        if name == TAIWAN and self._chosen is not None and self.language == "zh":
            return Scorer(self._chosen.info.path, variant="TW")
        if not self._small and name + LARGE in known:
            large = self._shipped.get(name + LARGE) or open_if_built_in(name + LARGE)
            if large is not None and large.info.kernels != "c":
                return self._shipped.setdefault(name + LARGE, large)
        return Scorer(name)
