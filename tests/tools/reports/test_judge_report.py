"""The table of real errors, and of what is no reading."""

import needs

from pron_tools.reports import judge

PACK, CLIPS = needs.ROOT / "firmware_models" / "zh.pron", needs.ROOT / "examples" / "clips"


def table_for(folder, clip, **columns):
    columns |= {"wav.scp": CLIPS / f"{clip}.wav", "utt2spk": "a"}
    for name, value in columns.items():
        (folder / name.replace("_", "-")).write_text(f"one {value}\n", encoding="utf-8")
    return judge.report(PACK, folder, None)[0]


def test_raters_wrong_tones_are_counted_apart_from_the_right_ones(tmp_path):
    text, digits = "他明天 qu2 北京", "1 1 1 0 1 1"
    table = table_for(tmp_path, "ta-mingtian-qu-beijing", text=text, tones_right=digits)
    assert (table.cell("real wrong tones crossed"), table.cell("  right ones crossed")) == (100, 0)


def test_a_transcribed_slip_is_counted(tmp_path):
    said = "ta1 ming2 tian1 qu4 bei3 jing1"
    table = table_for(tmp_path, "ta-mingtian-qu-beijing", text="他明天处{chu4}北京", pinyin=said)
    assert table.cell("real slips of zh, ch and sh crossed") == 100
    assert table.cell("  syllables without those, -n or -ng blamed") == 0


def test_a_short_prompt_is_held_against_what_is_no_reading(tmp_path):
    table = table_for(tmp_path, "ni-hao", text="你好")
    assert table.cell("right syllables blamed, mergers aside") == 0
    assert table.cell("good for a short prompt: a hum") == 0
    assert table.cell("good for a short prompt: another syllable") == 0
