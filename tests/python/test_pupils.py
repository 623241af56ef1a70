"""A recording is counted once, for the pupil who made it."""

import re
import shutil
from pathlib import Path

import needs
import pytest
import soundfile

from pron_embedded import Scorer
from pron_embedded._lessons.speakers import speakers_of


@pytest.fixture
def record(clips, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def record(name, clip="hello", text=None):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(clips / f"{clip}.wav", name)
        Path(name).with_suffix(".txt").write_text(text or clip, encoding="utf-8")

    return record


def means(pron, *sources):
    """Each pupil's count of recordings and mean score, on the page."""
    assert pron("report", *sources, "--interface", "en").status == 0
    cells = r'href="#pupil-\d+">(.*?)</a>.*?<td.*?>(\d+)</td>.*?<td.*?>(.*?)</td>'
    found = re.findall(cells, Path("report.html").read_text("utf-8"), re.S)
    return {name: (int(count), mean) for name, count, mean in found}


@pytest.mark.parametrize(
    ("folders", "speakers"),
    [
        ("ann bo .", ["ann", "bo", ""]),
        ("ann/week1 ann/week2 bo/week1", ["ann", "ann", "bo"]),
        ("第一周/小明 2025-03-04/小明 第一周/小红", ["小明", "小明", "小红"]),
        ("class/ann/story class/bo/story", ["ann", "bo"]),
        ("ann/story bo/story bo/poem", ["ann/story", "bo/story", "bo/poem"]),
        ("3A/ann 3A/bo 3B/ann", ["3A/ann", "3A/bo", "3B/ann"]),
        ("test1 test2", ["test1", "test2"]),
    ],
)
def test_folders_name_their_speakers(folders, speakers):
    paths = list(map(Path, folders.split()))
    assert list(map(speakers_of(paths).get, paths)) == speakers


def test_pupils_with_folders_of_one_name_stay_apart_and_count_once(pron, record):
    names = [f"class/{pupil}/week1/x.wav" for pupil in ("ann", "bo")]
    for name in names:
        record(name)
    for recordings in (["--batch", "class"], names):
        results = pron("score", *recordings, "--json").json()
        assert [result["speaker"] for result in results] == ["ann", "bo"]
    Path("link").symlink_to("class")
    Path("kept").mkdir()
    Path("kept/all.jsonl").write_text(pron("score", "--batch", "class", "--json").out, "utf-8")
    once = means(pron, "class")
    assert {name: count for name, (count, _) in once.items()} == {"ann": 1, "bo": 1}
    for sources in ("class/ann class/bo", "class link class/bo", "kept ./kept/../kept/all.jsonl"):
        assert means(pron, *sources.split()) == once


def test_a_missing_recording_is_not_taken_from_the_current_folder(pron, record):
    for name in ("hello.wav", "other.wav", "ann/other.wav"):
        record(name)

    def statuses(list_name, *names):
        Path(list_name).parent.mkdir(exist_ok=True)
        Path(list_name).write_text("audio,text\n" + "".join(f"{name},hello\n" for name in names))
        return [result["status"] for result in pron("score", "--batch", list_name, "--json").json()]

    assert statuses("ann/list.csv", "hello.wav") == ["error"]
    assert statuses("ann/list.csv", "hello.wav", "other.wav") == ["error", "ok"]
    assert statuses("lists/list.csv", "hello.wav", "ann/other.wav") == ["ok", "ok"]


@pytest.mark.parametrize("table", ["out/scores.csv", "out/scores.xlsx"])
def test_a_report_on_a_batchs_table_has_the_batchs_mean(pron, record, table):
    needs.module("openpyxl")
    record("a.wav", "ni-hao")
    soundfile.write("silent.wav", [0.0] * 16000, 16000)
    rows = "=Ann,a.wav,ni hao,zh\n=Ann,silent.wav,hello,\n"
    Path("list.csv").write_text("speaker,audio,text,lang\n" + rows)
    printed = pron("score", "--batch", "list.csv", "--csv", table).out
    mean = float(re.search(r"2 scored, mean ([\d.]+)", printed)[1])
    assert "no_speech" in printed and mean > 30
    assert means(pron, table) == {"=Ann": (2, f"{mean:.0f}")}


def test_a_report_scores_a_kaldi_segment_and_not_its_whole_recording(pron, record):
    record("a.wav", "thank-you")
    Path("data").mkdir()
    files = {
        "wav.scp": "r a.wav",
        "text": "u thank you",
        "segments": "u r 0 0.7",
        "utt2spk": "u Bo",
    }
    for name, line in files.items():
        Path("data", name).write_text(line)
    (result,) = pron("score", "--batch", "data", "--json", "--csv", "scores.csv").json()
    assert result["score"] != pytest.approx(Scorer("en").score("a.wav", "thank you").score, abs=1)
    assert means(pron, "data") == means(pron, "scores.csv") == {"Bo": (1, f"{result['score']:.0f}")}


def test_the_table_of_a_release_that_wrote_no_language(pron, monkeypatch):
    monkeypatch.chdir(needs.ROOT)
    run = pron("score", "--batch", "tests/released/0.2.0/kept/scores.csv", "--json")
    assert [result.get("language") for result in run.json()] == ["zh", "en", "zh", None]
