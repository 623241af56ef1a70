"""`pron report`"""

import csv
import json
import re

import pytest

NASTY = "=1+1<script>alert(1)</script>"


@pytest.fixture
def batch(pron, clips, tmp_path):
    """A list in which Ann twice says a second tone for a fourth, and its results as JSON lines."""
    beijing = clips / "ta-mingtian-qu-beijing.wav"
    rows = [
        *[("Ann", beijing, "他明{ming4}天去北京")] * 2,
        (NASTY, beijing, "他明天去北京"),
        (NASTY, clips / "thank-you.wav", "Sank you for your patience"),
        ("Cy", clips / "lost.wav", "hello"),
    ]
    with (tmp_path / "list.csv").open("w", encoding="utf-8") as file:
        csv.writer(file).writerows([("speaker", "audio", "text"), *rows])
    run = pron("score", "--batch", tmp_path / "list.csv", "--json", "--csv", tmp_path / "all.csv")
    (tmp_path / "all.jsonl").write_text(run.out, encoding="utf-8")
    return tmp_path


def table(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def cells(rows, speaker, expected):
    (row,) = (row for row in rows if (row["speaker"], row["expected"]) == (speaker, expected))
    return row["becomes"], row["errors"], row["tries"], row["drill_command"].split()[-1]


@pytest.mark.parametrize("source", ["all.jsonl", "all.csv", "list.csv"])
def test_the_class_and_each_pupil(pron, batch, source):
    run = pron("report", batch / source, "-o", batch / "week.html", "--interface", "en")
    rows, page = table(batch / "week.csv"), (batch / "week.html").read_text("utf-8")
    assert run.status == 0 and "tone 4" in run.out
    assert cells(rows, "", "tone 4") == ("tone 2 ×2", "2", "5", "fourth-tone")
    assert cells(rows, "Ann", "tone 4") == ("tone 2 ×2", "2", "4", "fourth-tone")
    assert cells(rows, f"'{NASTY}", "/s/")[1:3] == ("1", "2")
    assert "2 of 5" in page and "Pairs from the fourth tone" in page and "scored: 1" in page
    assert "&lt;script&gt;" in page and not re.search(r'<script|src=|href="[^#]|url\(', page)


def test_kept_results_of_this_version_and_the_first_in_chinese(pron, batch):
    kept, lines = batch / "kept", (batch / "all.jsonl").read_text("utf-8").splitlines()
    kept.mkdir()
    new = ("verdict", "added_before", "added_after", "unscored", "variant", "speaker")
    old = json.loads(lines[0], object_hook=lambda one: {k: one[k] for k in one if k not in new})
    for name, content in {"a": lines[0], "b": json.dumps(old), "c": "{broken", "d": "[1]"}.items():
        (kept / f"{name}.json").write_text(content, encoding="utf-8")
    run = pron("report", kept, "-o", batch / "week.html", "--interface", "zh")
    assert run.status == 0 and run.err.count("is not a result") == 2
    assert cells(table(batch / "week.csv"), "Ann", "第四声")[:3] == ("第二声 ×1", "1", "2")
    page = (batch / "week.html").read_text("utf-8")
    assert '<html lang="zh">' in page and "2/4" in page and "未署名" in page


def test_nothing_of_the_teachers_is_written_over(pron, batch):
    before = (batch / "all.csv").read_bytes()
    assert pron("report", batch / "all.jsonl", "-o", batch / "all.html").refused("not a report")
    page = ("-o", batch / "week.html")
    assert pron("report", batch / "all.csv", *page, "--csv", batch / "all.csv").refused("over")
    assert pron("report", batch / "lost.jsonl", *page).refused("there is no")
    assert (batch / "all.csv").read_bytes() == before and not list(batch.glob("*.html"))
    assert [pron("report", batch / "all.jsonl", *page).status for _ in range(2)] == [0, 0]
