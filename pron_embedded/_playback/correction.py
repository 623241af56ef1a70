"""The learner's own recording with its wrong tones or stress put right, checked by scoring it."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from pron_embedded._audio.samples import Pcm
from pron_embedded._feedback.contours import middle_of_voice, semitones
from pron_embedded._feedback.tone_shapes import SEMITONES_A_LEVEL, shape_of
from pron_embedded._feedback.units import Unit, language_of, units
from pron_embedded._playback.psola import Edit, Recording
from pron_embedded._scoring.request import Text
from pron_embedded._scoring.results import Pitch, Result, Word
from pron_embedded._scoring.scorer import Scorer
from pron_embedded._scoring.session import Session

# Tried in turn for each fault until it passes: how wide the movement is, how many semitones it is
# moved away from the middle of the voice, and how much longer the syllable becomes.
_MANNERS = ((1, 0, 1), (1.3, 1, 1.25), (0.75, 0, 1), (1.3, -2, 1.5), (1, 3, 1.5), (1.6, 0, 1.8))
_SHORTEST_TONE_SECONDS = 0.16
_NEUTRAL_SECONDS = 0.15
_STRESS_SEMITONES, _STRESS_DECIBELS, _STRESS_STRETCH = 2.5, 3.5, 1.4

_Manner = tuple[float, float, float]


@dataclass(frozen=True)
class Correction:
    pcm: Pcm
    fixed: dict[int, int]  # the places, among the result's units, that now pass, and on which try


def text_read(text: Text, result: Result) -> str:
    """Of allowed answers the one that was spoken, and of free speech what was recognised."""
    if text is None:
        return result.text or ""
    return text if isinstance(text, str) else text[result.choice or 0]


def _crossed(unit: Unit) -> set[str]:
    return {fault.kind for fault in unit.findings if fault.is_sure}


def correctable(found: Sequence[Unit]) -> list[int]:
    """Not where a sound is crossed too: with its tone or stress mended, it would still be wrong."""
    return [at for at, unit in enumerate(found) if _crossed(unit) in ({"tone"}, {"stress"})]


def _tone_edits(found: Sequence[Unit], at: int, middle: float, manner: _Manner) -> list[Edit]:
    unit, (width, shift, stretch) = found[at], manner
    if unit.start is None or unit.end is None or not (unit.tone and unit.tone.expected):
        return []
    tone, length = unit.tone.expected, unit.end - unit.start
    middle += -shift if tone in (3, 5) else shift
    wanted = [middle + (one - 3) * SEMITONES_A_LEVEL * width for one in shape_of(found, at, tone)]
    if tone == 5:
        shrink = max(min(_NEUTRAL_SECONDS / length, 1) / stretch**0.5, 0.4)
        return [Edit(unit.start, unit.end, wanted, shrink, decibels=-4 * width)]
    stretch *= min(max(_SHORTEST_TONE_SECONDS / length, 1), 2)
    return [Edit(unit.start, unit.end, wanted, stretch, evens_out=tone in (1, 2))]


def _stress_edits(word: Word, pitch: Pitch, manner: _Manner) -> list[Edit]:
    voiced = list(filter(None, semitones(pitch, word.start or 0, word.end or 0)))
    middle, strength = statistics.median(voiced or [0]), manner[0] * manner[2] ** 0.5
    rise, edits, is_past = _STRESS_SEMITONES * strength, [], False
    for syllable in word.syllables:
        if syllable.start is None or syllable.end is None:
            continue
        is_main = syllable.stress is not None and syllable.stress.expected == 1
        heights = (0.6, 1.2, 0.6) if is_main else (-0.6, -1.2) if is_past else (-0.5, -0.5)
        wanted = [middle + rise * height for height in heights] if voiced else []
        weight = strength if is_main else -strength
        stretch = min(max(_STRESS_STRETCH**weight, 0.55), 2)
        edits.append(Edit(syllable.start, syllable.end, wanted, stretch, _STRESS_DECIBELS * weight))
        is_past |= is_main
    return edits


def _passing(found: Sequence[Unit], wrong: Sequence[int], again: Sequence[Unit]) -> list[int]:
    """Those of `wrong` that were heard in the second scoring, with nothing crossed."""
    before = [at for at, unit in enumerate(found) if unit.verdict != "inserted"]
    after = [unit for unit in again if unit.verdict != "inserted"]
    if len(before) != len(after):
        return []
    return [
        at
        for at, unit in zip(before, after, strict=True)
        if at in wrong and unit.verdict in ("good", "medium") and not _crossed(unit)
    ]


def correct(
    scorer: Scorer,
    pcm: Pcm,
    rate: int,
    text: str,
    result: Result,
    session: Session | None = None,
    strictness: str | None = None,
) -> Correction | None:
    """`result` is that of `pcm`, with its pitch. None if no fault could be made to pass."""
    language, pitch = language_of(scorer.info), result.pitch
    found = units(result, language)
    if pitch is None or not (wrong := correctable(found)):
        return None
    recording, middle = Recording(pcm, rate, pitch), middle_of_voice(found, pitch)

    def edits(at: int, manner: _Manner) -> list[Edit]:
        if found[at].tone is None:
            return _stress_edits(result.words[found[at].word], pitch, manner)
        return [] if middle is None else _tone_edits(found, at, middle, manner)

    best, settled = None, dict[int, int]()
    for number in range(1, len(_MANNERS) + 1):
        manners = {at: _MANNERS[settled.get(at, number) - 1] for at in wrong}
        edited = recording.edited([edit for at in wrong for edit in edits(at, manners[at])])
        # A copy, so that the learner's own record does not take in this reading.
        speaker = session and scorer.session(session.to_bytes())
        again = scorer.score(edited, text, sample_rate=rate, session=speaker, strictness=strictness)
        fixed = _passing(found, wrong, units(again, language))
        settled = {at: settled.get(at, number) for at in fixed}
        if len(fixed) > (len(best.fixed) if best else 0):
            best = Correction(edited, settled)
        if len(fixed) == len(wrong):
            break
    return best
