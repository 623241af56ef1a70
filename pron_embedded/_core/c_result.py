"""A result as the core's `pron_result`, so that one which was kept or changed can be shown too.

Each struct is declared by its fields in pron.h's order, with how to get each from the record.
"""

from collections.abc import Callable, Sequence
from ctypes import (
    POINTER,
    Structure,
    c_char_p,
    c_int,
    c_int8,
    c_int16,
    c_int32,
    c_uint8,
    c_uint16,
    c_uint32,
    c_void_p,
)
from operator import attrgetter
from types import SimpleNamespace
from typing import Any

NONE = -1  # PRON_NONE
WARNINGS = ("clipped", "quiet", "noisy", "other_speech", "reverberant", "unvoiced", "cut_off")
_Field = tuple[str, Any, Callable[[Any], Any]]


def encoded(text: str) -> bytes:
    return text.encode(errors="replace")


def _text(name: str, absent: bytes | None = b"") -> _Field:
    get = attrgetter(name)
    return name, c_char_p, lambda record: absent if get(record) is None else encoded(get(record))


def _number(name: str, kind: Any, scale: int = 1, suffix: str = "") -> _Field:
    get = attrgetter(name)
    return name + suffix, kind, lambda one: NONE if get(one) is None else round(get(one) * scale)


def _time(name: str) -> _Field:
    return _number(name, c_int32, 1000, "_ms")


def _score(name: str) -> _Field:
    return _number(name, c_int16, 10)


def _enum(name: str, *values: str | None) -> _Field:
    """A value from a later release counts as the last."""
    get, numbers = attrgetter(name), {value: number for number, value in enumerate(values)}
    return name, c_int, lambda record: numbers.get(get(record), len(values) - 1)


def _unused(name: str, kind: Any) -> _Field:
    return name, kind, lambda _: 0


def _struct(name: str, *fields: _Field) -> Any:
    getters = [get for _, _, get in fields]
    members = {
        "_fields_": [field[:2] for field in fields],
        "values": staticmethod(lambda record: tuple([get(record) for get in getters])),
    }
    return type(name, (Structure,), members)


def _part(name: str, struct: Any) -> _Field:
    blank = SimpleNamespace(**dict.fromkeys(field for field, _ in struct._fields_))
    return name, struct, lambda record: struct.values(getattr(record, name) or blank)


def _list(name: str, struct: Any) -> tuple[_Field, _Field]:
    def array(items: Sequence[Any]) -> Any:
        return (struct * len(items))(*map(struct.values, items))

    get = attrgetter(name)
    count = f"{name[:-1]}_count", c_uint32, lambda record: len(get(record))
    return (name, POINTER(struct), lambda record: array(get(record))), count


_TIMES = _time("start"), _time("end")
_VERDICT = _enum("verdict", None, "right", "doubtful", "wrong")
_MOVES = None, "rise", "fall", "level"

_Phone = _struct(
    "pron_phone",
    *(_text("text"), _text("heard", None), *_TIMES, _score("score"), _number("rank", c_int16)),
    *(_VERDICT, _text("added_before", None), _text("added_after", None)),
)
_Tone = _struct(
    "pron_tone",
    *(_number(name, c_int8) for name in ("expected", "heard", "rank")),
    *(_score("score"), _VERDICT),
)
_Stress = _struct("pron_stress", _number("expected", c_int8), _number("heard", c_int8))
_Syllable = _struct(
    "pron_syllable",
    *(_text("text"), _text("heard", None), *_list("phones", _Phone), *_TIMES),
    *(_score("score"), _number("rank", c_int16), _part("tone", _Tone), _part("stress", _Stress)),
    *(_number("mispronounced", c_uint8), _number("wrong_tone", c_uint8), _VERDICT),
    _text("character", None),
)
_Word = _struct(
    "pron_word",
    *(_text("text"), *_list("syllables", _Syllable), *_TIMES),
    *(_score("score"), _score("stress_score")),
    _enum("error", None, "mispronounced", "omitted", "inserted"),
    _enum("insertion", None, "repetition", "restart", "hesitation"),
    _enum("stress_error", None, "wrong_syllable", "swapped", "not_distinct", "on_unstressed"),
    *(_number("guessed", c_uint8), _number("unscored", c_uint8), _VERDICT),
    _unused("offset", c_int16),  # until the text is at hand
)
_Pause = _struct("pron_pause", *_TIMES)
_Intonation = _struct(
    "pron_intonation", _enum("expected", *_MOVES), _enum("heard", *_MOVES), _VERDICT
)
_Phrase = _struct(
    "pron_phrase",
    *(_text("text"), *_TIMES, _number("first_word", c_uint16), _number("word_count", c_uint16)),
    _part("intonation", _Intonation),
)
_Result = _struct(
    "pron_result",
    _enum("status", "ok", "no_speech", "off_text"),
    (
        "warnings",
        c_uint32,
        lambda r: sum(1 << n for n, w in enumerate(WARNINGS) if w in r.warnings),
    ),
    *(_text("text"), _number("choice", c_int32), _time("duration")),
    *map(_score, ("score", "accuracy", "tone", "fluency", "prosody", "completeness")),
    *(_enum("grade", "bad", "medium", "good"), *_list("words", _Word), *_list("pauses", _Pause)),
    *(_unused("measures", c_void_p), _unused("pitch_hz", c_void_p)),
    *(_unused(name, c_int32) for name in ("pitch_count", "pitch_start_ms", "pitch_step_us")),
    *(_text("variant", None), _text("model"), _text("language"), *_list("phrases", _Phrase)),
    *(_score("medium_from"), _score("good_from")),
    *(_number("words_per_minute", c_int16), _number("monotone", c_int8)),
)
STRUCTS = _Phone, _Tone, _Stress, _Syllable, _Word, _Pause, _Intonation, _Phrase, _Result


def c_result(result: Any, language: str | None) -> Structure:
    """`language` stands in for the result's own, which one from an older release lacks."""
    built = _Result(*_Result.values(result))
    built.language = encoded(language or result.language or "")
    text = result.text or ""
    for at, word in enumerate(result.words):
        built.words[at].offset = NONE if word.offset is None else len(encoded(text[: word.offset]))
    return built  # type: ignore[no-any-return]
