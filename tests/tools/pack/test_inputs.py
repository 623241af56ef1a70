"""The models' inputs have the same names and places in C and in Python."""

import subprocess

import needs
import pytest

from pron_tools.pack import inputs, tone


@pytest.mark.parametrize(
    ("header", "prefix", "names"),
    [
        ("evidence/head_inputs.h", "PRON_PHONE_CUE", inputs.PHONE_CUES),
        ("evidence/head_inputs.h", "PRON_CONTEST_CUE", inputs.CONTEST_CUES),
        ("evidence/head_inputs.h", "PRON_SENTENCE_CUE", inputs.SENTENCE_CUES),
        ("judge/sound_inputs.h", "PRON_SOUND_INPUT", inputs.SOUND_INPUTS),
        ("judge/tone_inputs.h", "PRON_JUDGED_TONE_INPUT", inputs.JUDGED_TONE_INPUTS),
        ("evidence/tone_cues.h", "PRON_TONE_INPUT", inputs.TONE_INPUTS),
        ("evidence/stress_cues.h", "PRON_STRESS_INPUT", inputs.STRESS_INPUTS),
    ],
)
def test_the_enum_puts_each_input_where_python_does(header, prefix, names):
    lines, place = [f'#include "{header}"'], 0
    for name, size in names.items():
        lines.append(f'_Static_assert({prefix}_{name.upper()} == {place}, "{name}");')
        place += size
    lines.append(f'_Static_assert({prefix}S == {place}, "the count");')
    done = subprocess.run(
        [needs.compiler("cc"), "-fsyntax-only", "-Icsrc", "-Icsrc/include", "-xc", "-"],
        input="\n".join(lines),
        cwd=needs.ROOT,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


def test_the_tone_classifier_is_as_wide_as_its_inputs():
    assert inputs.width(inputs.TONE_INPUTS) == tone.CLASSIFIER_INPUTS
