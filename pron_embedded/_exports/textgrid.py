"""Praat's TextGrid, in its long text form."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from pron_embedded._core.atomic import write_atomically
from pron_embedded._core.outputs import Kind, starting_with
from pron_embedded._scoring.results import Phone, Result, Syllable, Word

_Interval = tuple[float, float, str]
_SHORTEST = 0.001  # Praat takes no empty interval
# Praat ends its lines with a space, so a grid that was corrected in it is not taken for ours.
TEXTGRID = Kind(
    "a TextGrid", starting_with(rb'File type = "ooTextFile"\n.*?name = "word-scores"\n', 1 << 22)
)


def _score(part: Word | Syllable | Phone) -> str:
    score = "" if part.score is None else f"{part.score:.0f}"
    return f"{score} {getattr(part, 'error', None) or ''}".strip()


def _tone(syllable: Syllable) -> str:
    tone = syllable.tone
    return "" if tone is None else f"{tone.expected or '-'}/{tone.heard or '-'}"


def _intervals(
    parts: Sequence[Any], label: Callable[[Any], str], end: float
) -> Iterator[_Interval]:
    """A tier must cover the recording with no gap."""
    time = 0.0
    for part in parts:
        if part.start is None or min(part.end, end) <= max(part.start, time):
            continue
        if part.start > time:
            yield time, part.start, ""
        yield max(part.start, time), min(part.end, end), label(part)
        time = min(part.end, end)
    if time < end:
        yield time, end, ""


def write(path: Path, result: Result) -> None:
    syllables = [syllable for word in result.words for syllable in word.syllables]
    phones = [phone for syllable in syllables for phone in syllable.phones]
    levels: dict[str, Sequence[Any]] = {
        "word": result.words,
        "syllable": syllables,
        "phone": phones,
    }
    tiers: list[tuple[str, Sequence[Any], Callable[[Any], str]]] = [
        *((f"{name}s", parts, lambda part: part.text or "") for name, parts in levels.items()),
        *((f"{name}-scores", parts, _score) for name, parts in levels.items()),
        ("phones-heard", phones, lambda phone: phone.heard or ""),
    ]
    if any(syllable.tone for syllable in syllables):
        tiers.append(("tones", syllables, _tone))

    end = max(result.duration, _SHORTEST)
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', ""]
    lines += ["xmin = 0", f"xmax = {end}", "tiers? <exists>", f"size = {len(tiers)}", "item []:"]
    for tier_number, (name, parts, label) in enumerate(tiers, 1):
        intervals = list(_intervals(parts, label, end))
        lines.append(f"    item [{tier_number}]:")
        head = ['class = "IntervalTier"', f'name = "{name}"', "xmin = 0", f"xmax = {end}"]
        lines += [f"        {line}" for line in [*head, f"intervals: size = {len(intervals)}"]]
        for number, (start, stop, text) in enumerate(intervals, 1):
            quoted = text.replace('"', '""')
            lines.append(f"        intervals [{number}]:")
            fields = [f"xmin = {start}", f"xmax = {stop}", f'text = "{quoted}"']
            lines += [f"            {line}" for line in fields]
    write_atomically(path, "\n".join([*lines, ""]).encode())
