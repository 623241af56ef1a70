"""A text's usual reading, in the form of a result."""

import numpy as np

from pron_embedded._scoring.request import Text
from pron_embedded._scoring.results import Result
from pron_embedded._scoring.scorer import Scorer


def unspoken(scorer: Scorer, text: Text) -> Result:
    """Words that were not heard keep their sounds, tones and stress, so silence will do."""
    rate = scorer.info.sample_rate
    return scorer.score(np.zeros(rate // 10, np.int16), text, sample_rate=rate)
