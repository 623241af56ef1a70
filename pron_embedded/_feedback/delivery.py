"""Advice on the reading as a whole: pauses, pace, flow and melody."""

from __future__ import annotations

import math
import statistics
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from pron_embedded._feedback.strings import Strings
from pron_embedded._feedback.units import GOOD, Unit
from pron_embedded._feedback.wording import places

if TYPE_CHECKING:
    from pron_embedded._scoring.results import Result

# Syllables a second. Nine in ten learners whose fluency is good are faster than the first.
_SLOW, _FAST = 2.2, 5.5
_FEWEST_SYLLABLES = 4  # a shorter text has no pace or rhythm to speak of
_FLAT_SEMITONES = 3.0
_BREAK_SECONDS = 0.15


def _pace(result: Result) -> float | None:
    """With the long pauses left out, as they have advice of their own."""
    syllables = [syllable for word in result.words for syllable in word.syllables]
    times = [(one.start, one.end) for one in syllables if one.start is not None and one.end]
    if len(times) < _FEWEST_SYLLABLES:
        return None
    paused = sum(pause.end - pause.start for pause in result.pauses)
    return len(times) / max(times[-1][1] - times[0][0] - paused, 0.1)


def _is_flat(result: Result) -> bool:
    voiced = [hz for hz in result.pitch.hz if hz] if result.pitch else []
    if len(voiced) < 10:
        return False
    low, *_, high = statistics.quantiles(voiced, n=10)
    return 12 * math.log2(high / low) < _FLAT_SEMITONES


def _pauses(result: Result, found: Sequence[Unit], say: Strings) -> str:
    longest = max(result.pauses, key=lambda pause: pause.end - pause.start)
    after = [u for u in found if u.score is not None and (u.start or 0) > longest.start]
    return say(
        "delivery.pause" if len(result.pauses) == 1 else "delivery.pauses",
        where=places(after[:1] or found[-1:], say),
        seconds=f"{longest.end - longest.start:.1f}",
        count=len(result.pauses),
    )


def _breaks(result: Result, found: Sequence[Unit], say: Strings) -> str:
    """Names the longest gap between words that no punctuation explains."""
    plain = " ".join((result.text or "").split())
    gaps = [
        (after.start - before.end, [before, after])
        for before, after in pairwise(found)
        if before.end and after.start
        if any(f"{before.label}{space}{after.label}" in plain for space in (" ", ""))
    ]
    seconds, pair = max(gaps, key=lambda gap: gap[0], default=(0, []))
    if seconds < _BREAK_SECONDS:
        return say("delivery.choppy")
    return say("delivery.gap", before=places(pair[:1], say), after=places(pair[1:], say))


def delivery(result: Result, found: Sequence[Unit], say: Strings) -> Iterator[tuple[float, str]]:
    """Each line, with the score of what it would mend."""
    pace, fluency = _pace(result), 100 if result.fluency is None else result.fluency
    if result.pauses and found:
        yield min(fluency, GOOD), _pauses(result, found, say)
    if pace is None:
        return
    if fluency < GOOD and pace < _SLOW:
        yield fluency, say("delivery.slow", rate=f"{pace:.1f}")
    elif result.grade != "good" and pace > _FAST:
        yield result.score, say("delivery.fast", rate=f"{pace:.1f}")
    elif fluency < GOOD and not result.pauses and all(u.verdict != "inserted" for u in found):
        yield fluency, _breaks(result, found, say)
    if result.prosody is not None and result.prosody < GOOD:
        # Prosody falls with fluency, so it goes after it unless it is clearly the worse.
        yield result.prosody + 5, say("delivery.flat" if _is_flat(result) else "delivery.rhythm")
