"""The head's training data, and the fixed-point head against the float one."""

import math
from dataclasses import replace

import needs
import numpy as np
import pytest
from clips import clip, sentence

from pron_embedded.internal import find_pack
from pron_tools.core.acoustic import log_scores
from pron_tools.core.features import extract
from pron_tools.core.rescoring import Assessment, OpenPack
from pron_tools.learning.acoustic.scenes import Scenes
from pron_tools.learning.errors import ErrorMaker
from pron_tools.learning.head.constructed import TextChanger
from pron_tools.learning.head.examples import ExampleMaker
from pron_tools.learning.labels import NATIVE_SENTENCE, Labelled, LabelledWord, native_word
from pron_tools.lexicon import TextReader
from pron_tools.lexicon.languages.english import INVENTORY
from pron_tools.lexicon.rivals import rivals_of
from pron_tools.pack.container import read_pack
from pron_tools.pack.features import decode_features
from pron_tools.pack.scoring import decode_scoring, encode_scoring

READINGS = {
    "thank": "TH AE1 NG K",
    "you": "Y UW1",
    "for": "F ER0",
    "your": "Y AO1 R",
    "patience": "P EY1 SH AH0 N S",
}
THANKS = Labelled(tuple(native_word(w, p.split()) for w, p in READINGS.items()), NATIVE_SENTENCE)
ERRORS = ErrorMaker(
    TextReader(read_pack(find_pack("en"))), rivals_of(INVENTORY)[0], np.random.default_rng(0)
)
CHANGER = TextChanger(
    ERRORS, INVENTORY, [native_word("garden", ["G", "AA1", "R", "D", "AH0", "N"])]
)


def test_marks_follow_their_phones_into_another_reading():
    word = LabelledWord("here", 1, ("HH", "IH1", "AH0"), (0.1, 0.2, 0.3))
    assert word.marks_for(["HH", "IY", "AH"]) == [0.1, 0.2, 0.3]
    first, added, *rest = word.marks_for(["HH", "Y", "IH", "AH"])
    assert (first, rest) == (0.1, [0.2, 0.3]) and math.isnan(added)


def test_a_changed_text_is_marked_down_only_where_it_changed():
    random = np.random.default_rng(0)
    for _ in range(200):
        changed = CHANGER.changed(random, THANKS)
        assert changed.words != THANKS.words and not changed.sentence[0] >= THANKS.sentence[0]
        for word in changed.words:
            assert len(word.phones) == len(word.phone_marks)
            assert word in THANKS.words or word.mark < 0.5


def test_the_core_computes_the_trained_head():
    needs.module("torch")
    from pron_tools.learning.head.model import Batch
    from pron_tools.learning.head.training import train

    pack, random = read_pack(needs.ROOT / "firmware_models" / "en.pron"), np.random.default_rng(0)
    maker = ExampleMaker(pack, INVENTORY.vowels, random, Scenes([], 16000, 0, variety=2))
    examples = [e for _ in range(20) for e in maker.of_native(clip("thank-you"), THANKS, CHANGER)]
    head = train(examples, steps=120)
    frames = maker.frames(clip("thank-you"))
    wrong = Labelled((*THANKS.words[:4], native_word("garden", ["G"])), NATIVE_SENTENCE)
    (example,) = maker.example(frames, wrong, "native")
    marks = [100 * part.detach().numpy().ravel() for part in head(Batch.of([example]))]
    result = Assessment(OpenPack(pack | head.sections()), frames, wrong.text).result()
    words = [word for word in result["words"] if word["error"] != "inserted"]
    phones = [phone for word in words for part in word["syllables"] for phone in part["phones"]]
    assert [phone["score"] for phone in phones] == pytest.approx(marks[0], abs=0.5)
    assert [word["score"] for word in words] == pytest.approx(marks[1], abs=0.5)
    aspects = [result[name] for name in ("accuracy", "fluency", "prosody")]
    assert aspects == pytest.approx(marks[2][1:], abs=0.5)
    assert marks[1][4] < 50 < marks[1][:4].min()


@pytest.mark.parametrize("name", ["en", "zh", "zh-gmm"])
def test_a_hearing_is_scored_as_its_samples_are(name):
    pack, (pcm, words) = read_pack(find_pack(name)), sentence(name)
    model, text = OpenPack(pack), " ".join(words)
    hearing = model.hear(extract(pcm, decode_features(pack)).raw)
    assert Assessment(model, hearing, text).result() == Assessment(model, pcm, text).result()


def test_other_log_scores_can_stand_in_for_the_networks():
    pack = read_pack(needs.ROOT / "firmware_models" / "en.pron")
    pack |= encode_scoring(replace(decode_scoring(pack), usual_change=0))
    frames = extract(clip("thank-you"), decode_features(pack))
    own = log_scores(pack, frames.features_q7)
    plain, same, reversed_ = (
        Assessment(OpenPack(pack), frames.raw, THANKS.text, log_scores=scores).result()
        for scores in (None, own, own[::-1])
    )
    assert same == plain and reversed_["score"] < 40
