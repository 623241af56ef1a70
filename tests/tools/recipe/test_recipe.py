import math
import shutil
from types import SimpleNamespace

import needs
import numpy as np
import pytest
import soundfile

from pron_embedded import Scorer
from pron_tools.cli import main
from pron_tools.corpora import synthesized
from pron_tools.corpora.ratings.speechocean import SentenceMarks, WordMarks
from pron_tools.lexicon.languages.english import INVENTORY
from pron_tools.pack.container import read_pack
from pron_tools.recipe import build
from pron_tools.recipe.marks import with_marks
from pron_tools.recipe.settings import read_settings
from pron_tools.recipe.steps import gmm as gmm_steps

CLIP = needs.ROOT / "examples/clips/hello.wav"
SETTINGS = """
language = "xx"
lexicon = "words.dict"
vowels = "E OU"
[[corpus]]
path = "corpus"
weight = 4
[gmm]
gaussians = 12
plain_rounds = 2
context_rounds = 1
"""


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("PRON_CACHE", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "corpus").mkdir()
    shutil.copy(CLIP, tmp_path / "corpus/good.wav")
    (tmp_path / "corpus/good.txt").write_text("Hello!")
    (tmp_path / "words.dict").write_text("hello H E0 L OU1\n")
    (tmp_path / "xx.toml").write_text(SETTINGS)
    return tmp_path


def test_the_check_lists_every_problem_and_trains_nothing(home, capsys):
    speech, rate = soundfile.read(CLIP)
    cases = {
        "unknown": (speech, "hello world", "unknown word 'world'"),
        "blank": (speech, " ", "the text is empty"),
        "silent": (np.zeros(rate), "hello", "it is silent"),
        "short": (speech[:1000], "hello", "too short for its 4 phones"),
        "rambling": (np.resize(speech, 20 * rate), "hello", "too long for its 4 phones"),
        "endless": (np.resize(speech, 61 * rate), "hello", "cut it into parts"),
        "clipped": (np.clip(speech * 100, -1, 1), "hello", "clipped"),
        "broken": (speech, "hello", "cannot decode"),
    }
    for name, (samples, text, _) in cases.items():
        soundfile.write(home / f"corpus/{name}.wav", samples, rate)
        (home / f"corpus/{name}.txt").write_text(text)
    (home / "corpus/broken.wav").write_text("not audio")
    assert main(["train", "xx.toml", "--check"]) == 1
    lines = capsys.readouterr().out.splitlines()
    for name, (_, _, cause) in cases.items():
        assert any(f"left out {name}:" in line and cause in line for line in lines), name
    assert any("the phone OU is said too seldom" in line for line in lines)
    assert "to train on: 1 " in lines[-1] and "left out: 8" in lines[-1]
    assert not (home / "steps").exists()


def stand_in_for_piper(monkeypatch, seconds_of):
    """Returns the list to which it adds each text that it is asked to say."""
    speech, rate = soundfile.read(CLIP)
    said = []

    def synthesize(text):
        said.append(text)
        return [SimpleNamespace(audio_float_array=np.resize(speech, int(seconds_of(text) * rate)))]

    voice = SimpleNamespace(config=SimpleNamespace(sample_rate=rate), synthesize=synthesize)
    monkeypatch.setattr(synthesized, "_load_voice", lambda _: voice)
    return said


def test_a_voice_says_a_corpus_s_words_and_its_babble_is_left_out(home, capsys, monkeypatch):
    stand_in_for_piper(monkeypatch, lambda text: 0.5 if text == "hello." else 3)
    (home / "corpus/good.txt").write_text("hello low hello low")
    (home / "words.dict").write_text("hello H E0 L OU1\nlow L OU1\n")
    (home / "xx.toml").write_text(SETTINGS.replace("weight = 4", 'spoken_by = ["one", "two"]'))
    main(["train", "xx.toml", "--check"])
    assert len(list(home.glob("cache/synthesized/*/*.wav"))) == 2
    assert "corpus, synthesized: recordings to train on: 1 " in capsys.readouterr().out


def test_a_voice_reads_a_corpus_s_sentences_once_and_only_when_asked(home, capsys, monkeypatch):
    said = stand_in_for_piper(monkeypatch, lambda _: 2)
    (home / "corpus/good.txt").write_text("Hello, hello/hello hello hello hello")
    for setting, count in (("", 0), ("sentences = 5", 1), ("sentences = 5", 1)):
        (home / "xx.toml").write_text(
            SETTINGS.replace("weight = 4", f'spoken_by = ["one"]\n{setting}')
        )
        main(["train", "xx.toml", "--check"])
        assert f"recordings to train on: {count} " in capsys.readouterr().out
    assert said == ["hello.", "hello, hello/hello hello hello hello."]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("gaussians", "gausians", "no setting gmm.gausians: did you mean gaussians?"),
        ("= 12", '= "12"', "gmm.gaussians should be a valid integer"),
        ("= 12", "= 0", "gmm.gaussians should be greater than 0"),
        ("= 12", "= ", "line 9"),
        ("= 12", "= 12\nvowel_states = 9", "vowel_states should be less than or equal to 8"),
        ("= 12", '= 12\ncontext_classes = ["E Q"]', "'Q', which is not a phone"),
        ("= 4", "= nan", "corpus.weight should be a finite number"),
        ("= 4", "= 4\nwarp = [1]", "corpus.warp needs more values"),
        ("= 4", "= 4\nwarp = [1.2, 0.9]", "corpus.warp must rise"),
        ("[[corpus]]", "[corpus]", "written [[corpus]]"),
        ('language = "xx"', "", "language is missing"),
        ('lexicon = "words.dict"', "", "give xx a lexicon"),
        ('"E OU"', '"E O"', "vowels names 'O'"),
        ('"corpus"', '"absent"', "no corpus folder"),
        ("[gmm]", "[steps.tone]\n[gmm]", "there is no step tone"),
        ("[gmm]", "[distillation]\n[gmm]", "needs a [network]"),
        ("[gmm]", "[teacher]\n[gmm]", "needs a [network]"),
        ("[gmm]", "[network]\ntones = true\n[gmm]", "for zh only"),
        ("[gmm]", '[network]\nmergers = ["a/zz"]\n[gmm]', "a/zz is not two phones"),
        ("[gmm]", "[steps.tones]\n[gmm]", "steps.tones is for zh"),
        ("[gmm]", "[steps.measures]\nrecording = 1\n[gmm]", "did you mean recordings?"),
        ("[gmm]", "[features]\nframe_ms = 5\n[gmm]", "features.frame_ms cannot be changed"),
    ],
)
def test_bad_settings_get_one_line(home, capsys, old, new, cause):
    (home / "xx.toml").write_text(SETTINGS.replace(old, new))
    assert main(["train", "xx.toml", "-o", "model"]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line


def test_a_step_runs_again_only_when_its_inputs_change(home, monkeypatch):
    runs, fit_gmm = [], gmm_steps.fit_gmm
    monkeypatch.setattr(gmm_steps, "fit_gmm", lambda *given: runs.append(1) or fit_gmm(*given))

    def runs_after(settings):
        (home / "xx.toml").write_text(settings)
        assert main(["train", "xx.toml", "-o", "model"]) == 0
        return len(runs)

    assert runs_after(SETTINGS) == 1
    assert runs_after(f'summary = "new"\n{SETTINGS}') == 1
    assert runs_after(SETTINGS.replace("= 12", "= 13")) == 2
    (home / "words.dict").write_text("hello H E0 L L OU1\n")
    assert runs_after(SETTINGS) == 3


def test_a_network_recipe_gives_a_pack_that_scores(home, capsys):
    needs.module("torch")
    network = "[network]\nrounds = [60, 20]\nrate = 0.03\nwidth = 16\nbottleneck = 16\n"
    (home / "xx.toml").write_text(SETTINGS + network)
    assert main(["train", "xx.toml", "-o", "model"]) == 0
    assert main(["quantize", "model", "-o", "xx.pron"]) == 0
    assert "What quantizing cost" in capsys.readouterr().out
    assert "NNET" in read_pack("xx.pron")
    assert Scorer(home / "xx.pron").score(CLIP, "hello").score > 60


def test_quantize_refuses_a_folder_without_a_model(home, capsys):
    assert main(["quantize", "corpus", "-o", "xx.pron"]) == 2
    assert "no finished model" in capsys.readouterr().err


@pytest.mark.parametrize(
    "path", sorted(needs.ROOT.glob("firmware_models/*.toml")), ids=lambda p: p.stem
)
def test_the_shipped_settings_are_valid_and_name_their_pack(path, tmp_path):
    needs.module("torch")
    pack = read_pack(path.with_suffix(".pron"))
    settings = read_settings(path)
    build.Recipe(settings, pack, path.parent, tmp_path)
    assert Scorer(path.with_suffix(".pron")).info.description["data"] == list(settings.data)


def test_raters_marks_carry_over_to_the_dictionarys_readings():
    def reading(names):
        return tuple(map(INVENTORY.phones.index, names.split()))

    words = (
        WordMarks("LONG", 5, 10, 5, ("L", "AH0", "NG"), (2.0, 0.4, 1.6)),
        WordMarks("A", 5, 10, 5, ("AH0",), None),
    )
    transcript = ((reading("L AO NG"),), (reading("EY"),))
    slots, marks = with_marks(transcript, SentenceMarks(5, 5, 5, 5, 10, words), INVENTORY)
    assert slots == ((reading("L AO NG"), reading("L AH NG")), (reading("EY"),))
    assert math.isnan(marks.pop((1, 0, 0)))
    assert marks == {(0, 0, 1): 0.4, (0, 0, 2): 1.6, (0, 1, 1): 0.4, (0, 1, 2): 1.6}
