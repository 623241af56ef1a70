import clips
import pytest

from pron_embedded import PronError, Scorer
from pron_embedded.internal import find_pack
from pron_tools.core.scorer import ReplayingScorer


@pytest.mark.parametrize(
    ("pack", "clip", "texts"),
    [
        ("zh", "ta-mingtian-qu-beijing", ["他明天去北京", "他去背景", "你好"]),
        ("en", "thank-you", ["Thank you for your patience", "Sank you for patients"]),
    ],
)
def test_replayed_scores_give_the_scorers_own_results(pack, clip, texts):
    plain, replaying = Scorer(pack), ReplayingScorer(find_pack(pack))
    features = plain.extract(clips.clip(clip), sample_rate=16000)
    for text in texts:
        assert replaying.score_features(features, text) == plain.score_features(features, text)
    with pytest.raises(PronError):
        replaying.score_features(features, " ")
