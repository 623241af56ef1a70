"""A text's usual reading, in the form of a result."""

from pron_embedded._scoring.request import Text
from pron_embedded._scoring.results import Result
from pron_embedded._scoring.scorer import Scorer


def unspoken(scorer: Scorer, text: Text) -> Result:
    """Words that were not heard keep their sounds, tones and stress, so no audio is needed."""
    return scorer.stream(text, max_seconds=1).finish()
