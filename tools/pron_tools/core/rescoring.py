"""The real core, kept open after scoring, to score a recording again in microseconds."""

import itertools
import json
import weakref
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pron_embedded import PronError
from pron_tools.core import probe
from pron_tools.pack.container import SectionReader, Sections, encode_pack
from pron_tools.pack.inputs import JUDGED_TONE_INPUTS, SOUND_INPUTS, width
from pron_tools.pack.scoring import Scoring, encode_scoring
from pron_tools.parallel import worker_count

_METHODS = ("default", "rank")
_TONES = 5


def _check(error: int) -> None:
    if error:
        message = np.zeros(256, np.uint8)
        length = probe.call("error_message", error, message, message.size)
        raise PronError(message[:length].tobytes().decode())


def _memory(size: int) -> NDArray[np.uint64]:
    return np.zeros(size // 8 + 1, np.uint64)


NOT_HEARD = -32768


class Contested(NamedTuple):
    """A row for each spoken phone. Inputs and evidence are in Q10."""

    slots: NDArray[np.int16]
    near_rivals: NDArray[np.int16]  # the likeliest, or -1
    inputs: NDArray[np.int16]  # the classifier's
    evidence: NDArray[np.int16]  # for each rival, or NOT_HEARD


class JudgedTones(NamedTuple):
    """A row for each syllable whose tone is judged, and each tone that might have been expected."""

    slots: NDArray[np.int16]
    expected: NDArray[np.int16]
    right_tones: NDArray[np.int16]  # the text's, as bits
    inputs: NDArray[np.int16]  # the classifier's, in Q10


class Hearing(NamedTuple):
    """A recording with its acoustic model's scores, to hold against any number of texts."""

    frames: NDArray[np.int16]
    steps: NDArray[np.int32]  # the frame with which each came, and its Q8 log scores; then -1


class OpenPack:
    def __init__(self, sections: Sections) -> None:
        self._bytes = np.frombuffer(encode_pack(sections), np.uint8).copy()
        self.model = _memory(probe.call("model_size"))
        _check(probe.call("model_open", self.model, self._bytes, self._bytes.size))
        self.rival_count = SectionReader(sections["CONT"]).words(1)[0] if "CONT" in sections else 0

    def hear(self, frames: NDArray[np.int16]) -> Hearing:
        shape = np.zeros(3, np.int32)
        probe.call("model_shape", self.model, shape)
        emissions, frames_per_step, values = shape.tolist()
        frames = np.ascontiguousarray(frames[:, :values], np.int16)  # the core adds any pitch cues
        steps = np.full((len(frames) // frames_per_step + 2, 1 + emissions), -1, np.int32)
        _check(probe.call("hear", self.model, frames, len(frames), steps))
        return Hearing(frames, steps)


class Assessment:
    """One recording against one text. `audio` is samples at the pack's rate, frames (2-D), or
    a hearing, which spares the acoustic model's work.

    With frames, `log_scores` (nats, steps x emissions) can stand in for the pack's acoustic model.
    """

    def __init__(
        self,
        pack: OpenPack,
        audio: NDArray[np.int16] | Hearing,
        text: str,
        method: str = "default",
        log_scores: NDArray[Any] | None = None,
    ) -> None:
        self._pack = pack
        self._kept = _memory(probe.call("kept_size"))
        weakref.finalize(self, probe.call, "release", self._kept)
        if not isinstance(audio, Hearing):
            audio = pack.hear(audio) if audio.ndim == 2 else np.ascontiguousarray(audio, np.int16)
        values, steps = audio if isinstance(audio, Hearing) else (audio, None)
        if steps is not None and log_scores is not None:
            steps = np.full((len(log_scores) + 1, steps.shape[1]), -1, np.int32)
            steps[:-1, 0], steps[:-1, 1:] = len(values), np.rint(log_scores * 256)
        request = (text.encode(), _METHODS.index(method), values, len(values), steps)
        _check(probe.call("keep", self._kept, pack.model, *request, log_scores is None))

    def rescore(self, parameters: bytes) -> float:
        """Score again by an encoded SCOR section. The search and the refusals stay as they were."""
        return probe.call("rescore", self._kept, parameters) / 10

    def result(self) -> dict[str, Any]:
        text = np.zeros(probe.call("json", self._kept, None, 0) + 1, np.uint8)
        probe.call("json", self._kept, text, text.size)
        return dict(json.loads(text[:-1].tobytes()))

    def head_inputs(self) -> tuple[NDArray[np.int16], NDArray[np.int16]]:
        """In Q10: a row for each spoken phone (none if refused), and the sentence's cues."""
        inputs = probe.call("phone_input_count", self._kept)
        phones = np.zeros((probe.call("segment_count", self._kept), inputs), np.int16)
        sentence = np.zeros(probe.call("sentence_input_count"), np.int16)
        if len(phones):
            probe.call("head_inputs", self._kept, phones, sentence)
        return phones, sentence

    def contests(self) -> Contested:
        count = probe.call("segment_count", self._kept)
        phones, inputs = (np.zeros((count, size), np.int16) for size in (2, width(SOUND_INPUTS)))
        evidence = np.full((count, self._pack.rival_count), NOT_HEARD, np.int16)
        probe.call("contests", self._kept, phones, inputs, evidence)
        return Contested(phones[:, 0], phones[:, 1], inputs, evidence)

    def tones(self) -> JudgedTones:
        most = _TONES * probe.call("segment_count", self._kept)
        rows = np.zeros((most, 3 + width(JUDGED_TONE_INPUTS)), np.int16)
        rows = rows[: probe.call("judged_tones", self._kept, rows)]
        return JudgedTones(rows[:, 0], rows[:, 1], rows[:, 2], rows[:, 3:])


class Rescorer:
    """Recordings that the core cannot take are listed in `errors`, by index, and score 0."""

    def __init__(
        self,
        sections: Sections,
        recordings: Iterable[tuple[NDArray[np.int16], str]],
        method: str = "default",
    ) -> None:
        pack = OpenPack(sections)
        self.errors: dict[int, str] = {}

        def assess(index: int, recording: tuple[NDArray[np.int16], str]) -> Assessment | None:
            try:
                return Assessment(pack, *recording, method)
            except PronError as error:
                self.errors[index] = str(error)
                return None

        # Threads, as each assessment stays open in this process.
        with ThreadPoolExecutor(worker_count() or None) as pool:
            self.assessments = list(pool.map(assess, itertools.count(), recordings))

    def scores(self, scoring: Scoring) -> NDArray[np.float64]:
        parameters = encode_scoring(scoring)["SCOR"]
        return np.array([each.rescore(parameters) if each else 0.0 for each in self.assessments])
