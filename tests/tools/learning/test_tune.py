"""`tune` and `evaluate` through the real core, on constructed ratings of one clip."""

import itertools
import json
import statistics
from dataclasses import replace

import needs
import pytest
from pytest import approx

from pron_embedded import Scorer
from pron_embedded._core.packs import find_pack
from pron_tools.cli import main
from pron_tools.core.scorer import scorer_of
from pron_tools.pack.container import read_pack
from pron_tools.pack.scoring import decode_scoring, encode_scoring

CLIP = needs.ROOT / "examples/clips/ta-mingtian-qu-beijing.wav"
TEXTS = [
    f"{first} ming2 {third} qu4 bei3 {last}"
    for first, third, last in itertools.product(
        ["ta1", "pang1", "ge3"], ["tian1", "lian1", "pin1", "xue2"], ["jing1", "ding1", "xin4"]
    )
]


@pytest.fixture(scope="module")
def ratings():
    """From a rater who is the rank formula itself, with other parameters."""
    pack = read_pack(find_pack("zh-gmm"))
    rater = replace(decode_scoring(pack), w=0.95, k_sound=400, rank_gain=1, rank_offset=-15)
    scorer = scorer_of(pack | encode_scoring(rater))
    return [scorer.score(CLIP, text, method="rank").score for text in TEXTS]


@pytest.fixture
def table(tmp_path, ratings):
    rows = [f"{CLIP},{text},s{i % 7},{ratings[i] / 10}" for i, text in enumerate(TEXTS)]
    lines = ["audio,text,speaker,score", *rows, "lost.wav,ni3,s0,5"]
    (tmp_path / "marks.csv").write_text("\n".join(lines), encoding="utf-8")
    return tmp_path / "marks.csv"


def run(capsys, *arguments):
    assert main([*map(str, arguments), "--model", "zh-gmm", "--json"]) == 0
    tables = json.loads(capsys.readouterr().out)
    return {t["title"]: {row[0]: row[1:] for row in t["rows"]} for t in tables}, tables


def test_the_new_pack_gives_the_reported_scores_on_held_out_speakers(capsys, table, ratings):
    output = table.with_name("tuned.pron")
    report, tables = run(capsys, "tune", table, "-o", output)
    before, after = report["Agreement with the ratings, rank method"]["mean absolute error"]
    assert before > 10 * after  # not to 0: with so few ratings, the cost of moving holds k back
    k_before, k_after = report["Parameters"]["k_sound"]
    assert k_after > 3 * k_before

    held_out = [i for i in range(len(TEXTS)) if i % 7 in (2, 6)]
    scorer = Scorer(output)
    results = {i: scorer.score(CLIP, TEXTS[i], method="rank") for i in held_out}
    errors = [abs(result.score - ratings[i]) for i, result in results.items()]
    assert sum(errors) / len(errors) == approx(after)
    good_after = sum(row[3] for row in report["Grades, rank method"].values())
    assert good_after == sum(result.grade == "good" for result in results.values())

    grades = {i: scorer.score(CLIP, TEXTS[i], measures=True).measures for i in held_out}
    errors = [abs((measures.mapped_tree or 0) - ratings[i]) for i, measures in grades.items()]
    assert sum(errors) / len(errors) == approx(report["Mappers"]["mapped_tree"][1], abs=1e-3)
    assert any("line 38" in note and "lost.wav" in note for note in tables[-1]["notes"])
    assert output.with_suffix(".png").read_bytes().startswith(b"\x89PNG")


def test_only_the_chosen_part_changes(capsys, table):
    output = table.with_name("tuned.pron")
    report, _ = run(capsys, "tune", table, "-o", output, "--fit", "rank", "--keep", "w")
    assert "k_sound" in report["Parameters"]
    assert not {"w", "gain", "good_from"} & set(report["Parameters"])
    old, new = read_pack(find_pack("zh-gmm")), read_pack(output)
    assert [tag for tag in new if new[tag] != old.get(tag)] == ["META", "SCOR"]
    assert Scorer(output).info.description["tuned"].startswith("tuned to ")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--limit", "5"], "needs 10 rated recordings"),
        (["--grades", "8", "6"], "lowest medium rating"),
        (["--hold-out", "1"], "2 or more"),
        (["--plot", "picture.doc"], ".png"),
    ],
)
def test_bad_options_are_named_and_nothing_is_written(capsys, table, options, message):
    output = table.with_name("tuned.pron")
    assert main(["tune", str(table), "-o", str(output), "--model", "zh-gmm", *options]) == 2
    assert message in capsys.readouterr().err and not output.exists()


def test_evaluate_reports_on_a_table(capsys, table, ratings, tmp_path):
    report, _ = run(capsys, "evaluate", table, "--plots", tmp_path / "plots")
    correlations = report["Correlation with the ratings: marks.csv"]
    scorer = Scorer("zh-gmm")
    scores = [scorer.score(CLIP, text).score for text in TEXTS]
    assert correlations["score"][0] == approx(statistics.correlation(scores, ratings), abs=1e-3)
    assert correlations["gop"] == approx([-r for r in correlations["phone_normalised"]])
    assert correlations["mapped_linear"][0] is not None and correlations["gop_1b"][1] is not None
    assert len(list((tmp_path / "plots").glob("*.png"))) == 3


def test_evaluate_says_when_no_report_fits(capsys, table):
    assert main(["evaluate", str(table), "--report", "english"]) == 2
    assert "no english report fits" in capsys.readouterr().err
