"""Results from a batch's JSON lines, a kiosk's kept files, or a table of recordings."""

import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import MISSING
from pathlib import Path
from typing import Any, NamedTuple

from pron_embedded._core.errors import PronError
from pron_embedded._core.notes import Tell
from pron_embedded._core.outputs import identity
from pron_embedded._lessons.batch_list import Entry, is_kaldi, named_by_folders, read_batch_list
from pron_embedded._scoring.results import Record, Result, from_dict
from pron_embedded._scoring.scorers import Scorers
from pron_embedded._tables import read_text_file
from pron_embedded._tables.files import MAX_BYTES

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
            is_list = isinstance(value, list | tuple)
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


def _one_a_line(path: Path, lines: Iterable[str | bytes]) -> Iterator[tuple[str, Any]]:
    for number, line in enumerate(lines, 1):
        try:
            if line.strip():
                yield f"{path}, line {number}", json.loads(line)
        except (ValueError, RecursionError):
            yield f"{path}, line {number}", None


def _documents(path: Path) -> Iterator[tuple[str, Any]]:
    """One document, a list of them, or one a line; None for a line that is not JSON."""
    if os.access(path, os.R_OK) and path.stat().st_size > MAX_BYTES:  # a whole term's results
        with path.open("rb") as file:
            yield from _one_a_line(path, file)
        return
    text = read_text_file(path)
    try:
        whole = json.loads(text)
    except (ValueError, RecursionError):
        yield from _one_a_line(path, text.split("\n"))
    else:
        yield from ((str(path), one) for one in (whole if isinstance(whole, list) else [whole]))


def _from_json(path: Path, tell: Tell) -> Iterator[Reading]:
    for where, values in _documents(path):
        try:
            yield _reading(values)
        except (AttributeError, KeyError, TypeError, ValueError):
            tell(f"{where} is not a result: passing over it")


def _scored(entry: Entry, scorers: Scorers, tell: Tell) -> Reading:
    try:
        if entry.problem:
            raise PronError(entry.problem)
        scorer = scorers.pick(entry.text, entry.language)
        rate = scorer.info.sample_rate
        return Reading(entry.speaker, scorer.score(entry.load(rate), entry.text, sample_rate=rate))
    except PronError as error:
        tell(f"{entry.id}: {error}")
        return Reading(entry.speaker, None)


def _is_json(path: Path) -> bool:
    if path.suffix.lower() in (".txt", ".log", ".out", ""):
        return path.is_file() and read_text_file(path).lstrip().startswith("{")
    return path.suffix.lower() in _JSON_SUFFIXES


def _json_files(path: Path) -> list[Path]:
    if not path.exists():
        raise PronError(f"there is no {path}")
    if not path.is_dir():
        return [path] if _is_json(path) else []
    return [one for one in sorted(path.rglob("[!.]*")) if one.suffix.lower() in _JSON_SUFFIXES]


def _once_each(paths: Iterable[Path]) -> list[Path]:
    first: dict[object, Path] = {}
    for path in paths:
        first.setdefault(identity(path), path)
    return list(first.values())


def _entries(sources: list[Path], scorers: Scorers, tell: Tell) -> list[Entry]:
    """A recording that an earlier source gave is passed over, and lists come before folders."""
    folders = [path for path in sources if path.is_dir() and not is_kaldi(path)]
    listed: list[Entry] = []
    found: list[Entry] = []
    seen: set[object] = set()
    for path in sorted(sources, key=folders.__contains__):
        entries = read_batch_list(path, None, scorers, tell)
        keys = [(identity(entry.audio), entry.span) for entry in entries]
        new = [entry for entry, key in zip(entries, keys, strict=True) if key not in seen]
        (found if path in folders else listed).extend(new)
        seen.update(keys)
    return listed + (named_by_folders(found) if len(folders) > 1 else found)


def readings(paths: Iterable[Path], scorers: Scorers, tell: Tell) -> Iterator[Reading]:
    """A batch's CSV names no single sound, so like a list its recordings are scored again."""
    sources = {path: _json_files(path) for path in _once_each(paths)}
    for file in _once_each(file for files in sources.values() for file in files):
        try:
            yield from _from_json(file, tell)
        except PronError as error:
            if file in sources:
                raise
            tell(str(error))
    unscored = [path for path, files in sources.items() if not files]
    yield from (_scored(entry, scorers, tell) for entry in _entries(unscored, scorers, tell))
