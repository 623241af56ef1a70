"""Reads the stored files of a release, in the same way when they are frozen and when tested."""

import csv
from pathlib import Path

from pron_embedded._cli.main import main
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


def mistakes(results, folder):
    """What `pron report` counts in some results. It writes its page and table in `folder`."""
    assert main(["report", str(results), "-o", str(folder / "report.html")]) == 0
    with (folder / "report.csv").open(encoding="utf-8-sig") as file:
        columns = ("speaker", "language", "kind", "errors", "tries")
        return [[row[name] for name in columns] for row in csv.DictReader(file)]
