"""The scorer. It prepares audio and text for the C core, which computes every score."""

import json
import math
import os
import struct
import threading
from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from pron_embedded._audio.plain_wav import read_plain_wav
from pron_embedded._core.binding import open_model
from pron_embedded._core.errors import PronError
from pron_embedded._core.interface import CoreError, Run, Settings
from pron_embedded._core.limits import MAX_SECONDS, check_duration, checked_rate
from pron_embedded._core.packs import (
    TAIWAN,
    TAIWAN_PACKS,
    find_pack,
    header_fields,
    read_pack_file,
    taiwan_name,
)
from pron_embedded._scoring.readings import TextWord, parse_readings
from pron_embedded._scoring.request import Text, encode_texts, explained, settings_for
from pron_embedded._scoring.results import ModelInfo, NormalisedGop, Result
from pron_embedded._scoring.session import Saved, Session
from pron_embedded._scoring.stream import Passage, Stream, finish_run

if TYPE_CHECKING:  # NumPy is imported only where it is needed: see _plain_wav.py
    from pron_embedded._audio.samples import Pcm

_OPEN_TAIWAN, _ERROR_ARGUMENT = 2, 1
_Run = TypeVar("_Run")
_Q16 = 1 << 16
_NO_MEASURE = -(1 << 31)
_LONGEST_WINDOW_SECONDS = 0.2


def _description(content: bytes) -> dict[str, Any]:
    try:
        description = json.loads(content)
    except (ValueError, RecursionError):
        return {}
    return description if isinstance(description, dict) else {}


def _lock_of(session: Session | None) -> threading.Lock:
    return threading.Lock() if session is None else session._lock


def _begun(
    begin: Callable[[list[bytes], Settings, bytearray | None], _Run],
    texts: list[bytes],
    settings: Settings,
    session: Session | None,
) -> _Run:
    if session is not None and not isinstance(session, Session):
        raise PronError("session= takes what Scorer.session() returns")
    state = None if session is None else session._state
    try:
        with _lock_of(session):
            return begin(texts, settings, state)
    except CoreError as error:
        raise explained(error, texts) from None


class Scorer:
    """Scores with one pack: a shipped one's name, such as "zh" or "en", or a path.

    "zh-TW" is "zh" with Taiwan's readings, which `variant="TW"` gives for any Mandarin pack.
    Threads may share a scorer, and run in parallel while the core works.
    """

    _open_flags = 0

    def __init__(self, model: str | os.PathLike[str], *, variant: str | None = None) -> None:
        if variant not in (None, "TW"):
            raise PronError(f'no variant {variant!r}: the only one is "TW"')
        path = find_pack(model)
        pack = read_pack_file(path)
        self._is_taiwan = variant == "TW" or model in TAIWAN_PACKS
        try:
            flags = self._open_flags | _OPEN_TAIWAN * self._is_taiwan
            self._model, binding = open_model(pack, flags)
        except CoreError as error:
            lacks_variant = self._is_taiwan and error.code == _ERROR_ARGUMENT
            cause = "the pack lacks Taiwan's readings" if lacks_variant else error
            raise CoreError(error.code, f"{os.fspath(model)}: {cause}", None) from None
        fields, name = self._model.info(), path.stem
        fields["description"] = _description(fields["description"])
        fields["scorer"], fields["kernels"] = fields["scorer"].decode(), fields["kernels"].decode()
        if self._is_taiwan:
            fields["description"]["language"], name = TAIWAN, taiwan_name(name)
        self.info = ModelInfo(
            name, str(path), len(pack), binding=binding, **fields, **header_fields(pack)
        )

    def __repr__(self) -> str:
        variant = ", variant='TW'" * self._is_taiwan
        return f"{type(self).__name__}({self.info.path!r}{variant})"

    def __reduce__(self) -> tuple[Callable[[str], "Scorer"], tuple[str]]:
        reopen = partial(type(self), variant="TW") if self._is_taiwan else type(self)
        return reopen, (self.info.path,)

    def _load(self, audio: Any, sample_rate: int | None) -> "Pcm":
        from pron_embedded._audio.load import load_audio

        return load_audio(audio, self.info.sample_rate, sample_rate=sample_rate)

    def _begin(self, texts: list[bytes], settings: Settings, session: Session | None) -> Run:
        return _begun(self._model.begin, texts, settings, session)

    def read(self, text: str) -> list[TextWord]:
        """The words of a text, each with the readings that are accepted."""
        if not isinstance(text, str):
            raise PronError("read takes one text")
        texts = encode_texts(text)
        run = self._begin(texts, settings_for(0, None, None, False, False), None)
        return parse_readings(texts[0], run.readings())

    def score(
        self,
        audio: Any,
        text: Text = None,
        *,
        sample_rate: int | None = None,
        method: str | None = None,
        strictness: str | None = None,
        measures: bool = False,
        pitch: bool = False,
        session: Session | None = None,
    ) -> Result:
        """Score a path, a binary file or its bytes, or an array with its `sample_rate`.

        `text` is what was to be read, a list of allowed answers, or None for free speech.
        `method="rank"` gives the published rank formula. `measures` and `pitch` fill in those
        fields of the result. A `session` helps to judge tones, and takes in the result.
        `strictness` is "lenient", "normal" or "strict", and moves every verdict.
        """
        texts, rate = encode_texts(text), self.info.sample_rate
        pcm = read_plain_wav(audio, rate) or self._load(audio, sample_rate)
        settings = settings_for(len(pcm) / rate, method, strictness, measures, pitch)
        run = self._begin(texts, settings, session)
        with _lock_of(session):
            run.feed(pcm)
            return finish_run(run)

    def stream(
        self,
        text: Text = None,
        *,
        sample_rate: int | None = None,
        max_seconds: float = MAX_SECONDS,
        wait_seconds: float | None = None,
        pause_seconds: float | None = None,
        method: str | None = None,
        strictness: str | None = None,
        measures: bool = False,
        pitch: bool = False,
        session: Session | None = None,
    ) -> Stream:
        """Score audio as it arrives, at `sample_rate` or else at the pack's own rate.

        Up to `wait_seconds` before the speech do not count against `max_seconds`. A pause of
        `pause_seconds` in an unfinished text sets `progress.finished`.
        """
        if not 0 < max_seconds <= MAX_SECONDS:
            raise PronError(f"max_seconds must be above 0 and at most {MAX_SECONDS}")
        model_rate = self.info.sample_rate
        rate = model_rate if sample_rate is None else checked_rate(sample_rate)
        settings = settings_for(
            max_seconds, method, strictness, measures, pitch, wait_seconds, pause_seconds
        )
        run = self._begin(encode_texts(text), settings, session)
        return Stream(run, _lock_of(session), rate, model_rate, max_seconds + (wait_seconds or 0))

    def passage(
        self,
        text: str,
        *,
        sample_rate: int | None = None,
        sentence_seconds: float = 30,
        wait_seconds: float | None = None,
        pause_seconds: float | None = None,
        method: str | None = None,
        strictness: str | None = None,
        measures: bool = False,
        pitch: bool = False,
        session: Session | None = None,
    ) -> Passage:
        """Like `stream`, but each sentence is judged as the reader moves on, for up to an hour.

        A sentence that takes over `sentence_seconds` comes in parts.
        """
        if not isinstance(text, str):
            raise PronError("a passage is one text")
        if not 0 < sentence_seconds <= MAX_SECONDS:
            raise PronError(f"sentence_seconds must be above 0 and at most {MAX_SECONDS}")
        texts, model_rate = encode_texts(text), self.info.sample_rate
        rate = model_rate if sample_rate is None else checked_rate(sample_rate)
        settings = settings_for(0, method, strictness, measures, pitch, wait_seconds, pause_seconds)
        settings = settings._replace(max_audio_ms=math.ceil(1000 * sentence_seconds))
        run = _begun(self._model.begin_passage, texts, settings, session)
        return Passage(run, _lock_of(session), rate, model_rate, texts[0])

    def extract(self, audio: Any, *, sample_rate: int | None = None) -> "Pcm":
        """The features of some audio, a row a frame, for `score_features` here or elsewhere."""
        import numpy as np

        pcm = self._load(audio, sample_rate)
        frames = np.frombuffer(self._model.extract(pcm), np.int16)
        return frames.reshape(-1, self.info.frame_values).copy()

    def score_features(
        self,
        features: "Pcm",
        text: Text = None,
        *,
        method: str | None = None,
        strictness: str | None = None,
        measures: bool = False,
        pitch: bool = False,
        session: Session | None = None,
    ) -> Result:
        """Score what `extract`, or the C API's `pron_extract`, gave with the same pack."""
        import numpy as np

        frames, width = np.asarray(features), self.info.frame_values
        if frames.dtype != np.int16 or frames.ndim != 2 or frames.shape[1] != width:
            raise PronError(f"this pack's features are int16, in rows of {width}")
        seconds = len(frames) * self.info.frame_samples / self.info.sample_rate
        check_duration(seconds, MAX_SECONDS, "the recording")
        seconds += _LONGEST_WINDOW_SECONDS
        settings = settings_for(seconds, method, strictness, measures, pitch)
        run = self._begin(encode_texts(text), settings, session)
        with _lock_of(session):
            run.feed_features(np.require(frames, requirements=["C", "A"]))
            return finish_run(run)

    def session(self, saved: Saved | None = None) -> Session:
        """A new learner's session, or one that was saved, from its bytes or its file."""
        return Session(self._model, saved)

    def normalise_gop(self, results: Iterable[Result]) -> NormalisedGop:
        """The five normalised forms of GOP over one speaker's results, scored with `measures`."""
        tokens = b"".join(
            struct.pack("=3i", token.phone, round(token.expected * _Q16), round(token.best * _Q16))
            for result in results
            if result.measures is not None
            for token in result.measures.gop_tokens
        )
        if not tokens:
            raise PronError("none of the results has GOP values: score with measures=True")
        return NormalisedGop(
            **{
                name.removesuffix("_q16"): None if value == _NO_MEASURE else round(value / _Q16, 5)
                for name, value in self._model.normalise_gop(tokens).items()
            }
        )


class PlainScorer(Scorer):
    """Uses no SIMD kernel, for benchmarks and tests. Its results are the same."""

    _open_flags = 1  # PRON_OPEN_PLAIN_C
