"""Reads the stored files of a release, in the same way when they are frozen and when tested."""

from pathlib import Path

from pron_embedded._lessons.lessons import load_lesson
from pron_embedded._scoring.scorers import Scorers

CLIPS = Path("examples/clips")
SPOKEN = {
    "zh": (CLIPS / "ni-hao.wav", "你好"),
    "zh-gmm": (CLIPS / "ni-hao.wav", "你好"),
    "en": (CLIPS / "hello.wav", "hello"),
}


def lesson_items(path):
    items = load_lesson(path, Scorers()).items
    return [[item.text, list(item.answers), item.hint, item.language] for item in items]
