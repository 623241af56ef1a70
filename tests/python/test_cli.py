"""`pron score` and `pron info`."""

import csv
import re
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import needs
import pytest
import soundfile

from pron_embedded import Scorer
from pron_embedded._cli.terminal import width

BEIJING = "他明天去北京"


@pytest.fixture
def beijing(clips):
    return clips / "ta-mingtian-qu-beijing.wav"


@pytest.fixture
def folder(clips, tmp_path):
    for name in ("ni-hao.wav", "hello.wav"):
        shutil.copy(clips / name, tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("arguments", "pack", "text", "options"),
    [
        ([BEIJING], "zh", BEIJING, {}),
        (["ta1", "ming2tian1", "--method", "rank"], "zh", "ta1 ming2tian1", {"method": "rank"}),
        (["--lang", "zh", "ta mingtian"], "zh", "ta mingtian", {}),
        ([BEIJING, "--model", "zh-gmm", "--measures"], "zh-gmm", BEIJING, {"measures": True}),
        (["--choices", "你好", BEIJING], "zh", ["你好", BEIJING], {}),
        (["--lang", "zh", "--pitch"], "zh", None, {"pitch": True}),
        (["good morning"], "en", "good morning", {}),
    ],
)
def test_json_is_the_librarys_result(pron, beijing, arguments, pack, text, options):
    run = pron("score", beijing, *arguments, "--json")
    assert (run.status, run.err) == (0, "")
    assert run.json() == [Scorer(pack).score(beijing, text, **options).to_dict()]


def test_the_table_is_aligned_and_needs_no_colour(pron, beijing, monkeypatch):
    plain = pron("score", beijing, "他明{ming4}天去北京").out
    rows = [line for line in plain.splitlines() if re.search(r"\d\.\d\d-", line)]
    assert [row[3] for row in rows] == list(BEIJING)
    assert rows[1].startswith("✗") and "4→2" in rows[1] and "wrong tone" in rows[1]
    assert len({width(re.split(r"\d\.\d\d-", row)[0]) for row in rows}) == 1

    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.delenv("NO_COLOR", raising=False)
    coloured = pron("score", beijing, "他明{ming4}天去北京").out
    assert coloured != plain
    uncoloured = re.sub(r"\x1b\[[\d;]*m", "", coloured)
    assert [line.rstrip() for line in uncoloured.splitlines()] == plain.splitlines()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["score", "missing.wav", "你好"], "missing.wav"),
        (["score", "hello.wav", ""], "empty"),
        (["score", "hello.wav", "你好Ж"], "Ж"),
        (["score", "hello.wav"], "--lang"),
        (["score", "hello.wav", "hello", "--lang", "fr"], "'fr'"),
        (["score", "hello.wav", "hello", "--model", "ni-hao.wav"], "not a pack"),
        (["score", "hello.wav", "hello", "--model", "zh", "--lang", "en"], "a pack for zh"),
        (["score", "hello.wav", "hello", "--choices", "bye"], "not both"),
        (["score", "hello.wav", "hello", "--csv", "hello.wav"], "would overwrite"),
        (["score", "hello.wav", "hello", "--session", "ni-hao.wav"], "not a session"),
        (["score", "hello.wav", "hello", "--jobs", "0"], "--jobs"),
        (["score", "--batch", "."], "wav.scp"),
        (["score", "hello.wav", "hello", "--csv", "."], "not a file"),
        (["score", "hello.wav", "hello", "--textgrid", "hello.wav/a"], "cannot write"),
        (["score"], "AUDIO"),
        (["info", "missing.pron"], "missing.pron"),
        (["sing"], "sing"),
    ],
)
def test_bad_input_gets_one_line(pron, folder, monkeypatch, arguments, cause):
    monkeypatch.chdir(folder)
    run = pron(*arguments)
    assert run.refused(cause) and not run.out


def test_a_missing_extra_is_named(pron, beijing, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert pron("score", beijing, BEIJING, "--plot", tmp_path / "a.png").refused("[plot]")


def test_standard_input(pron, pron_process, beijing):
    expected = pron("score", beijing, BEIJING, "--json").json()
    raw = soundfile.read(beijing, dtype="int16")[0].astype("<i2").tobytes()
    for content, options in [(beijing.read_bytes(), []), (raw, ["--rate", "16000"]), (raw, [])]:
        run = pron_process("score", "-", BEIJING, "--json", *options, stdin=content)
        assert run.json() == expected
        assert ("16000 Hz" in run.err) == (content is raw and not options)


def test_a_terminal_without_hanzi(pron_process, beijing):
    run = pron_process("score", beijing, BEIJING, "--json", PYTHONIOENCODING="ascii")
    assert run.json()[0]["text"] == BEIJING
    assert pron_process("score", beijing, BEIJING, PYTHONIOENCODING="ascii").status == 0


def test_scoring_imports_nothing_slow(beijing):
    command = [sys.executable, "-X", "importtime", "-m", "pron_embedded", "score", beijing, BEIJING]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert not re.search(
        r"\b(numpy|soundfile|tqdm|flask|matplotlib|scipy|pycparser|pron_tools)\b", imports
    )


def test_a_text_file_and_a_session_file(pron, beijing, tmp_path):
    (tmp_path / "text").write_bytes(f"{BEIJING}\r\n".encode("gbk"))
    options = ["--text-file", tmp_path / "text", "--session", tmp_path / "learner"]
    assert "Session: 1 recording," in pron("score", beijing, *options).out
    assert "Session: 2 recordings" in pron("score", beijing, *options).out


def test_a_batch_keeps_its_order_and_goes_on_past_bad_items(pron, folder):
    rows = "ni-hao.wav;你好\nlost.wav;hello\nhello.wav;\n" + "hello.wav;hello\n" * 9
    (folder / "list.csv").write_text(f"Week 1\n\nFile;Text\n{rows}", encoding="utf-16")
    run = pron("score", "--batch", folder / "list.csv", "--json", "--jobs", "3")
    first, lost, textless, *rest = run.json()
    alone = pron("score", folder / "ni-hao.wav", "你好", "--json").json()[0]
    assert first == {
        "id": "ni-hao.wav",
        "audio": str(folder / "ni-hao.wav"),
        "speaker": None,
        **alone,
    }
    assert lost["status"] == "error" and "lost.wav" in lost["error"]
    assert "line 6 has no text" in textless["error"]
    assert [result["status"] for result in rest] == ["ok"] * 9
    assert run.status == 2 and run.err.count("\n") == 2


def test_a_kaldi_directory_with_speakers_measures(pron, folder):
    (folder / "data").mkdir()
    for name, content in [("wav.scp", "hello.wav"), ("text", "HELLO"), ("utt2spk", "first")]:
        (folder / "data" / name).write_text(f"u1 {content}\n")
    run = pron("score", "--batch", folder / "data", "--measures")
    assert run.status == 0
    assert re.search(r"u1 +\d+ \w+ +HELLO\n.*1 scored.*gop_1a.*\nfirst ", run.out, re.S)


def test_a_batch_writes_files_for_excel_and_praat(pron, folder):
    (folder / "list.csv").write_text(
        'id,audio,text\n../up,ni-hao.wav,你好\n../up,hello.wav,-hello\n=1+1,hello.wav,"a;=b"\n',
        encoding="utf-8",
    )
    options = ["--csv", folder / "out.csv", "--textgrid", folder / "grids", "--measures"]
    results = pron("score", "--batch", folder / "list.csv", "--json", *options).json()
    assert (folder / "out.csv").read_bytes().startswith(b"\xef\xbb\xbfid,")
    with (folder / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["text"] for row in rows] == ["你好", "'-hello", "a;'=b"]
    assert rows[2]["id"] == "'=1+1"
    assert float(rows[0]["score"]) == results[0]["score"]
    assert float(rows[0]["log_posterior"]) == results[0]["measures"]["log_posterior"]
    assert {"up.TextGrid", "up-2.TextGrid"} <= {path.name for path in (folder / "grids").iterdir()}


def test_praat_opens_the_textgrid(pron, beijing, tmp_path):
    parselmouth = needs.module("parselmouth")
    path, call = tmp_path / "out.TextGrid", parselmouth.praat.call
    result = pron("score", beijing, f"{BEIJING}，很高兴", "--json", "--textgrid", path).json()[0]
    grid = parselmouth.read(str(path))
    assert (call(grid, "Get tier name", 1), grid.xmax) == ("words", result["duration"])
    spoken = [word for word in result["words"] if word["start"] is not None]
    assert 0 < len(spoken) < len(result["words"])
    for word in spoken:
        interval = call(grid, "Get interval at time", 1, word["start"] + 0.005)
        assert call(grid, "Get label of interval", 1, interval) == word["text"]
        assert call(grid, "Get end time of interval", 1, interval) == word["end"]


def test_the_plot_marks_a_fault_in_red(pron, beijing, tmp_path):
    image = needs.module("matplotlib.image")

    def red_share(text):
        assert pron("score", beijing, text, "--plot", tmp_path / "out.png").status == 0
        pixels = (image.imread(tmp_path / "out.png")[..., :3] * 255).round()
        return (pixels == (0xF6, 0xB8, 0xB2)).all(axis=2).mean()

    assert red_share("他明{ming4}天去北京") > red_share(BEIJING) + 0.005


def test_info(pron):
    assert {"en", "zh", "zh-gmm"} <= set(pron("info").out.splitlines())
    pack = Scorer("zh-gmm").info.path
    version, _, checksum = struct.unpack_from("<3I", Path(pack).read_bytes(), 8)
    shown = rf"changes +none recorded\n.*format +{version}\n +checksum +{checksum:08x}\n"
    assert re.search(shown, pron("info", "zh-gmm").out, re.S)
    assert pron("info", "zh-gmm", "--json").json() == [Scorer("zh-gmm").info.to_dict()]


def test_a_dropped_sound_is_shown_as_silence(pron, clips):
    row = pron("score", clips / "tomorrow.wav", "tomorrows").out.splitlines()[-1]
    _, _, expected, heard, *_ = row.split()
    assert expected == heard + "z" and "z→silence" in row
