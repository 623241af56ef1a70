"""Practise with the microphone: it starts when you speak and stops when you have finished."""

import argparse
from contextlib import closing

from pron_embedded import PronError
from pron_embedded._audio.microphone import Device, SoundSystem
from pron_embedded._cli import options
from pron_embedded._cli.practice import Practice, tell
from pron_embedded._cli.terminal import columns, printable
from pron_embedded._cli.tutor_options import add_interface_option, add_voice_option
from pron_embedded._core.outputs import SESSION, Output, check_outputs
from pron_embedded._feedback.strings import Strings, strings
from pron_embedded._lessons.course import sets_of
from pron_embedded._lessons.lessons import Item, Lesson, load_lesson
from pron_embedded._lessons.typed_text import languages_of
from pron_embedded._scoring.scorers import Scorers


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_text_options(parser)
    options.add_pack_options(parser)
    add = parser.add_argument
    add("--lesson", metavar="FILE", help="a lesson's file, or mandarin or english")
    add("--set", metavar="NAME", help="only this set of the lesson")
    add("--list-sets", action="store_true", help="list the lesson's sets")
    add("--device", help="a microphone's number, or part of its name")
    add("--list-devices", action="store_true", help="list the microphones")
    options.add_live_options(parser)
    add_voice_option(parser)
    add_interface_option(parser)
    add("--once", action="store_true", help="one try for each text, with no questions")
    add("--json", action="store_true", help="print one JSON line a try")


def _lesson_items(lesson: Lesson, name: str | None) -> tuple[Item, ...]:
    if name is None:
        return lesson.items
    for one in sets_of(lesson):
        if one.name.casefold() == name.casefold():
            return tuple(lesson.items[place] for place in one.places)
    raise PronError(f"the lesson has no set {name!r}: see --list-sets")


def _items(arguments: argparse.Namespace, scorers: Scorers, say: Strings) -> tuple[Item, ...]:
    if arguments.lesson is not None:
        if arguments.text or arguments.choices:
            raise PronError("--lesson takes the place of TEXT and --choices")
        items = _lesson_items(load_lesson(arguments.lesson, scorers), arguments.set)
        if arguments.session and len({scorers.pick(i.to_say, i.language) for i in items}) > 1:
            raise PronError("--session needs a lesson in one language")
        return items
    text, language = options.text_of(arguments), None
    if isinstance(text, str) and languages_of(text, scorers) == ["zh", "en"]:
        language = "zh"
        tell("pron: taking this for pinyin without tones; for English, give --lang en")
    scorers.pick(text, language).stream(text, max_seconds=1)  # name a bad text before anyone speaks
    if isinstance(text, list):
        return (Item(say("terminal.say_one_of"), tuple(text)),)
    return (Item(text or "", language=language),)


def _set_lines(lesson: Lesson, say: Strings) -> list[str]:
    rows = [
        [
            printable(one.name),
            str(len(one.places)),
            *([say(f"levels.{one.shipped.level}"), one.title(say)] if one.shipped else ["", ""]),
        ]
        for one in sets_of(lesson)
    ]
    return columns(rows, right={1})


def _device_lines(devices: list[Device]) -> list[str]:
    rows = [
        [str(one.index), printable(one.name), f"{one.rate} Hz", "default" * one.is_default]
        for one in devices
    ]
    return columns(rows, right={0, 2})


def run(arguments: argparse.Namespace) -> None:
    say = strings(arguments.interface)
    if (arguments.set or arguments.list_sets) and arguments.lesson is None:
        raise PronError("--set and --list-sets need --lesson")
    if arguments.list_sets:
        lesson = load_lesson(arguments.lesson, options.open_scorers(arguments, only_text=True))
        print("\n".join(_set_lines(lesson, say)))
        return
    check_outputs([Output("--session", arguments.session, SESSION)])
    with closing(SoundSystem()) as sound:
        if arguments.list_devices:
            print("\n".join(_device_lines(sound.microphones())))
            return
        scorers = options.open_scorers(arguments)
        items = _items(arguments, scorers, say)
        practice = Practice(arguments, scorers, sound, sound.find(arguments.device))
        try:
            practice.go_through(items)
        finally:
            practice.summarize()
