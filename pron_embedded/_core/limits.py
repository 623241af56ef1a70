"""The sample rates and lengths of audio that are taken."""

import numbers

from pron_embedded._core.errors import PronError

MAX_SECONDS = 300  # PRON_MAX_AUDIO_MS
MAX_WAIT_SECONDS = 3600  # PRON_MAX_WAIT_MS


def checked_rate(rate: object, name: str = "the audio") -> int:
    if not isinstance(rate, numbers.Real) or not 4000 <= float(rate) <= 384000:
        raise PronError(f"{name} has a sample rate of {rate!r}; 4000 to 384000 Hz can be read")
    return round(float(rate))


def check_duration(seconds: float, limit: float | None, name: str) -> None:
    if limit is not None and seconds > limit:
        raise PronError(f"{name} is too long: the limit is {limit:g} seconds")
