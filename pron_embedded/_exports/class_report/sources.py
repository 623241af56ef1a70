"""Results from a batch's JSON lines, a kiosk's kept files, or a table of recordings."""

import json
from collections.abc import Iterator
from dataclasses import MISSING
from pathlib import Path
from typing import Any, NamedTuple

from pron_embedded._core.errors import PronError
from pron_embedded._core.notes import Tell
from pron_embedded._lessons.batch_list import read_batch_list
from pron_embedded._scoring.results import Record, Result, from_dict
from pron_embedded._scoring.scorers import Scorers
from pron_embedded._tables import read_text_file

_JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")


class Reading(NamedTuple):
    speaker: str
    result: Result | None  # None where the recording could not be scored


def _add_verdicts(syllable: dict[str, Any]) -> None:
    """Version 0.1.0 judged only whole syllables: the lowest-scoring phone takes the blame."""
    if syllable["start"] is None:
        return
    weakest = min(syllable["phones"], key=lambda phone: phone["score"], default=None)
    for phone in syllable["phones"]:
        phone["verdict"] = "wrong" if syllable["mispronounced"] and phone is weakest else "right"
    if (tone := syllable["tone"]) and tone["expected"] in (1, 2, 3, 4):
        tone["verdict"] = "wrong" if syllable["wrong_tone"] else "right"


def _completed(kind: type[Record], values: dict[str, Any]) -> dict[str, Any]:
    """Just this version's fields, with the defaults of those that an older one did not write."""
    own = {}
    for name, field in kind.__dataclass_fields__.items():
        value = values[name] if field.default is MISSING else values.get(name, field.default)
        if (part := kind._parts.get(name)) and value is not None:
            is_list = isinstance(value, list)
            value = [_completed(part, one) for one in value] if is_list else _completed(part, value)
        own[name] = value
    return own


def _reading(values: Any) -> Reading:
    speaker = str(values.get("speaker") or "")
    if values["status"] == "error":
        return Reading(speaker, None)
    for word in values["words"]:
        for syllable in word["syllables"] if "verdict" not in word else ():
            _add_verdicts(syllable)
    fields = values | {"score": float(values["score"]), "measures": None, "pitch": None}
    return Reading(speaker, from_dict(Result, _completed(Result, fields)))


def _documents(path: Path, text: str) -> Iterator[tuple[str, Any]]:
    """One document, a list of them, or one a line; None for a line that is not JSON."""
    try:
        whole = json.loads(text)
    except (ValueError, RecursionError):
        for number, line in enumerate(text.split("\n"), 1):
            try:
                if line.strip():
                    yield f"{path}, line {number}", json.loads(line)
            except (ValueError, RecursionError):
                yield f"{path}, line {number}", None
    else:
        yield from ((str(path), one) for one in (whole if isinstance(whole, list) else [whole]))


def _from_json(path: Path, tell: Tell) -> Iterator[Reading]:
    for where, values in _documents(path, read_text_file(path)):
        try:
            yield _reading(values)
        except (AttributeError, KeyError, TypeError, ValueError):
            tell(f"{where} is not a result: passing over it")


def _from_recordings(path: Path, scorers: Scorers, tell: Tell) -> Iterator[Reading]:
    for entry in read_batch_list(path, None, scorers, tell):
        try:
            if entry.problem:
                raise PronError(entry.problem)
            scorer = scorers.pick(entry.text, entry.language)
            yield Reading(entry.speaker, scorer.score(entry.audio, entry.text))
        except PronError as error:
            tell(f"{entry.id}: {error}")
            yield Reading(entry.speaker, None)


def _is_json(path: Path) -> bool:
    if path.suffix.lower() in (".txt", ".log", ".out", ""):
        return path.is_file() and read_text_file(path).lstrip().startswith("{")
    return path.suffix.lower() in _JSON_SUFFIXES


def readings(path: Path, scorers: Scorers, tell: Tell) -> Iterator[Reading]:
    """A batch's CSV names no single sound, so like a list its recordings are scored again."""
    if not path.exists():
        raise PronError(f"there is no {path}")
    if not path.is_dir():
        yield from (
            _from_json(path, tell) if _is_json(path) else _from_recordings(path, scorers, tell)
        )
        return
    files = [one for one in sorted(path.rglob("[!.]*")) if one.suffix.lower() in _JSON_SUFFIXES]
    if not files:
        yield from _from_recordings(path, scorers, tell)
    for file in files:
        try:
            yield from _from_json(file, tell)
        except PronError as error:
            tell(str(error))
