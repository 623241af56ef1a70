"""A teacher's own lessons."""

import shutil

import pytest

from pron_embedded import PronError
from pron_embedded._lessons.lessons import Item, load_lesson
from pron_embedded._lessons.typed_text import languages_of
from pron_embedded._scoring.scorers import Scorers


def test_a_lesson_as_a_table_and_as_text(clips, tmp_path):
    shutil.copy(clips / "ni-hao.wav", tmp_path / "你好.wav")
    table = "第一课\nPrompt;Allowed answers;Recording\n你好;;你好.wav\n喝什么？;茶 | 水\n"
    (tmp_path / "week_1.csv").write_text(table, encoding="gbk")
    lesson = load_lesson(tmp_path / "week_1.csv", Scorers())
    assert lesson.title == "Week 1"
    assert lesson.items == (
        Item("你好", audio=tmp_path / "你好.wav"),
        Item("喝什么？", ("茶", "水")),
    )

    (tmp_path / "a.txt").write_text("# Greetings\nWell, hello\n\n你好\n", encoding="utf-16")
    assert load_lesson(tmp_path / "a.txt", Scorers()).items == (Item("Well, hello"), Item("你好"))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("你好Ж,", "line 2: unknown character"),
        ("hello,lost.wav", "line 2: cannot read .*lost.wav"),
        ("hello,lesson.csv", "line 2: cannot decode"),
        ("hello,../hello.wav", "outside the lesson's folder"),
        ("hello,link.wav", "outside the lesson's folder"),
        ("", "no prompts"),
    ],
)
def test_a_lessons_fault_is_found_on_loading(clips, tmp_path, row, cause):
    (tmp_path / "link.wav").symlink_to(clips / "hello.wav")
    (tmp_path / "lesson.csv").write_text(f"text,audio\n{row}\n", encoding="utf-8")
    with pytest.raises(PronError, match=cause):
        load_lesson(tmp_path / "lesson.csv", Scorers())


def test_english_that_ends_in_r_is_not_taken_for_pinyin():
    assert languages_of("you for your patience", Scorers(small=True))[0] == "en"
    assert languages_of("wo zai nar", Scorers(small=True))[0] == "zh"
