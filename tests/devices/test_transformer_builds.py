"""The transformer gives the host's JSON on every CPU that has it, and bare metal does without."""

import json

import needs
import numpy as np
import pytest
from devices.builds import build, run, sanitized
from devices.cases import Case, score
from devices.clips import SENTENCES, WORDS
from tiny_transformer import tiny_transformer_pack

from pron_tools.pack.container import decode_pack, encode_pack

pytestmark = pytest.mark.slow


def cases():
    return [
        Case(tiny_transformer_pack(language), clip.samples, (clip.text,), measures=True, seed=seed)
        for seed, (language, clip) in enumerate([*SENTENCES.items(), *WORDS.items()], 1)
    ]


@pytest.mark.parametrize(
    ("device", "cpu", "kernels"),
    [
        ("aarch64", "cortex-a76", "neon-dot"),
        ("aarch64", "cortex-a53", "neon"),
        ("armv7", "cortex-a7", "neon"),
        ("armv6", "cortex-a7", "neon"),
        ("armv6", "arm1176", "c"),
    ],
)
def test_a_pi_equals_the_host(device, cpu, kernels):
    expected, outcomes = score(build("host"), cases()), score(build(device).emulating(cpu), cases())
    assert outcomes == expected and expected[0].result["status"] == "ok"
    assert outcomes[0].kernels == kernels


def test_bare_metal_says_that_it_was_left_out():
    assert score(build("cortex-m4"), cases()[:1])[0].error == "COMPILED_OUT"


def test_wild_values_are_refused_or_overflow_nothing():
    sections, clip = decode_pack(tiny_transformer_pack("en")), WORDS["en"]
    random, wild = np.random.default_rng(0), []
    for extreme in [2**31 - 1, -(2**31), 2**29 - 1, 1 - 2**29, 2**23, -(2**23), 64, -64] * 25:
        words = np.frombuffer(sections["XFMR"], "<i4").copy()
        start = random.integers(8, len(words))
        words[start : start + random.integers(1, 200)] = extreme
        wild.append(Case(encode_pack(sections | {"XFMR": words.tobytes()}), clip.samples, ("a",)))
    assert {outcome.error for outcome in score(sanitized(), wild)} == {"OK", "PACK_INVALID"}


def test_webassembly_equals_the_host(tmp_path):
    (built := build("wasm")).make("pron_wasm")
    with (tmp_path / "cases.jsonl").open("w") as lines:
        for index, case in enumerate(cases()):
            (pack := tmp_path / f"{index}.pron").write_bytes(case.pack)
            one = {"pack": str(pack), "audio": case.samples.tolist(), "text": case.texts[0]}
            print(json.dumps(one | {"options": {"measures": True}}), file=lines)
    script = needs.ROOT / "tests" / "devices" / "web.mjs"
    printed = run(needs.program("node"), script, built.folder / "web", cwd=tmp_path)
    for line, host in zip(printed.splitlines(), score(build("host"), cases()), strict=True):
        assert json.loads(line) == {"result": host.result, "kernels": "wasm-simd"}
