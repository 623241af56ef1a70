"""The shipped lessons: each prompt is read as its hint says, and each sound has a drill."""

import itertools
import re
from functools import cache

import pytest
from clips import scorer

from pron_embedded._feedback.notation import marked_pinyin, split_syllable
from pron_embedded._feedback.strings import LANGUAGES, strings
from pron_embedded._feedback.units import units
from pron_embedded._lessons.course import drill_for, sets_of, shipped_sets
from pron_embedded._lessons.lessons import SHIPPED_LESSONS, load_lesson
from pron_embedded._scoring.prompt_reading import unspoken
from pron_embedded._scoring.scorers import Scorers
from pron_tools.lexicon.languages import english, mandarin


@cache
def lesson(name):
    return load_lesson(name, Scorers())


@cache
def read(language, text):
    return units(unspoken(scorer(language), text), language)


def texts(items):
    return [text for item in items for text in item.answers or [item.text]]


@pytest.mark.parametrize(("name", "language"), SHIPPED_LESSONS.items())
def test_a_lesson_is_long_and_graded(name, language):
    items, sets, scorers = lesson(name).items, sets_of(lesson(name)), Scorers()
    assert {scorers.pick(item.to_say).info.name for item in items} == {language}
    assert len(items) >= 300 and all(item.hint for item in items)
    assert [one.shipped for one in sets] == [one for one in shipped_sets() if one.lesson == name]
    levels = [one.shipped.level for one in sets]
    assert levels == sorted(levels) and set(levels) == {1, 2, 3}
    for say in map(strings, LANGUAGES):
        assert len({one.title(say) for one in sets}) == len(sets)


def test_mandarin_is_read_as_its_pinyin_says():
    wrong = {}
    for item in lesson("mandarin").items:
        if not item.answers:
            written = [unit.syllable for unit in read("zh", item.text)]
            found = " ".join(marked_pinyin(one, split_syllable(one)[2]) for one in written)
            if found != item.hint.partition(" · ")[0].lower().replace(",", ""):
                wrong[item.text] = found
    assert wrong == {}


def test_english_is_read_as_its_ipa_says_and_nothing_is_guessed():
    items = lesson("english").items
    intended = {item.text: ipa[1] for item in items if (ipa := re.match("/(.+)/", item.hint))}
    found = {text: read("en", text)[0].expected for text in intended}
    assert (
        len(intended) > 200 and {text for text in found if found[text] != intended[text]} == set()
    )
    assert not [
        text
        for text in texts(items)
        for unit in read("en", text)
        if "reading guessed" in unit.faults
    ]


def test_every_pair_of_tones_is_there():
    words = (read("zh", text) for text in texts(lesson("mandarin").items))
    pairs = {tuple(split_syllable(unit.syllable)[2] for unit in word) for word in words}
    assert pairs >= set(itertools.product([1, 2, 3, 4], [1, 2, 3, 4, 5]))


@pytest.mark.parametrize(
    ("language", "topics"),
    [("zh", [*mandarin.INVENTORY.phones[1:], *"12345"]), ("en", english.INVENTORY.phones[1:])],
)
def test_every_sound_has_a_drill_that_uses_it(language, topics):
    for topic in topics:
        drill = drill_for(language, [topic])
        assert drill, topic
        own = [item for item in lesson(drill.lesson).items if item.set == drill.name]
        found = [unit for text in texts(own) for unit in read(language, text)]
        used = {sound.phone for unit in found for sound in unit.sounds}
        assert topic in used | {str(unit.tone.expected) for unit in found if unit.tone}


def test_a_drill_contrasts_the_sound_with_what_it_became():
    assert drill_for("zh", ["zh", "z"]).name == "curled-tongue"
    assert drill_for("zh-TW", ["zh", "j"]).name == "flat-tongue"
    assert drill_for("en", ["N", "L"]).name == "light-right"
    assert drill_for("en", ["N", "NG"]).name == "thin-thing"
    assert drill_for("en", []) is None and drill_for("es", ["a"]) is None
