"""The lessons as the page gets them, with their titles in every interface language."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from pron_embedded._core.errors import PronError
from pron_embedded._feedback.advice import advise
from pron_embedded._feedback.strings import LANGUAGES, Strings, strings
from pron_embedded._feedback.units import language_of, units
from pron_embedded._kiosk.station import Station
from pron_embedded._lessons.course import drill_for, sets_of
from pron_embedded._lessons.lessons import SHIPPED_LESSONS, Item, Lesson, load_lesson
from pron_embedded._scoring.prompt_reading import unspoken
from pron_embedded._scoring.request import Text


def in_each_language(words: Callable[[Strings], Any]) -> dict[str, Any]:
    """The page has them all at hand, so that it can switch at any moment."""
    return {language: words(strings(language)) for language in LANGUAGES}


def drill_id(language: str, topics: Sequence[str]) -> str | None:
    drill = drill_for(language, topics)
    return drill.id if drill else None


def _reading(station: Station, text: Text, lang: str | None) -> dict[str, Any]:
    """How a prompt will be scored."""
    scorer = station.scorers.pick(text, lang)
    language = language_of(scorer.info)
    result = unspoken(scorer, text) if isinstance(text, str) and language.startswith("zh") else None
    return {
        "lang": lang,
        "language": language,
        "speaks": station.voices.can_speak(scorer),
        "sandhi": in_each_language(
            lambda say: advise(result, language, say).tone_changes if result else []
        ),
    }


def typed_reading(station: Station, text: str, lang: str | None) -> dict[str, Any]:
    """With each hanzi's pinyin or zhuyin, by its place. Raises what scoring the text would."""
    scorer = station.scorers.pick(text, lang)
    result, ruby, at = unspoken(scorer, text), {}, -1
    for unit in units(result, language_of(scorer.info)):
        if unit.syllable and unit.label != unit.expected:
            at = text.find(unit.label[0], max(at + 1, result.words[unit.word].offset or 0))
            ruby[at] = unit.expected
    return _reading(station, text, lang) | {"ruby": ruby}


def _item(station: Station, item: Item, address: str) -> dict[str, Any]:
    return {
        "text": item.text,
        "answers": item.answers,
        "hint": " · ".join(filter(None, [item.reading, item.hint])),
        "model": address if item.audio else None,
        **_reading(station, item.to_say, item.language),
    }


def _lesson(station: Station, lesson: Lesson, number: int) -> dict[str, Any]:
    taught = SHIPPED_LESSONS.get(lesson.shipped)
    return {
        "title": in_each_language(lambda say: say.find(f"languages.{taught}") or lesson.title),
        "listed": number < len(station.lessons),
        "items": [
            _item(station, item, f"lessons/{number}/{index}.wav")
            for index, item in enumerate(lesson.items)
        ],
        "sets": [
            {
                "id": one.shipped.id if one.shipped else f"{number}/{one.name}",
                "title": in_each_language(one.title),
                "level": one.shipped and one.shipped.level,
                "places": one.places,
            }
            for one in sets_of(lesson)
        ],
    }


def catalogue(station: Station) -> list[dict[str, Any]]:
    """Beside a teacher's own lessons, the shipped ones are offered as drills."""
    lessons = list(station.lessons)
    for name in SHIPPED_LESSONS:
        if all(lesson.shipped != name for lesson in lessons):
            with suppress(PronError):  # the station's pack cannot read it
                lessons.append(load_lesson(name, station.scorers))
    return [_lesson(station, lesson, number) for number, lesson in enumerate(lessons)]
