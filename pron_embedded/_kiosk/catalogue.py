"""The lessons as the page gets them, with their titles in every interface language."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from pron_embedded._core.errors import PronError
from pron_embedded._feedback.advice import advise
from pron_embedded._feedback.strings import LANGUAGES, Strings, strings
from pron_embedded._feedback.units import language_of
from pron_embedded._kiosk.station import Station
from pron_embedded._lessons.course import ShippedSet, drill_for, sets_of
from pron_embedded._lessons.lessons import SHIPPED_LESSONS, Item, Lesson, load_lesson
from pron_embedded._scoring.prompt_reading import unspoken
from pron_embedded._scoring.request import Text


def in_each_language(words: Callable[[Strings], Any]) -> dict[str, Any]:
    """The page has them all at hand, so that it can switch at any moment."""
    return {language: words(strings(language)) for language in LANGUAGES}


def _set_id(shipped: ShippedSet) -> str:
    return f"{shipped.lesson}/{shipped.name}"


def drill_id(language: str, topics: Sequence[str]) -> str | None:
    drill = drill_for(language, topics)
    return _set_id(drill) if drill else None


def reading(station: Station, text: Text, lang: str | None) -> dict[str, Any]:
    """How a prompt will be scored. Raises what scoring it would."""
    scorer = station.scorers.pick(text, lang)
    result, language = unspoken(scorer, text), language_of(scorer.info)
    is_one = isinstance(text, str)
    return {
        "lang": lang,
        "language": language,
        "speaks": station.voices.can_speak(scorer),
        "sandhi": in_each_language(
            lambda say: advise(result, language, say).tone_changes if is_one else []
        ),
    }


def _item(station: Station, item: Item, address: str) -> dict[str, Any]:
    return {
        "text": item.text,
        "answers": item.answers,
        "hint": " · ".join(filter(None, [item.reading, item.hint])),
        "model": address if item.audio else None,
        **reading(station, item.to_say, item.language),
    }


def _lesson(station: Station, lesson: Lesson, number: int) -> dict[str, Any]:
    taught = SHIPPED_LESSONS.get(lesson.shipped)
    return {
        "title": in_each_language(lambda say: say.find(f"languages.{taught}") or lesson.title),
        "listed": number < len(station.lessons),
        "items": [
            _item(station, item, f"kiosk/lessons/{number}/{index}.wav")
            for index, item in enumerate(lesson.items)
        ],
        "sets": [
            {
                "id": _set_id(one.shipped) if one.shipped else f"{number}/{one.name}",
                "title": in_each_language(one.title),
                "level": one.shipped and one.shipped.level,
                "places": one.places,
            }
            for one in sets_of(lesson)
        ],
    }


def catalogue(station: Station) -> list[dict[str, Any]]:
    """Beside a teacher's own lessons, the shipped ones are reached only as drills."""
    lessons = list(station.lessons)
    for name in SHIPPED_LESSONS:
        if all(lesson.shipped != name for lesson in lessons):
            with suppress(PronError):  # the station's pack cannot read it
                lessons.append(load_lesson(name, station.scorers))
    return [_lesson(station, lesson, number) for number, lesson in enumerate(lessons)]
