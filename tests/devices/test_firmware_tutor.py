"""The bare-metal example's advice, and its passages."""

import json
import shutil

import numpy as np
import pytest
import soundfile
from devices.builds import build, run
from devices.clips import SENTENCES, WORDS, shipped_pack_path
from devices.firmware import _image

from pron_embedded import Scorer

pytestmark = pytest.mark.slow

# As much as 300 s can hold, with sentences as long as 10 s can.
LONGEST = {
    "zh": ("他明天去北京，看看那里的老朋友，" * 3 + "他明天去北京看。") * 26,
    "en": ("Thank you for your patience, and we will be with you in a moment, " * 3 + "Tom. ") * 30,
}


@pytest.fixture
def firmware(tmp_path):
    def printed(name, samples, text, *options):
        shutil.copy(_image(shipped_pack_path(name), "cortex-m4"), tmp_path / "firmware.elf")
        soundfile.write(tmp_path / "clip.wav", samples, 16000)
        line = " ".join([*options, "clip.wav", text])
        command = *build("cortex-m4").emulator, "firmware.elf", "-append", line
        return run(*command, cwd=tmp_path).splitlines()

    return printed


def test_it_shows_pinyin_and_pythons_advice(firmware):
    clip, text = SENTENCES["zh"], "他明天去背景"
    lines, advice = firmware("zh", clip.samples, text), Scorer("zh").score(clip.path, text).advice()
    assert lines[6] == "背\twrong\tbèi\tběi" and advice and lines[8:] == advice


@pytest.mark.parametrize("name", LONGEST)
def test_a_passage_fits_128_kib_and_equals_the_hosts(firmware, name):
    word, sentence = WORDS[name], SENTENCES[name]
    text = f"{word.text}! {sentence.text}! {LONGEST[name]}"
    samples = np.concatenate([word.samples, sentence.samples])
    *shown, summary, cost = firmware(name, samples, text, "--passage")
    passage = Scorer(name).passage(text, sentence_seconds=10)
    passage.feed(samples)
    assert json.loads(summary) == passage.finish().to_dict()
    assert shown[0] == f"sentence 1: {passage.sentences[0].result.score + 0.01:.0f}"
    assert json.loads(summary)["sentences_read"] == 2
    assert json.loads(cost)["arena_bytes"] <= 128 * 1024
