"""Every device gives the host's JSON, byte for byte."""

import pytest
from devices.builds import DEVICES, build, sanitized
from devices.cases import score
from devices.clips import SENTENCES, SHIPPED_LANGUAGES
from devices.shared_cases import cases, outcomes

from pron_embedded import Scorer

pytestmark = pytest.mark.slow

KERNELS = {
    "aarch64": "neon-dot",
    "armv7": "neon",
    "armv6": "dsp",
    "armv6hf": "neon",
    "armv5te": "c",
    "cortex-m4": "dsp",
    "cortex-m33": "dsp",
    "cortex-m55": "helium",
    "rv32imc": "c",
}


def assert_same_as_host(built):
    for name, expected in outcomes(build("host")).items():
        assert outcomes(built)[name].json == expected.json, name


@pytest.mark.parametrize(("name", "language"), SHIPPED_LANGUAGES.items())
def test_the_host_really_scores_these_cases(name, language):
    host, clip = outcomes(build("host")), SENTENCES[language]
    assert host[f"{name} choices"].result["choice"] in (1, 2)
    assert host[f"{name} free speech"].result["words"]
    assert host[f"{name} misread"].result["score"] < host[f"{name} sentence"].result["score"]
    in_python = Scorer(name).score(clip.path, clip.text, measures=True, pitch=True)
    assert host[f"{name} sentence"].result == in_python.to_dict()


@pytest.mark.parametrize("device", DEVICES)
def test_a_device_equals_the_host(device):
    assert_same_as_host(build(device))
    assert outcomes(build(device))["en sentence"].kernels == KERNELS[device]


def test_a_pi_without_dot_products_equals_the_host():
    pi3 = build("aarch64").emulating("cortex-a53")
    name = "en sentence"
    [outcome] = score(pi3, [cases()[name]])
    assert outcome == outcomes(build("host"))[name]
    assert outcome.kernels == "neon"


@pytest.mark.parametrize("name", ["en sentence", "zh-gmm sentence"])
def test_a_build_for_the_pi_zero_takes_up_neon_where_there_is_some(name):
    [outcome] = score(build("armv6").emulating("cortex-a7"), [cases()[name]])
    assert outcome == outcomes(build("host"))[name]
    assert outcome.kernels == "neon"


def test_the_sanitized_build_equals_the_host():
    assert_same_as_host(sanitized())


def test_every_kind_of_request_fits_the_stack_budget():
    for name, outcome in outcomes(build("cortex-m4")).items():
        assert 500 < outcome.stack_size <= 4096, name
