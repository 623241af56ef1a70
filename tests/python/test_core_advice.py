"""The advice and the notation as the C core gives them, and the table that they come from."""

import ctypes
import re
import runpy
import subprocess
from dataclasses import replace

import needs
import numpy as np
import pytest
from clips import clip, cut, score

from pron_embedded._core import c_result
from pron_embedded._core.binding import core_path
from pron_embedded._feedback.units import units

THANKS = "Thank you for your patience"
PROGRAM = r"""
#include <stdio.h>
#include "pron.h"
int main(void) {
    char text[200];
    pron_result result = {.status = PRON_STATUS_NO_SPEECH};
    pron_result_advice(&result, "en", text, sizeof text);
    printf("%s|%s", pron_advice_language(0) ? pron_advice_language(0) : "", text);
}
"""


def written(call, result, *arguments, capacity=1000):
    buffer, built = ctypes.create_string_buffer(capacity), c_result.c_result(result, None)
    write = getattr(ctypes.CDLL(core_path()), call)
    size = write(ctypes.byref(built), *arguments, buffer, ctypes.c_size_t(capacity))
    return size, buffer.value.decode()


@pytest.fixture(scope="module")
def thanks():
    return score("en", clip("thank-you"), THANKS)


def test_the_committed_table_is_made_from_todays_wording():
    maker = runpy.run_path(str(needs.ROOT / "tools" / "make_wording.py"))
    assert maker["TABLE"].read_text() == maker["source"](), "run tools/make_wording.py"


def test_pythons_structs_match_the_header():
    header, source = needs.module("cffi").FFI(), (needs.ROOT / "csrc/include/pron.h").read_bytes()
    source = re.sub(r"#ifdef __cplusplus.*?#endif", "", source.decode(), flags=re.S)
    header.cdef(re.sub(r"(?m)^#(?!define \w+ \d+$).*|PRON_API", "", source))
    for struct in c_result.STRUCTS:
        assert ctypes.sizeof(struct) == header.sizeof(struct.__name__)
        assert [(name, getattr(struct, name).offset) for name, _ in struct._fields_] == [
            (name, field.offset) for name, field in header.typeof(struct.__name__).fields
        ]
    assert tuple(re.findall(r"define pron_warning_(\w+)", source.lower())) == c_result.WARNINGS


@pytest.mark.parametrize(
    ("pack", "name", "text", "line"),
    [
        ("zh", "ta-mingtian-qu-beijing", "他明天区北京", "区\twrong\tqū\tqù"),
        ("zh", "ni-hao", "你好女", "女\tomitted\tnǚ\t"),
        ("zh-TW", "ni-hao", "你好", "好\tright\tㄏㄠˇ\t"),
        ("en", "thank-you", THANKS, "Thank\tright\tθæŋk\t"),
    ],
)
def test_the_display_has_a_line_for_each_unit(pack, name, text, line):
    assert line in written("pron_result_display", score(pack, clip(name), text))[1].split("\n")


def test_a_short_buffer_is_cut_between_characters():
    result = score("zh", clip("ta-mingtian-qu-beijing"), "他明{ming4}天去北京")
    size, whole = written("pron_result_advice", result, b"zh")
    assert size == len(whole.encode()) > 20
    for capacity in range(1, 20):
        part = whole.encode()[: capacity - 1].decode(errors="ignore")
        assert written("pron_result_advice", result, b"zh", capacity=capacity) == (size, part)


@pytest.mark.parametrize("text", ["your patience", None])
def test_no_label_is_in_arpabet(text):
    labels = [unit.label for unit in units(score("en", clip("thank-you"), text), "en")]
    assert "θ" in labels[0] and not re.search("[A-Z]", "".join(labels))


def test_an_insertion_leads_and_is_not_taken_for_slowness(thanks):
    pcm, words = clip("thank-you"), thanks.words
    longer = np.concatenate([cut(pcm, *words[:2]), clip("hello"), cut(pcm, words[2], words[-1])])
    result = score("en", longer, THANKS)
    advice = replace(result, fluency=50.0, pauses=[]).advice()
    assert any("added something" in line for line in advice[:2])
    assert "slow" not in " ".join(advice)


def test_a_monotone_reading_and_a_wrong_intonation_get_advice(thanks):
    assert thanks.monotone is False and 120 < thanks.words_per_minute < 300
    assert "one note" in replace(thanks, monotone=True).advice()[0]
    rising = score("en", clip("thank-you"), "Thank you, for your ↗patience?")
    assert [(one.text, one.first_word, one.word_count) for one in rising.phrases] == [
        ("Thank you", 0, 2),
        ("for your ↗patience", 2, 3),
    ]
    assert rising.phrases[1].intonation.verdict == "wrong"
    assert "did not rise on “patience”" in rising.advice()[0]


@pytest.mark.parametrize(
    ("flag", "printed"),
    [
        ("-DPRON_ADVICE_LANGUAGE=zh", "zh|没有听到"),
        ("-DPRON_NO_ADVICE", "|"),
        ("-DPRON_ADVICE_LANGUAGE=fr", None),
    ],
)
def test_a_build_takes_one_language_or_none(flag, printed, tmp_path):
    (tmp_path / "main.c").write_text(PROGRAM)
    names = "advice delivery_tips display names notation tips units wording wording_table writer"
    sources = [f"csrc/result/{name}.c" for name in names.split()]
    sources += ["csrc/api/tutor.c", "csrc/base/utf8.c", "csrc/base/fixed.c", tmp_path / "main.c"]
    command = [needs.program("gcc"), flag, "-Icsrc", "-Icsrc/include", "-o", tmp_path / "main"]
    built = subprocess.run([*command, *sources], cwd=needs.ROOT, capture_output=True, text=True)
    if printed is None:
        assert "the languages are en, zh" in built.stderr
    else:
        output = subprocess.run(tmp_path / "main", capture_output=True, check=True).stdout.decode()
        assert output.startswith(printed) and (output == "|") == (printed == "|")


def test_the_terminal_shows_a_judged_intonation(pron, clips):
    run = pron("score", clips / "thank-you.wav", "Thank you for your ↗patience?")
    assert "✗  Thank you for your ↗patience: rising → falling" in run.out
