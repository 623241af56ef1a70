"""Neither command replaces a file that is not its own, or loses work that it has done."""

import csv
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import needs
import pytest

from pron_embedded import Scorer
from pron_embedded._core.atomic import write_atomically
from pron_tools.cli import main as pron_tools

PRON = [sys.executable, "-m", "pron_embedded"]
RELEASED = needs.ROOT / "tests/released/0.2.0"


@pytest.fixture(autouse=True)
def folder(clips, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("hello.wav", "tomorrow.wav"):
        shutil.copy(clips / name, name)
    Path("list.csv").write_text("audio,text\nhello.wav,hello\n")
    Path("words.txt").write_text("hello\n")
    shutil.copy(RELEASED / "packs/en.pron", "my.pron")


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def rows(name):
    with open(name, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    "command",
    [
        "pron score --csv hello.wav tomorrow.wav hello",
        "pron score --textgrid hello.wav tomorrow.wav hello",
        "pron score --session hello.wav tomorrow.wav hello",
        "pron score hello.wav hello --csv list.csv",
        "pron score hello.wav hello --csv new --textgrid ./new",
        "pron score hello.wav hello --plot theirs.png",
        "pron score hello.wav tomorrow.wav hello --textgrid grids",
        "pron score --batch scores.csv --csv link.csv",
        "pron listen hello --session words.txt",
        "pron report batch.jsonl --csv list.csv",
        "pron report batch.jsonl --csv scores.csv",
        "pron report batch.jsonl -o theirs.html",
        "pron-tools subset en words.txt -o words.txt",
        "pron-tools subset my.pron words.txt -o my.pron",
        "pron-tools subset my.pron words.txt --add -o list.csv",
        "pron-tools export-c my.pron -o theirs.c",
        "pron-tools export-c my.pron -o pack.c --header theirs.c",
        "pron-tools export-tflite en -o theirs.tflite",
        "pron-tools export-tflite en -o en.tflite --states words.txt",
        "pron-tools import-tflite theirs.tflite --model my.pron -o my.pron",
        "pron-tools import-htk macros --config words.txt --lang en -o list.csv",
        "pron-tools quantize model -o hello.wav",
        "pron-tools tune rated.csv --model my.pron -o my.pron",
        "pron-tools tune rated.csv -o theirs.pron",
        "pron-tools train tiny-gmm.toml -o grids",
    ],
)
def test_a_file_that_is_not_the_options_own_is_left_alone(pron, capsys, command):
    if "pron-tools" in command or "plot" in command:
        needs.module("tflite" if "tflite" in command else "matplotlib")
    for source in ("kept/batch.jsonl", "kept/scores.csv", "recipes/tiny-gmm.toml"):
        shutil.copy(RELEASED / source, ".")
    shutil.copy(needs.ROOT / "tests/tools/exchange/keras/int8.tflite", "theirs.tflite")
    shutil.copy(needs.ROOT / "docs/kiosk.png", "theirs.png")
    os.link("scores.csv", "link.csv")
    Path("theirs.c").write_text("#include <stddef.h>\n")
    Path("theirs.html").write_text("<!doctype html>\n<title>Class 3A</title>")
    Path("rated.csv").write_text("audio,text,score\nhello.wav,hello,80\n")
    write_atomically("grids/tomorrow.wav.TextGrid", b'File type = "ooTextFile"\nname = "words"\n')
    write_atomically("grids/model.json", b'{"class_name": "Sequential"}')
    before, (program, *words) = contents(), command.split()
    status, out, err = (
        pron(*words) if program == "pron" else (pron_tools(words), *capsys.readouterr())
    )
    assert (status, out) == (2, "") and "would overwrite" in err
    assert contents() == before


def test_a_workbook_is_replaced_only_as_it_was_written(pron):
    openpyxl = needs.module("openpyxl")
    shutil.copy(RELEASED / "kept/scores.xlsx", "book.xlsx")
    command = ["score", "hello.wav", "hello", "--csv", "book.xlsx"]
    assert [pron(*command).status for _ in range(2)] == [0, 0]
    book = openpyxl.load_workbook("book.xlsx")
    book.create_sheet("Term 1")
    book.save("book.xlsx")
    assert pron(*command).refused("not a table of scores")
    shutil.copy("hello.wav", "book.xlsx")
    assert pron(*command).refused("not a table of scores")


def test_an_options_own_file_is_replaced_and_keeps_its_mode_and_its_link(pron):
    needs.module("matplotlib")
    files = {"--csv": "a.csv", "--textgrid": "a.TextGrid", "--session": "a", "--plot": "a.pdf"}
    for name in files.values():
        Path(f"real-{name}").touch(0o640)
        Path(name).symlink_to(f"real-{name}")
    for text in ("yellow", "hello"):
        assert pron("score", "hello.wav", text, *sum(files.items(), ())).status == 0
    assert rows("real-a.csv")[0]["text"] == "hello"
    assert {(Path(n).is_symlink(), Path(n).stat().st_mode & 0o777) for n in files.values()} == {
        (True, 0o640)
    }


@pytest.mark.parametrize(
    "command",
    [
        "subset my.pron words.txt -o small.pron",
        "export-c my.pron -o pack.c --header pack.h",
        "export-tflite my.pron -o my.tflite --states states.txt",
    ],
)
def test_a_tool_can_be_run_again(command):
    needs.module("ai_edge_litert" if "tflite" in command else "numpy")
    assert [pron_tools(command.split()) for _ in range(2)] == [0, 0]


def test_processes_that_share_a_session_keep_every_recording():
    commands = [["hello.wav"]] * 5 + [["hello.wav", "hello.wav"]]
    running = [
        subprocess.Popen(
            [*PRON, "score", *one, "hello", "--session", "s"], stdout=subprocess.DEVNULL
        )
        for one in commands
    ]
    assert {process.wait(120) for process in running} == {0}
    assert Scorer("en").session("s").summary().recordings == 7


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM], ids=lambda one: one.name)
def test_a_batch_that_is_stopped_keeps_what_it_scored(stop):
    Path("list.csv").write_text("audio,text\n" + "hello.wav,hello\n" * 3000)
    command = [*PRON, "score", "--batch", "list.csv", "--json", "--csv", "a.csv", "--session", "s"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as batch:
        batch.stdout.readline()
        batch.send_signal(stop)
        count = 1 + len(batch.stdout.readlines())
        assert f"stopped after {count} of 3000" in batch.stderr.read().decode()
    assert batch.returncode == 128 + stop
    assert len(rows("a.csv")) == Scorer("en").session("s").summary().recordings == count < 3000


@pytest.mark.parametrize("count", [1, 20])
def test_a_full_standard_output_is_one_line_and_loses_no_file(count):
    command = [*PRON, "score", *["hello.wav"] * count, "hello", "--json", "--csv", "a.csv"]
    with needs.path("/dev/full").open("w") as full:
        done = subprocess.run([*command, "--session", "s"], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1) and b"cannot write" in done.stderr
    assert len(rows("a.csv")) == Scorer("en").session("s").summary().recordings > 0
