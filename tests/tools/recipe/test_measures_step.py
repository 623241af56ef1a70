import needs
import numpy as np
import pytest
from pytest import approx

from pron_embedded import PronError
from pron_embedded._core.packs import find_pack
from pron_tools.core.scorer import scorer_of
from pron_tools.corpora.utterance import Corpus, Utterance
from pron_tools.pack.container import read_pack
from pron_tools.pack.measures import MEASURES
from pron_tools.recipe.steps import measures as step

CLIPS = needs.ROOT / "examples/clips"
SENTENCE = Utterance("1", CLIPS / "ta-mingtian-qu-beijing.wav", "他明天去北京", "a")


def test_the_core_finds_a_recording_as_likely_as_statistics_of_itself_allow():
    pack = read_pack(find_pack("zh-gmm"))
    pack |= step.fit(pack, [Corpus(CLIPS, [SENTENCE] * 40)])
    measures = scorer_of(pack).score(SENTENCE.audio, SENTENCE.text, measures=True).measures
    assert None not in [getattr(measures, name) for name in MEASURES]
    # Every token of a syllable is in one bin, which smoothing spreads as a unit Gaussian.
    peak = -np.log(2 * np.pi) / 2
    assert measures.syllable_duration == approx(peak - 0.15, abs=0.15)
    assert measures.word_duration == approx(peak - 0.15, abs=0.15)


def test_no_usable_recording_is_an_error():
    lost = Utterance("1", CLIPS / "lost.wav", "你好", "a")
    with pytest.raises(PronError, match="none of the native recordings"):
        step.fit(read_pack(find_pack("zh-gmm")), [Corpus(CLIPS, [lost])])
