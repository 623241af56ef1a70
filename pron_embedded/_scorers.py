"""The packs that one command uses, opened as texts ask for them."""

import threading

from pron_embedded._errors import PronError
from pron_embedded._packs import guess_language, shipped_packs
from pron_embedded._request import Text
from pron_embedded._scorer import Scorer


class Scorers:
    """With a `model`, every text goes to that pack. Without, its language picks a shipped one."""

    def __init__(self, model: str | None = None) -> None:
        self._chosen = None if model is None else Scorer(model)
        self._shipped: dict[str, Scorer] = {}
        self._lock = threading.Lock()

    def pick(self, text: Text, language: str | None = None) -> Scorer:
        """`language` may come from a stranger, so it is never taken as a path."""
        if language and language not in shipped_packs() and not self._speaks(language):
            raise PronError(
                f"no language {language[:40]!r}: choose one of {', '.join(shipped_packs())}"
            )
        if self._chosen is not None and (not language or self._speaks(language)):
            return self._chosen
        name = language or guess_language(text)
        with self._lock:
            if name not in self._shipped:
                self._shipped[name] = Scorer(name)
            return self._shipped[name]

    def _speaks(self, language: str) -> bool:
        return (
            self._chosen is not None and self._chosen.info.description.get("language") == language
        )
