"""A caller's text and options, in the form that the core takes."""

import math
import numbers
from collections.abc import Sequence

from pron_embedded._core.errors import PronError
from pron_embedded._core.interface import CoreError, Settings
from pron_embedded._core.limits import MAX_SECONDS, MAX_WAIT_SECONDS

Text = str | Sequence[str] | None

METHODS = ("default", "rank")  # pron_method
STRICTNESSES = ("lenient", "normal", "strict")
_STRICTNESS_NUMBERS = {"normal": 0, "lenient": 1, "strict": 2}  # pron_strictness
WANT_MEASURES, WANT_PITCH = 1, 2
MAX_TEXT_BYTES = 8192
MAX_CHOICES = 32


def method_number(method: str | None) -> int:
    if method is not None and method not in METHODS:
        raise PronError(f"no method {method!r}: choose {' or '.join(METHODS)}")
    return METHODS.index(method or "default")


def strictness_number(strictness: str | None) -> int:
    if strictness is not None and strictness not in STRICTNESSES:
        raise PronError(f"no strictness {strictness!r}: choose lenient, normal or strict")
    return _STRICTNESS_NUMBERS[strictness or "normal"]


def _milliseconds(name: str, seconds: object, limit: int) -> int:
    if seconds is None:
        return 0
    if not isinstance(seconds, numbers.Real) or not 0 <= float(seconds) <= limit:
        raise PronError(f"{name} must be a number from 0 to {limit}, not {seconds!r}")
    return math.ceil(1000 * float(seconds))


def settings_for(
    seconds: float,
    method: str | None,
    strictness: str | None,
    measures: bool,
    pitch: bool,
    wait_seconds: float | None = None,
    pause_seconds: float | None = None,
) -> Settings:
    return Settings(
        # A millisecond to spare, since resampling rounds the length.
        max_audio_ms=min(math.ceil(1000 * seconds) + 1, 1000 * MAX_SECONDS),
        method=method_number(method),
        want=(WANT_MEASURES if measures else 0) | (WANT_PITCH if pitch else 0),
        wait_ms=_milliseconds("wait_seconds", wait_seconds, MAX_WAIT_SECONDS),
        pause_ms=_milliseconds("pause_seconds", pause_seconds, MAX_SECONDS),
        strictness=strictness_number(strictness),
    )


def encode_texts(text: Text) -> list[bytes]:
    if text is None:
        return []
    texts = [text] if isinstance(text, str) else text
    if not isinstance(texts, Sequence) or not all(isinstance(one, str) for one in texts):
        raise PronError("the text must be a string, a list of allowed answers, or None")
    if not 1 <= len(texts) <= MAX_CHOICES:
        raise PronError(f"there are {len(texts)} allowed answers: give 1 to {MAX_CHOICES}")
    encoded = [one[: MAX_TEXT_BYTES + 1].encode("utf-8", "surrogatepass") for one in texts]
    if sum(map(len, encoded)) > MAX_TEXT_BYTES:
        raise PronError(f"the text is too long: the limit is {MAX_TEXT_BYTES} bytes of UTF-8")
    if any(b"\0" in one for one in encoded):
        raise PronError("the text holds a NUL character")
    return encoded


def explained(error: CoreError, texts: list[bytes]) -> PronError:
    """The core's message, with the part of the text that it is about."""
    message = str(error)
    if error.fault is None or error.fault[0] >= len(texts):
        return PronError(message)
    index, start, size = error.fault
    if part := texts[index][start : start + size].decode("utf-8", "replace"):
        message += f": {part[:60]!r}"
    if len(part) == 1 and not part.isascii():
        message += f" (U+{ord(part):04X})"
    if part and len(texts) > 1:
        message += f" in answer {index + 1}"
    return PronError(message)
