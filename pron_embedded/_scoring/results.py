"""Typed results, field for field as the core's JSON. Scores are 0 to 100 and times in seconds."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, TypeVar

_R = TypeVar("_R", bound="Record")
_Verdict = Literal["right", "doubtful", "wrong"] | None


class Record:
    """It compares and prints its fields: `dataclass` would compile that for each, at start-up."""

    __dataclass_fields__: ClassVar[dict[str, Any]]
    _parts: ClassVar[dict[str, type["Record"]]] = {}

    def _items(self) -> tuple[tuple[str, Any], ...]:
        return tuple((name, getattr(self, name)) for name in self.__dataclass_fields__)

    def __eq__(self, other: object) -> bool:
        return self._items() == other._items() if type(other) is type(self) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._items())

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in self._items())
        return f"{type(self).__name__}({fields})"

    def to_dict(self) -> dict[str, Any]:
        """Plain dictionaries and lists, as `--json` prints them."""
        return {name: _plain(getattr(self, name)) for name in self.__dataclass_fields__}


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.to_dict() if isinstance(value, Record) else value


def from_dict(kind: type[_R], values: dict[str, Any]) -> _R:
    """Takes `values` over as the record's own, which is far quicker than a frozen `__init__`."""
    for name, part in kind._parts.items():
        if isinstance(value := values[name], list | tuple):
            values[name] = [from_dict(part, item) for item in value]
        elif value is not None:
            values[name] = from_dict(part, value)
    record = object.__new__(kind)
    object.__setattr__(record, "__dict__", values)
    return record


@dataclass(frozen=True, eq=False, repr=False)
class Phone(Record):
    """`added_before` and `added_after` are phones said beside this one that the text lacks."""

    text: str
    start: float | None
    end: float | None
    score: float
    rank: int | None
    heard: str | None
    verdict: _Verdict = None
    added_before: str | None = None
    added_after: str | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Tone(Record):
    """Tones are 1 to 4, and 5 for the neutral one. `expected` is after sandhi."""

    expected: int | None
    heard: int | None
    rank: int | None
    score: float | None
    verdict: _Verdict = None


@dataclass(frozen=True, eq=False, repr=False)
class Stress(Record):
    """0 is none, 1 primary and 2 secondary."""

    expected: int | None
    heard: int | None


@dataclass(frozen=True, eq=False, repr=False)
class Syllable(Record):
    text: str
    start: float | None
    end: float | None
    score: float
    rank: int | None
    heard: str | None
    mispronounced: bool
    wrong_tone: bool
    tone: Tone | None
    stress: Stress | None
    phones: list[Phone]
    verdict: _Verdict = None
    character: str | None = None

    _parts = {"tone": Tone, "stress": Stress, "phones": Phone}


@dataclass(frozen=True, eq=False, repr=False)
class Word(Record):
    """`offset` is where it starts in the result's text, unless it was inserted."""

    text: str
    start: float | None
    end: float | None
    score: float | None
    error: Literal["mispronounced", "omitted", "inserted"] | None
    insertion: Literal["repetition", "restart", "hesitation"] | None
    stress_score: float | None
    stress_error: Literal["wrong_syllable", "swapped", "not_distinct", "on_unstressed"] | None
    guessed: bool
    syllables: list[Syllable]
    unscored: bool = False
    verdict: _Verdict = None
    offset: int | None = None

    _parts = {"syllables": Syllable}


@dataclass(frozen=True, eq=False, repr=False)
class Intonation(Record):
    """How a phrase ends. Only an arrow in the text sets `expected`, and so a verdict."""

    expected: Literal["rise", "fall"] | None
    heard: Literal["rise", "fall", "level"] | None
    verdict: _Verdict


@dataclass(frozen=True, eq=False, repr=False)
class Phrase(Record):
    """The words between two punctuation marks. `first_word` is an index of the result's words."""

    text: str
    start: float | None
    end: float | None
    first_word: int
    word_count: int
    intonation: Intonation

    _parts = {"intonation": Intonation}


@dataclass(frozen=True, eq=False, repr=False)
class Pause(Record):
    start: float
    end: float


@dataclass(frozen=True, eq=False, repr=False)
class Pitch(Record):
    """`hz[i]` is the pitch at `start + i * step`, and 0 where there is no voice."""

    start: float
    step: float
    hz: list[int]


@dataclass(frozen=True, eq=False, repr=False)
class GopToken(Record):
    phone: int
    expected: float
    best: float


@dataclass(frozen=True, eq=False, repr=False)
class Measures(Record):
    global_log_likelihood: float | None
    local_log_likelihood: float | None
    phone_normalised: float | None
    log_posterior: float | None
    segment_posterior: float | None
    phone_accuracy: float | None
    rate_of_speech: float | None
    phone_duration: float | None
    syllable_duration: float | None
    word_duration: float | None
    syllabic_timing: float | None
    gop: float | None
    stress_log_likelihood: float | None
    mapped_linear: float | None
    mapped_network: float | None
    mapped_expectation: float | None
    mapped_tree: float | None
    gop_tokens: list[GopToken]

    _parts = {"gop_tokens": GopToken}


@dataclass(frozen=True, eq=False, repr=False)
class Result(Record):
    status: str
    warnings: list[str]
    text: str | None
    choice: int | None
    duration: float
    score: float
    grade: Literal["good", "medium", "bad"]
    accuracy: float | None
    tone: float | None
    fluency: float | None
    prosody: float | None
    completeness: float | None
    words: list[Word]
    pauses: list[Pause]
    measures: Measures | None
    pitch: Pitch | None
    variant: str | None = None
    model: str | None = None
    language: str | None = None
    medium_from: float | None = None
    good_from: float | None = None
    words_per_minute: int | None = None
    monotone: bool | None = None
    phrases: Sequence[Phrase] = ()

    _parts = {
        "words": Word,
        "pauses": Pause,
        "measures": Measures,
        "pitch": Pitch,
        "phrases": Phrase,
    }

    def advice(self, language: str = "en") -> list[str]:
        """What to tell the learner, in "en" or "zh": a reason and a next step to a line, the most
        important first. It is empty only for a good reading with nothing to mend."""
        from pron_embedded._core.tutor import advice_lines

        return advice_lines(self, language)


@dataclass(frozen=True, eq=False, repr=False)
class Sentence(Record):
    """One of a passage's. Its result's text starts at `offset` there, and its times count from the
    passage's first sample."""

    index: int
    offset: int
    result: Result


@dataclass(frozen=True, eq=False, repr=False)
class PassageSummary(Record):
    """Of each sentence's last reading. `score` and `completeness` count an unread one as 0."""

    sentence_count: int
    sentences_read: int
    mispronounced_words: int
    duration: float
    score: float
    grade: Literal["good", "medium", "bad"]
    accuracy: float | None
    tone: float | None
    fluency: float | None
    prosody: float | None
    completeness: float


@dataclass(frozen=True, eq=False, repr=False)
class Progress(Record):
    """`word` is the index of the text's word that the speaker has reached."""

    word: int | None
    started: bool
    finished: bool


@dataclass(frozen=True, eq=False, repr=False)
class Weakness(Record):
    """`text` is a phone or a tone's digit, and `heard` what it was mostly taken for."""

    text: str
    heard: str | None
    attempts: int
    errors: int


@dataclass(frozen=True, eq=False, repr=False)
class SessionSummary(Record):
    recordings: int
    score: float | None
    pitch_low_hz: int | None
    pitch_median_hz: int | None
    pitch_high_hz: int | None
    weak_phones: list[Weakness]
    weak_tones: list[Weakness]

    _parts = {"weak_phones": Weakness, "weak_tones": Weakness}


@dataclass(frozen=True, eq=False, repr=False)
class NormalisedGop(Record):
    gop_1a: float | None
    gop_1b: float | None
    gop_1c: float | None
    gop_2a: float | None
    gop_2b: float | None


@dataclass(frozen=True, eq=False, repr=False)
class ModelInfo(Record):
    name: str
    path: str
    size: int
    description: dict[str, Any]
    scorer: str
    kernels: str
    binding: str
    sample_rate: int
    frame_values: int
    frame_samples: int
    phone_count: int
    syllable_count: int
    format: int
    checksum: str  # the CRC-32 in the pack's header
