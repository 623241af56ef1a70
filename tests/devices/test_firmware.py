"""The bare-metal example, and the stages that can be compiled out."""

from functools import cache

import numpy as np
import pytest
from devices.builds import build, only, without
from devices.cases import Case, score
from devices.clips import (
    SENTENCES,
    SHIPPED_LANGUAGES,
    WORDS,
    shipped_pack,
    shipped_pack_path,
    small_pack_path,
)
from devices.firmware import run_firmware

pytestmark = pytest.mark.slow


@cache
def example_output():
    clip = SENTENCES["zh"]
    return run_firmware(shipped_pack_path("zh-gmm"), clip.samples, clip.text)


def test_the_example_gives_the_hosts_result():
    clip, pack = SENTENCES["zh"], shipped_pack_path("zh-gmm").read_bytes()
    [host] = score(build("host"), [Case(pack, clip.samples, (clip.text,))])
    assert host.result["status"] == "ok"
    assert host.json == f'{{"result":{example_output()[0]},"error":0}}'


def test_instruction_counts_repeat_and_follow_the_audio():
    clip, pack = WORDS["en"], small_pack_path("en")
    once, again, twice_as_long = (
        run_firmware(pack, np.tile(clip.samples, times), clip.text)[1]["instructions"]
        for times in (1, 1, 2)
    )
    assert once == again
    assert twice_as_long["feed"] == pytest.approx(2 * once["feed"], rel=0.1)


def test_the_code_fits_its_budget():
    assert without("ADVICE").sizes()[0] <= 105 * 1024
    assert build("cortex-m4").sizes()[0] <= 138 * 1024


def word(name, **options):
    clip = WORDS[SHIPPED_LANGUAGES[name]]
    return Case(shipped_pack(name), clip.samples, (clip.text, "2024"), **options)


@pytest.mark.parametrize(("kept", "lost"), [("zh", "en"), ("en", "zh")])
def test_a_build_for_one_language_is_small_and_refuses_the_rest(kept, lost):
    plain, *refused = score(
        only(kept), [word(kept), word(kept, measures=True), word(lost), word("zh-gmm")]
    )
    assert [plain] == score(build("host"), [word(kept)])
    assert [one.error for one in refused] == ["COMPILED_OUT"] * 3
    assert only(kept).linked_size() <= 73 * 1024


def test_a_build_without_the_network_still_has_the_gmm():
    gmm, network = score(without("NETWORK"), [word("zh-gmm"), word("zh")])
    assert [gmm] == score(build("host"), [word("zh-gmm")])
    assert network.error == "COMPILED_OUT"
