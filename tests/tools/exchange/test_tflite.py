from dataclasses import replace
from pathlib import Path

import needs
import numpy as np
import pytest
from acoustic_models import odd_network, residual_network, speech

from pron_embedded import PronError, Scorer
from pron_embedded._core.packs import shipped_packs
from pron_tools.cli import main
from pron_tools.core import acoustic
from pron_tools.learning.acoustic.quantize import quantize_network
from pron_tools.lexicon import dictionary_lexicon
from pron_tools.pack.container import encode_description, read_pack, write_pack
from pron_tools.pack.features import LOG_MEL, decode_features, encode_features
from pron_tools.pack.float_network import Convolution, FloatNetwork
from pron_tools.pack.hmms import HmmSet, State, decode_hmms, encode_hmms
from pron_tools.pack.inventory import Inventory, encode_inventory
from pron_tools.pack.network import decode_network
from pron_tools.pack.scoring import Scoring, encode_scoring
from pron_tools.reference.network import layer_outputs

KERAS = Path(__file__).parent / "keras"
CLIPS = needs.ROOT / "examples" / "clips"
PHONES = ("sil", *"abcdefghi")


@pytest.fixture(scope="module", autouse=True)
def _tflite_extra():
    needs.module("tflite")
    needs.module("ai_edge_litert")


def quantized(network):
    return quantize_network(network, [clip.features for clip in speech()])


@pytest.fixture(scope="module")
def pack(tmp_path_factory):
    inventory = Inventory(PHONES, frozenset("aei"))
    models = [[State(3 * phone + place) for place in range(3)] for phone in range(10)]
    path = tmp_path_factory.mktemp("base") / "base.pron"
    sections = encode_description({"name": "base", "language": "xx"}) | encode_inventory(inventory)
    sections |= encode_features(LOG_MEL) | encode_hmms(HmmSet(30, models))
    sections |= dictionary_lexicon(inventory, {"bad": [("b", "a", "d")]})
    write_pack(path, sections | encode_scoring(Scoring()) | quantized(residual_network()))
    return path


def run(capsys, *arguments):
    status = main([str(argument) for argument in arguments])
    printed = capsys.readouterr()
    return status, printed.out + printed.err


def interpreter_logits(content, features, width):
    from pron_tools.exchange.tflite.graph import decode_graph
    from pron_tools.exchange.tflite.importer import read_network
    from pron_tools.exchange.tflite.interpreter import run_interpreter

    graph = decode_graph(content)
    logits = read_network(graph, features.shape[1]).logits
    return run_interpreter(content, features, logits, width)


def assert_bit_exact(sections, clips):
    from pron_tools.exchange.tflite.exporter import network_graph
    from pron_tools.exchange.tflite.graph import encode_graph

    content = encode_graph(network_graph(decode_network(sections), 100))
    for clip in clips:
        for count in (1, 2, 5, len(clip) - 1, len(clip)):
            ours = acoustic.AcousticModel(sections).int8_logits(clip.features_q7[:count])
            theirs = interpreter_logits(content, clip.features[:count], ours.shape[1])
            assert np.array_equal(ours, theirs)
        assert len(np.unique(theirs)) > 30


def test_shipped_networks_equal_the_interpreter_on_real_speech():
    networks = [s for s in map(read_pack, shipped_packs().values()) if "NNET" in s]
    assert networks
    for sections in networks:
        assert_bit_exact(sections, speech(decode_features(sections)))


@pytest.mark.parametrize("seed", range(6))
def test_odd_networks_equal_the_interpreter_on_real_speech(seed):
    assert_bit_exact(quantized(odd_network(seed)), speech()[:2])


def test_export_then_import_gives_the_same_network(pack, tmp_path, capsys):
    file, states, output = tmp_path / "net.tflite", tmp_path / "states.txt", tmp_path / "out.pron"
    status, printed = run(capsys, "export-tflite", pack, "-o", file, "--states", states)
    assert status == 0 and "equals the TFLite interpreter" in printed
    assert run(capsys, "import-tflite", file, "--model", pack, "-o", output)[0] == 0
    assert read_pack(output) | {"META": b""} == read_pack(pack) | {"META": b""}

    states.write_text("\n".join(reversed(states.read_text().splitlines())))
    run(capsys, "import-tflite", file, "--model", pack, "-o", output, "--states", states)
    assert [state.emission for state in decode_hmms(read_pack(output)).models[0]] == [29, 28, 27]


@pytest.fixture(scope="module")
def tonal_pack(tmp_path_factory):
    """Mandarin, with a network that takes pitch cues and gives tones."""
    sections, settings = read_pack(shipped_packs()["zh"]), replace(LOG_MEL, pitch_cues=True)
    hmms = decode_hmms(sections)
    count = hmms.emission_count - decode_network(sections).tone_count + 5
    features = [clip.features for clip in speech(settings)]
    layer = Convolution(np.random.default_rng(0).normal(0, 0.1, (count, 45, 2)), np.zeros(count), 2)
    network = FloatNetwork([layer], features[0].mean(axis=0), 2.0, tone_count=5)
    sections |= encode_features(settings) | encode_hmms(replace(hmms, emission_count=count))
    path = tmp_path_factory.mktemp("tonal") / "tonal.pron"
    write_pack(path, sections | quantize_network(network, features))
    return path


def test_pitch_cues_and_tones_go_out_and_come_back(tonal_pack, tmp_path, capsys):
    file, states, output = tmp_path / "net.tflite", tmp_path / "states.txt", tmp_path / "out.pron"
    export = ["export-tflite", tonal_pack, "-o", file, "--states", states, "--speech", CLIPS]
    assert "equals the TFLite interpreter" in run(capsys, *export)[1]
    assert states.read_text().endswith("tone 4\ntone 5\n")
    command = ["import-tflite", file, "--model", tonal_pack, "-o", output]
    assert run(capsys, *command)[0] == 0
    assert read_pack(output) | {"META": b""} == read_pack(tonal_pack) | {"META": b""}
    assert run(capsys, *command, "--states", states)[0] == 0
    assert decode_network(read_pack(output)).tone_count == 5


def test_a_network_without_pitch_cues_or_tones_replaces_one_with_them(tonal_pack, tmp_path, capsys):
    from pron_tools.exchange.tflite.exporter import network_graph
    from pron_tools.exchange.tflite.graph import encode_graph

    count = decode_hmms(read_pack(tonal_pack)).emission_count - 5
    layer = Convolution(np.random.default_rng(1).normal(0, 0.1, (count, 40, 2)), np.zeros(count), 2)
    plain = decode_network(quantized(FloatNetwork([layer], 14.0, 2.0)))
    file, output = tmp_path / "net.tflite", tmp_path / "out.pron"
    file.write_bytes(encode_graph(network_graph(plain, 45)))
    assert run(capsys, "import-tflite", file, "--model", tonal_pack, "-o", output)[0] == 0
    imported = read_pack(output)
    assert not decode_features(imported).pitch_cues and "CONT" not in imported
    assert (decode_hmms(imported).emission_count, decode_network(imported).tone_count) == (count, 0)
    assert Scorer(output).score(CLIPS / "ni-hao.wav", "你好").duration > 0


def test_a_converted_int8_network_is_imported_to_the_bit(pack, tmp_path, capsys):
    file, output = KERAS / "int8.tflite", tmp_path / "out.pron"
    assert run(capsys, "import-tflite", file, "--model", pack, "-o", output)[0] == 0
    for clip in speech():
        ours = acoustic.AcousticModel(read_pack(output)).int8_logits(clip.features_q7[:60])
        assert np.array_equal(ours, interpreter_logits(file.read_bytes(), clip.features[:60], 30))
    assert Scorer(output).info.description["name"] == "out"


@pytest.mark.parametrize("name", ["float", "int8_normalised"])
def test_other_converted_networks_are_quantized_on_speech(name, pack, tmp_path, capsys):
    output = tmp_path / "out.pron"
    command = ["import-tflite", KERAS / f"{name}.tflite", "--model", pack, "-o", output]
    status, printed = run(capsys, *command)
    assert status == 2 and "--speech" in printed and not output.exists()
    assert run(capsys, *command, "--speech", CLIPS)[0] == 0
    clip = speech()[1]
    logits = interpreter_logits((KERAS / "float.tflite").read_bytes(), clip.features[:60], 30)
    expected = logits - np.logaddexp.reduce(logits, axis=1, keepdims=True)
    scores = acoustic.log_scores(read_pack(output), clip.features_q7[:60])
    assert np.abs(scores - residual_network().output_offsets - expected).mean() < 0.04


def test_a_channels_first_graph_with_separate_bias_and_relu_is_read():
    from pron_tools.exchange.tflite.graph import Graph, Operator, Tensor, decode_graph, encode_graph
    from pron_tools.exchange.tflite.importer import read_network

    def constant(values, kind="float32"):
        return Tensor("", np.shape(values), kind, values=np.array(values, kind))

    random = np.random.default_rng(0)
    window = {"Padding": 0, "StrideH": 2, "StrideW": 1}
    steps = [
        ("DIV", [constant(random.uniform(3, 5, (40, 1)))], (1, 40, 21), {}),
        ("TRANSPOSE", [constant([0, 2, 1], "int32")], (1, 21, 40), {}),
        ("RESHAPE", [constant([1, 21, 1, 40], "int32")], (1, 21, 1, 40), {}),
        (
            "CONV_2D",
            [constant(random.normal(size=(7, 4, 1, 40))), constant(np.zeros(7))],
            (1, 11, 1, 7),
            window,
        ),
        ("ADD", [constant(random.normal(size=7))], (1, 11, 1, 7), {}),
        ("RELU", [], (1, 11, 1, 7), {}),
    ]
    tensors, operators = [Tensor("in", (1, 40, 21), "float32")], []
    for name, constants, shape, options in steps:
        tensors.append(Tensor(name, shape, "float32"))
        operators.append(Operator(name, [tensors[-2], *constants], tensors[-1], options))
    content = encode_graph(Graph(tensors[0], operators, tensors[-1]))
    features = speech()[1].features[20:41]
    ours = layer_outputs(read_network(decode_graph(content), 40).network, features)[-1][1]
    assert ours == pytest.approx(interpreter_logits(content, features, 7), abs=1e-3)


@pytest.mark.parametrize(
    ("index", "change", "cause"),
    [
        (3, {"name": "DEPTHWISE_CONV_2D"}, "lacks the operator DEPTHWISE_CONV_2D"),
        (2, {"name": "TANH"}, "lacks the operator TANH"),
        (3, {"options": {"FusedActivationFunction": 3}}, "operator 4, CONV_2D: .* no RELU6"),
        (3, {"options": {"Padding": 0, "StrideW": 1}}, "changes the number of steps"),
        (7, {"name": "MUL"}, "operator 8, MUL: .*constant"),
    ],
)
def test_what_the_core_lacks_is_named(pack, index, change, cause):
    from pron_tools.exchange.tflite.exporter import network_graph
    from pron_tools.exchange.tflite.graph import decode_graph, encode_graph
    from pron_tools.exchange.tflite.importer import read_network

    graph = network_graph(decode_network(read_pack(pack)), 100)
    operators = list(graph.operators)
    operators[index] = replace(operators[index], **change)
    with pytest.raises(PronError, match=cause):
        read_network(decode_graph(encode_graph(replace(graph, operators=operators))), 40)


def test_bad_input_gets_one_line(pack, tmp_path, capsys):
    cut, states = tmp_path / "cut.tflite", tmp_path / "states.txt"
    cut.write_bytes((KERAS / "int8.tflite").read_bytes()[:3000])
    states.write_text("\n".join(PHONES))
    output = ["-o", tmp_path / "out"]
    for arguments, cause in [
        ([cut], "truncated or damaged"),
        ([pack], "not a TFLite file"),
        ([tmp_path / "none"], "cannot read"),
        ([KERAS / "int8.tflite", "--states", states], "30 outputs, for 10 states"),
        ([KERAS / "float.tflite", "--speech", states], "cannot decode"),
    ]:
        status, printed = run(capsys, "import-tflite", *arguments, "--model", pack, *output)
        assert status == 2 and cause in printed and printed.count("\n") == 1
    assert "no network" in run(capsys, "export-tflite", "zh-gmm", *output)[1]
    assert "one of the inputs" in run(capsys, "export-tflite", pack, "-o", pack)[1]
    assert not output[1].exists()
