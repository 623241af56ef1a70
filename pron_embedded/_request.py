"""A caller's text and options, in the form that the core takes."""

from collections.abc import Sequence

from pron_embedded._binding import CoreError
from pron_embedded._errors import PronError

Text = str | Sequence[str] | None

METHODS = ("default", "rank")  # pron_method
WANT_MEASURES, WANT_PITCH = 1, 2
MAX_TEXT_BYTES = 8192
MAX_CHOICES = 32


def method_number(method: str | None) -> int:
    if method is not None and method not in METHODS:
        raise PronError(f"no method {method!r}: choose {' or '.join(METHODS)}")
    return METHODS.index(method or "default")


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
