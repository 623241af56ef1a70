import numpy as np

from pron_tools.learning.acoustic.clips import SILENCE, Clip, blank_steps
from pron_tools.learning.acoustic.excerpts import draw_excerpt

SIZE = 320


def numbered_clip():
    """Twelve phones in four words, each phone's samples being its label."""
    steps = blank_steps(72)
    steps["label"], steps["starts_phone"][::6] = np.arange(1, 13).repeat(6), True
    words = np.array([[0, 18], [18, 36], [36, 54], [54, 72]])
    return Clip([steps["label"].repeat(SIZE)], steps, words, held_sounds=np.array([[6, 12]]))


def test_labels_stay_with_their_samples_in_every_kind_of_excerpt():
    random, kinds = np.random.default_rng(0), set()
    for _ in range(200):
        one = draw_excerpt(random, numbered_clip(), SIZE)
        labels = one.clip.steps["label"][one.start : one.end]
        assert np.array_equal(one.clip.voices[0][SIZE // 2 :: SIZE][one.start : one.end], labels)
        moves = np.diff(labels[labels != SILENCE])
        if (moves < 0).any():
            kinds.add("shuffled")
        elif SILENCE in labels:
            kinds.add("separated")
        else:
            kinds.add({6: "sound", 18: "word", 72: "whole"}.get(len(labels), "whole"))
    assert kinds == {"shuffled", "separated", "sound", "word", "whole"}
