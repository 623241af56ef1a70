"""From the bytes of a user's text file to its text."""

import re
from contextlib import suppress

from pron_embedded._core.errors import PronError
from pron_embedded._core.notes import tell_user

_UNICODE = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
_LEGACY = ("gb18030", "big5", "cp1252")
_LEAST_CONFIDENCE = 0.001  # a right guess on a short list can have as little as 0.003
_CONTROL = re.compile(r"[\0-\x08]")


def _decoded(content: bytes, name: str) -> str:
    if b"\0" not in content:
        with suppress(UnicodeDecodeError):
            return content.decode()
    import chardet

    # Rows of plain English would outweigh a Chinese header.
    telling = (line for line in content.splitlines(True) if not line.isascii())
    sample = content if b"\0" in content else b"".join(telling)
    found = chardet.detect(sample, include_encodings=_UNICODE + _LEGACY, no_match_encoding=None)
    if (encoding := found["encoding"]) and found["confidence"] >= _LEAST_CONFIDENCE:
        encoding = "Big5" if encoding == "big5hkscs" else encoding
        with suppress(UnicodeDecodeError):
            text = content.decode("cp950" if encoding == "Big5" else encoding)  # as Windows has it
            if encoding.lower() not in _UNICODE:
                tell_user(f"reading {name} as {encoding}; if that is wrong, save it as UTF-8")
            return text
    text = content.decode(errors="replace")
    if not _CONTROL.search(text):
        line = text.count("\n", 0, text.find("\ufffd")) + 1
        raise PronError(f"{name}, line {line}: cannot tell the encoding; save the file as UTF-8")
    return text


def decode_text(content: bytes, name: str) -> str:
    """Decode UTF-8, -16 or -32, GB 18030, Big5 or Windows-1252. Lines come to end in a newline."""
    text = _decoded(content, name).replace("\ufeff", "").rstrip("\x1a")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise PronError(f"{name} is not a text file: line {line} holds the byte {control[0]!r}")
    return re.sub(r"(?<!\r)\r+\n|[\r\x85\u2028\u2029]", "\n", text)
