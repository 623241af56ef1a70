"""What was written for an earlier release, or by it, still works. See README.md."""

import json
import shutil
import sys

import needs
import numpy as np
import pytest
import soundfile
from devices.builds import build, run
from released.stored import CLIPS, SPOKEN, lesson_items, mistakes
from released.surface import c_names, command_flags, json_fields

from pron_embedded import Scorer
from pron_tools.cli import main
from pron_tools.pack.container import read_pack
from pron_tools.recipe import build as recipes
from pron_tools.recipe.settings import read_settings

RELEASES = sorted(path.parent for path in needs.ROOT.glob("tests/released/*/surface.json"))


def with_file(name):
    """Runs a test on the releases that have this file or folder."""
    having = [release for release in RELEASES if (release / name).exists()]
    return pytest.mark.parametrize("release", having, ids=lambda path: path.name, indirect=True)


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request, monkeypatch, tmp_path):
    monkeypatch.chdir(needs.ROOT)
    monkeypatch.setenv("PRON_CACHE", str(tmp_path / "cache"))
    return request.param


@pytest.fixture
def expected(release):
    return json.loads((release / "expected.json").read_bytes())


def holds(now, then):
    """Equal, but for fields that were added since."""
    if isinstance(then, dict):
        return all(name in now and holds(now[name], value) for name, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


def test_the_headers_names_and_the_manuals_flags_are_still_there(release):
    then = json.loads((release / "surface.json").read_bytes())
    names = c_names((needs.ROOT / "csrc/include/pron.h").read_text(encoding="utf-8"))
    for name, items in then["c"].items():
        assert names[name][: len(items)] == items, name
    flags = command_flags()
    for command, shown in then["flags"].items():
        assert not set(shown) - flags[command], command


@pytest.mark.parametrize(("name", "other"), [("zh", "再见"), ("en", "window")])
@with_file("program.c")
def test_the_c_program(release, expected, name, other, tmp_path):
    host, (clip, text) = build("host"), SPOKEN[name]
    program, raw, pack = tmp_path / "program", tmp_path / "raw", Scorer(name).info.path
    flags = ["-std=c99", "-Wall", "-Werror", "-Icsrc/include"]
    run(host.compiler, *flags, release / "program.c", host.library, "-o", program)
    soundfile.read(clip, dtype="int16")[0].tofile(raw)
    printed = run(program, pack, raw, text, other, release / f"{name}.session")
    result, summary = map(json.loads, printed.splitlines())
    assert result == Scorer(name).score(clip, text, measures=True, pitch=True).to_dict()
    assert summary["recordings"] == expected["sessions"][name]["recordings"] + 1


def test_the_python_program(release, tmp_path):
    needs.module("flask")
    assert run(sys.executable, release / "program.py", CLIPS, tmp_path).endswith(" work\n")


@pytest.mark.parametrize("name", ["zh", "en"])
def test_a_saved_session_is_whole(release, expected, name):
    summary = Scorer(name).session(release / f"{name}.session").summary().to_dict()
    assert holds(summary, expected["sessions"][name])


@pytest.mark.parametrize("name", SPOKEN)
def test_stored_features_score_as_their_audio_does(release, expected, name):
    scorer, (clip, text) = Scorer(name), SPOKEN[name]
    features = np.load(release / f"{name}.npy")
    result = scorer.score_features(features, text, measures=True, pitch=True)
    assert result.score == pytest.approx(scorer.score(clip, text).score, abs=2)
    assert not set(expected["fields"][name]) - json_fields(result.to_dict())


@pytest.mark.parametrize("kind", ["gmm", "network"])
def test_a_float_model_and_its_pack_align_as_they_did(release, expected, kind, tmp_path):
    assert main(["quantize", str(release / kind), "-o", str(tmp_path / "again.pron")]) == 0
    for pack in (tmp_path / "again.pron", release / kind / "quantized.pron"):
        (word,) = Scorer(pack).score(CLIPS / "hello.wav", "hello").words
        starts = [phone.start for syllable in word.syllables for phone in syllable.phones]
        assert starts == pytest.approx(expected["phone_starts"][kind], abs=0.021)


def test_a_recipe_still_trains(release, tmp_path):
    (corpus := tmp_path / "corpus").mkdir()
    shutil.copy(CLIPS / "hello.wav", corpus)
    (corpus / "hello.txt").write_text("hello")
    model, pack = tmp_path / "model", tmp_path / "new.pron"
    train = ["train", release / "recipes/tiny-gmm.toml", "--corpora", tmp_path, "-o", model]
    assert main(list(map(str, train))) == main(["quantize", str(model), "-o", str(pack)]) == 0
    assert Scorer(pack).score(CLIPS / "hello.wav", "hello").score > 60


@pytest.mark.parametrize("name", ["zh-gmm", "zh", "en", "es"])
def test_the_shipped_recipes_are_still_valid(release, name, tmp_path, monkeypatch):
    settings = read_settings(release / f"recipes/{name}.toml")
    if settings.network:
        needs.module("torch")
        monkeypatch.setattr(recipes, "load_start", lambda *_: None)  # another recipe makes it
    language = read_pack(Scorer("en" if name == "es" else name).info.path)
    recipes.Recipe(settings, language, release / "recipes", tmp_path)  # refuses a bad setting
    assert settings.language == name[:2]


def test_lessons_give_the_same_prompts(release, expected):
    for name, items in expected["lessons"].items():
        assert lesson_items(release / "lessons" / name) == items, name


@with_file("packs")
def test_a_cut_and_tuned_pack_scores_as_it_did(release, expected):
    for name, score in expected["packs"].items():
        result = Scorer(release / f"packs/{name}.pron").score(*SPOKEN[name])
        assert result.score == pytest.approx(score, abs=2)


@with_file("kept")
def test_kept_results_give_the_same_report(release, expected, tmp_path):
    for name in ("report.html", "report.csv"):  # an old report is replaced like a new one
        shutil.copy(release / "kept" / name, tmp_path)
    for name, counted in expected["kept"].items():
        assert mistakes(release / "kept" / name, tmp_path) == counted
