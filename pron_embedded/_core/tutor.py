"""The core's advice and notation. They need no model, so ctypes serves for both bindings."""

import ctypes
import json
from functools import cache
from itertools import count, takewhile
from typing import Any

from pron_embedded._core.binding import core_path
from pron_embedded._core.c_result import NONE, c_result, encoded
from pron_embedded._core.errors import PronError

_USUAL_BYTES = 1 << 14


@cache
def _load(path: str) -> tuple[ctypes.CDLL, list[str]]:
    core = ctypes.CDLL(path)
    core.pron_advice_language.restype = ctypes.c_char_p
    names = [name.decode() for name in takewhile(bool, map(core.pron_advice_language, count()))]
    if not names:
        raise PronError(f"{path} was built with PRON_NO_ADVICE, so it cannot show a result")
    return core, names


def _written(call: str, *arguments: object, capacity: int = _USUAL_BYTES) -> str:
    write = getattr(_load(core_path())[0], call)
    write.restype = ctypes.c_size_t
    buffer = ctypes.create_string_buffer(capacity)
    size = write(*arguments, buffer, ctypes.c_size_t(capacity))
    if size >= capacity:
        return _written(call, *arguments, capacity=size + 1)
    return buffer.value.decode(errors="replace")


def _adviser(tag: object) -> bytes:
    """`tag` may name a region too, as zh-CN does."""
    names = _load(core_path())[1]
    if not isinstance(tag, str) or tag.replace("_", "-").partition("-")[0].lower() not in names:
        raise PronError(f"no advice in {str(tag)[:40]!r}: choose {' or '.join(names)}")
    return encoded(tag)


def advice_lines(result: Any, adviser: str) -> list[str]:
    built = ctypes.byref(c_result(result, None))
    return _written("pron_result_advice", built, _adviser(adviser)).split("\n")[:-1]


def advice_details(result: Any, language: str, adviser: str) -> Any:
    built = ctypes.byref(c_result(result, language))
    return json.loads(_written("pron_result_advice_json", built, _adviser(adviser)))


def display_details(result: Any, language: str) -> Any:
    return json.loads(
        _written("pron_result_display_json", ctypes.byref(c_result(result, language)))
    )


def phone_label(language: str, phone: str, stress: int | None = None) -> str:
    mark = NONE if stress is None else stress
    return _written("pron_phone_display", encoded(language), encoded(phone), mark, capacity=64)


def syllable_label(language: str, syllable: str, tone: int | None) -> str:
    mark = NONE if tone is None else tone
    return _written(
        "pron_syllable_display", encoded(language), encoded(syllable), mark, capacity=64
    )
