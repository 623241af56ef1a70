"""The wait and the pause of a live attempt, as a command line or a form gives them."""

import re

from pron_embedded._core.errors import PronError
from pron_embedded._core.limits import MAX_SECONDS, MAX_WAIT_SECONDS

DEFAULT_WAIT = 10
_LONGEST = {"wait": MAX_WAIT_SECONDS, "pause": MAX_SECONDS}


def parse_seconds(name: str, text: str) -> float:
    if not (re.fullmatch(r"\d{0,9}\.?\d{1,9}", text) and 0 < float(text) <= _LONGEST[name]):
        raise PronError(f"{name} must be above 0 and at most {_LONGEST[name]} seconds")
    return float(text)
