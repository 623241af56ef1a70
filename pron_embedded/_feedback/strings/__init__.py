"""All that a learner or a teacher reads, in one JSON file for each interface language."""

import json
import os
from functools import cache
from pathlib import Path
from typing import Any

from pron_embedded._core.errors import PronError

_FOLDER = Path(__file__).parent
LANGUAGES = tuple(sorted(path.stem for path in _FOLDER.glob("*.json")))


class Strings:
    """Called with a dotted key and the values of its `{places}`."""

    def __init__(self, language: str, tree: dict[str, Any]) -> None:
        self.language, self.tree = language, tree

    def find(self, key: str) -> str | None:
        found: Any = self.tree
        for part in key.split("."):
            found = found.get(part) if isinstance(found, dict) else None
        return found if isinstance(found, str) else None

    def __call__(self, key: str, **values: object) -> str:
        if (template := self.find(key)) is None:
            raise KeyError(key)
        return template.format(**values)

    def joined(self, first: str, second: str) -> str:
        """Two sentences, either of which may be empty."""
        return self("sentences", first=first, second=second).strip()

    def how_to_say(self, language: str, phone: str) -> str:
        lines: dict[str, str] = self.tree["sounds"].get(language.partition("-")[0], {})
        own = (line for phones, line in lines.items() if phone in phones.split())
        return next(own, self("sound.general"))


@cache
def _load(language: str) -> Strings:
    return Strings(language, json.loads((_FOLDER / f"{language}.json").read_bytes()))


def _base(tag: str) -> str:
    return tag.replace("_", "-").partition("-")[0].lower()


def strings(language: str = "en") -> Strings:
    """`language` may name a region too, as zh-CN does."""
    if not isinstance(language, str) or _base(language) not in LANGUAGES:
        raise PronError(f"no advice in {str(language)[:40]!r}: choose {' or '.join(LANGUAGES)}")
    return _load(_base(language))


def locale_language() -> str:
    """The terminal's language, or English where there are no strings in it."""
    settings = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    language = _base(next(filter(None, settings), "en"))
    return language if language in LANGUAGES else "en"
