"""The inventory, constructed errors, the report, and the steps that set tones and scale."""

import clips
import needs
import numpy as np
import pytest

from pron_embedded import PronError
from pron_tools.core.scorer import scorer_of
from pron_tools.corpora.utterance import Corpus, Utterance
from pron_tools.learning.errors import ErrorMaker, PinyinText
from pron_tools.lexicon import TextReader
from pron_tools.lexicon.languages.mandarin import INVENTORY, split_syllable
from pron_tools.lexicon.rivals import rivals_of
from pron_tools.pack.container import read_pack
from pron_tools.pack.scoring import decode_scoring
from pron_tools.recipe.steps import scale as scale_step
from pron_tools.recipe.steps import tones as tone_step
from pron_tools.reports.mandarin import measure

PACK = needs.ROOT / "firmware_models" / "zh.pron"
CLIPS = needs.ROOT / "examples" / "clips"
SPOKEN = [
    Utterance("hello", CLIPS / "ni-hao.wav", "你好", "one"),
    Utterance("trip", CLIPS / "ta-mingtian-qu-beijing.wav", "他明天去北京", "one"),
]


@pytest.fixture(scope="module")
def pack():
    return read_pack(PACK)


def changes(pack, text, number, change):
    reader = TextReader(pack)
    errors = ErrorMaker(reader, rivals_of(INVENTORY)[0], np.random.default_rng(0))
    return {str(errors.in_syllable(PinyinText(reader, text), number, change)) for _ in range(40)}


def test_syllables_split_as_they_sound():
    splits = [" ".join(split_syllable(name)) for name in ("zhi", "si", "juan", "yan", "lve", "er")]
    assert splits == ["zh iii", "s ii", "j van", "y ian", "l ve", "er"]
    assert len(set(INVENTORY.syllables.values())) == len(INVENTORY.syllables)


def test_a_changed_tone_is_never_the_one_that_sandhi_gives(pack):
    assert changes(pack, "你好", 0, "tone") == {"ni1", "ni4"}
    assert changes(pack, "妈妈", 1, "tone") == {"None"}


def test_changed_sounds(pack):
    assert changes(pack, "zhan4", 0, "near") == {"zan4", "jian4", "chan4", "zhang4", "zhuan4"}
    for change, kept in (("initial", [0, 1]), ("final", [1, 0]), ("unrelated", [0, 0])):
        for name in changes(pack, "ma1", 0, change):
            *initial, final = split_syllable(name[:-1])
            assert [initial == ["m"], final == "a"] == kept


def test_report_tells_right_texts_from_wrong_ones():
    missing = Utterance("lost", CLIPS / "lost.wav", "你", "one")
    table, tones, _ = measure(PACK, [*SPOKEN, missing])
    assert table.cell("syllables") == 8
    assert table.cell("right syllable in the first five") >= 75
    assert table.cell("an unrelated syllable is flagged") >= 75
    assert table.cell("own text scores above another's") == 100
    assert [sum(row[1:]) for row in tones.rows] == [3, 2, 2, 1]
    assert table.cell("right tone ranks first") >= 75
    assert any("lost" in note for note in table.notes)

    mislabelled = Utterance("wrong", SPOKEN[0].audio, "shu1 ke4", "one")
    table, *_ = measure(PACK, [mislabelled])
    assert table.cell("right syllable ranks first") == 0
    assert table.cell("natives' syllables flagged") == 100


def test_steps_fit_tones_and_scale(pack, tmp_path):
    corpora = [Corpus(CLIPS, SPOKEN * 4)]
    fitted = pack | tone_step.fit(pack, corpora, tmp_path, copies=600, gaussians=2)
    fitted |= scale_step.fit(fitted, corpora, tmp_path)
    assert decode_scoring(fitted) != decode_scoring(pack)
    scorer, pcm = scorer_of(fitted), clips.clip("ni-hao")
    right, wrong = (scorer.score(pcm, text, sample_rate=16000) for text in ("你好", "ni4 hao3"))
    assert right.grade == "good"
    assert [one.wrong_tone for one in clips.syllables(wrong)] == [True, False]


def test_tone_step_names_a_missing_tone(pack, tmp_path):
    with pytest.raises(PronError, match="tone 1"):
        tone_step.fit(pack, [Corpus(CLIPS, SPOKEN[:1])], tmp_path)
