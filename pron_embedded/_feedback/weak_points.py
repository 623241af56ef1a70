"""A session's weakest sounds and tones, with what to do about each."""

from dataclasses import dataclass

from pron_embedded._feedback.faults import DROPPED
from pron_embedded._feedback.notation import phone_label
from pron_embedded._feedback.strings import Strings
from pron_embedded._scoring.results import SessionSummary, Weakness

_MOST_POINTS = 5


@dataclass(frozen=True)
class WeakPoint:
    label: str
    heard: str | None
    errors: int
    attempts: int
    advice: str
    topics: tuple[str, ...]


def name_of(sound: str, language: str, say: Strings) -> str:
    """Of a phone, or of a tone's digit."""
    if tone := say.find(f"tone_names.{sound}"):
        return say("tone_label", tone=sound, name=tone)
    return say("sound.silence") if sound == DROPPED else phone_label(language, sound)


def _point(weak: Weakness, advice: str, language: str, say: Strings) -> WeakPoint:
    heard = weak.heard if weak.heard != weak.text else None
    return WeakPoint(
        name_of(weak.text, language, say),
        heard and name_of(heard, language, say),
        weak.errors,
        weak.attempts,
        advice,
        (weak.text, heard) if heard else (weak.text,),
    )


def weak_points(summary: SessionSummary, language: str, say: Strings) -> list[WeakPoint]:
    lines = [(tone, say.find(f"tones.{tone.text}") or "") for tone in summary.weak_tones]
    lines += [(phone, say.how_to_say(language, phone.text)) for phone in summary.weak_phones]
    points = [_point(weak, advice, language, say) for weak, advice in lines]
    return sorted(points, key=lambda point: (-point.errors, point.attempts))[:_MOST_POINTS]
