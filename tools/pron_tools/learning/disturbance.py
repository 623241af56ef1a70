"""Scenes in which to hear training recordings again.

An acoustic model has heard them, and is surer of them than it will be of a new speaker's. What is
fitted to its output must see it less sure.
"""

from collections.abc import Sequence

from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.utterance import Utterance
from pron_tools.learning.acoustic.scenes import Scenes
from pron_tools.statistics import sample

_TALKERS, _MOST_VARIETY = 150, 50


def scenes_for(recordings: Sequence[Utterance], rate: int, among_talkers: bool = False) -> Scenes:
    """With `among_talkers`, some of the recordings are also heard as other people's talk."""
    talk = [load_audio(one, rate) for one in sample(recordings, _TALKERS) if among_talkers]
    return Scenes(talk, rate, 0, min(_MOST_VARIETY, 1 + len(recordings)))
