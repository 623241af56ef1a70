"""The packs that one command uses, opened as texts ask for them."""

import threading

from pron_embedded._core.errors import PronError
from pron_embedded._core.packs import TAIWAN, guess_language, languages
from pron_embedded._scoring.request import Text
from pron_embedded._scoring.scorer import Scorer


class Scorers:
    """With a `model`, every text goes to that pack. Without, its language picks a shipped one."""

    def __init__(self, model: str | None = None, language: str | None = None) -> None:
        """Of a `language`, only zh-TW matters: it opens `model` with Taiwan's readings."""
        variant = "TW" if language == TAIWAN else None
        self._chosen = None if model is None else Scorer(model, variant=variant)
        self._shipped: dict[str, Scorer] = {}
        self._lock = threading.Lock()

    def pick(self, text: Text, language: str | None = None) -> Scorer:
        """`language` may come from a stranger, so it is never taken as a path."""
        if language and language not in languages() and not self._speaks(language):
            raise PronError(
                f"no language {language[:40]!r}: choose one of {', '.join(languages())}"
            )
        if self._chosen is not None and (not language or self._speaks(language)):
            return self._chosen
        name = language or guess_language(text)
        with self._lock:
            if name not in self._shipped:
                self._shipped[name] = self._open(name)
            return self._shipped[name]

    def _open(self, name: str) -> Scorer:
        if name == TAIWAN and self._chosen is not None and self._speaks("zh"):
            return Scorer(self._chosen.info.path, variant="TW")
        return Scorer(name)

    def _speaks(self, language: str) -> bool:
        return (
            self._chosen is not None and self._chosen.info.description.get("language") == language
        )
