"""The shipped packs on real speech. Each bound lies a little beyond what is measured."""

import needs
import pytest

from pron_tools.reports import english, mandarin

PACKS = needs.ROOT / "firmware_models"
FIRST, TONE = "right syllable ranks first", "right tone ranks first"
CHANGED, NEAR = "a changed tone is flagged", "a near sound is flagged"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pack", "corpus", "floors", "most_blamed"),
    [
        ("zh", "zh-commonvoice", (75, 88, 86, 82), 7),
        ("zh", "zh-words", (82, 96, 89, 88), 4.5),
        ("zh-large", "zh-words", (91, 97, 92, 92), 2),
        ("zh-gmm", "zh-sentences", (48, 75, 51, 74), 9.5),
    ],
)
def test_mandarin_natives_pass_and_their_changed_texts_do_not(pack, corpus, floors, most_blamed):
    table, *_ = mandarin.report(PACKS / f"{pack}.pron", needs.shared(f"corpora/{corpus}/eval"), 60)
    found = {name: table.cell(name) for name in (FIRST, TONE, CHANGED, NEAR)}
    assert all(value >= floor for value, floor in zip(found.values(), floors, strict=True)), found
    assert table.cell("natives' syllables flagged") <= most_blamed


def test_english_scores_agree_with_the_experts():
    corpus = needs.shared("corpora/en-speechocean762/eval")
    agreement, verdicts = english.report(PACKS / "en.pron", corpus, None)
    assert agreement.cell("sentence total") > 0.865
    assert agreement.cell("word accuracy") > 0.68
    assert agreement.cell("phone, with the corpus's phones") > 0.70
    assert verdicts.cell("words marked 6 or less, flagged") > 63
    assert verdicts.cell("words marked perfect, flagged") < 4.3
