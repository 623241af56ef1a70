import json
import shutil

import needs
import pytest
from tiny_transformer import tiny_transformer_pack

from pron_embedded._audio.load import load_audio
from pron_tools.cli import main
from pron_tools.reports.bench.recordings import Recording

CLIPS = needs.ROOT / "examples" / "clips"


def bench(capsys, *arguments):
    assert main(["bench", "--json", "--passes", "1", *map(str, arguments)]) == 0
    printed = capsys.readouterr()
    return *json.loads(printed.out), printed.err


def test_speeds_and_stages_on_the_examples(capsys):
    speeds, stages, *_ = bench(capsys, "--model", "zh-gmm")
    assert speeds["columns"][2] == "plain C"
    assert all(simd > 0 and plain > 0 for _, simd, plain in speeds["rows"])
    assert {"pitch", "Gaussians", "ranking"} < {row[0] for row in stages["rows"]}
    for share in (2, 4):
        assert sum(row[share] for row in stages["rows"]) == pytest.approx(100)


def test_the_network_is_no_quicker_than_its_floor(capsys):
    _, stages, *_ = bench(capsys, "--model", "en", "--no-pocketsphinx")
    if not stages["columns"][1].startswith("avx"):
        pytest.skip("floors are known for x86-64 alone")
    floors = {name: (took, floor) for name, took, *_, floor in stages["rows"] if floor}
    assert len(floors) == 3 and floors["network"][0] > floors["network"][1] > 0


def test_waits_and_memory(capsys):
    *_, waits, _ = bench(capsys, "--model", "zh")
    seconds, cpu_seconds, megabytes, delay, longest, arena = (row[1] for row in waits["rows"])
    assert seconds > 0 and cpu_seconds > 0 and 0.3 < delay <= longest and 10 < arena < 200
    assert 5 < megabytes < 60  # and so not that of this far larger process


def test_a_transformers_products_and_the_server(capsys, tmp_path):
    for module in ("onnxruntime", "onnx", "flask"):
        needs.module(module)
    (pack := tmp_path / "tiny.pron").write_bytes(tiny_transformer_pack("zh"))
    *_, products, server, _ = bench(capsys, "--model", pack, "--learners", 3)
    assert [name[:8] for name, took in products["rows"] if took > 0] == ["the core", "ONNX Run"]
    assert "3 learners" in server["title"] and all(value > 0 for _, value in server["rows"])


def test_a_bad_recording_is_named_and_left_out(capsys, tmp_path):
    shutil.copy(CLIPS / "ni-hao.wav", tmp_path)
    (tmp_path / "list.csv").write_text("audio,text\nlost.wav,你\nni-hao.wav,你好\n", "utf-8")
    speeds, *_, messages = bench(capsys, tmp_path / "list.csv", "--model", "zh-gmm")
    assert "lost.wav" in messages
    assert speeds["notes"][0].startswith("Recordings: 1,")


def test_pocketsphinx_aligns_phones_and_survives_an_unknown_word():
    needs.module("pocketsphinx")
    from pron_tools.reports.bench.sphinx import SphinxAligner

    aligner, pcm = SphinxAligner(), load_audio(CLIPS / "tomorrow.wav")
    assert aligner.align(Recording(pcm, 16000, "zzyxq")) == []
    phones = [name for name, _ in aligner.align(Recording(pcm, 16000, "Tomorrow!"))]
    assert " ".join(phones).count("M AA R OW") == 1


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["--passes", "0"], "--passes"),
        (["--learners", "-1"], "--learners"),
        (["nowhere"], "nowhere"),
        (["--model", "xx"], "xx"),
    ],
)
def test_bad_arguments_are_named(capsys, arguments, named):
    assert main(["bench", *arguments]) == 2
    assert named in capsys.readouterr().err
