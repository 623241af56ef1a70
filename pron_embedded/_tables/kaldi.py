"""Kaldi data directories."""

import math
import threading
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from pron_embedded._audio.load import load_audio
from pron_embedded._audio.samples import Pcm
from pron_embedded._core.errors import PronError
from pron_embedded._tables.files import find_file, home_of, read_text_file
from pron_embedded._tables.wav_scp import file_of

Span = tuple[float, float]  # seconds into a recording; an end of -1 is the recording's own

_MAX_LIST_BYTES = 1 << 30  # a corpus can have millions of rows
_LONGEST_RECORDING_SECONDS = 4 * 3600
_MOST_OVERSHOOT_SECONDS = 0.5  # as Kaldi's extract-segments allows
_decoding = threading.Lock()


@dataclass(frozen=True)
class KaldiEntry:
    id: str
    audio: Path
    text: str
    speaker: str
    problem: str | None = None  # why it cannot be used; the other entries still can
    span: Span | None = None


def read_kaldi_column(path: Path) -> dict[str, str]:
    """The lines `ID VALUE` of one file."""
    values: dict[str, str] = {}
    for number, line in enumerate(read_text_file(path, _MAX_LIST_BYTES).split("\n"), 1):
        if not (fields := line.split(maxsplit=1)):
            continue
        value = fields[1].strip() if len(fields) > 1 else ""
        if values.setdefault(fields[0], value) != value:
            raise PronError(f"{path}, line {number}: {fields[0]} is listed twice")
    return values


def _segment(line: str) -> tuple[str, Span]:
    try:
        recording, *times = line.split()
        start, end = map(float, times)
    except ValueError:
        if len(line.split()) == 4:
            raise PronError("names a channel: save each channel as a file") from None
        raise PronError("needs a recording, a start and an end") from None
    if not (0 <= start < math.inf and (start < end < math.inf or end == -1)):
        raise PronError(f"cannot run from {start:g} s to {end:g} s")
    return recording, (start, end)


def read_kaldi_directory(directory: Path) -> list[KaldiEntry]:
    """Its paths all start from the directory, one of the two above it, or the current one."""
    audio, texts = (read_kaldi_column(directory / name) for name in ("wav.scp", "text"))
    speakers, segments = (
        read_kaldi_column(path) if (path := directory / name).exists() else None
        for name in ("utt2spk", "segments")
    )
    absolute = directory.absolute()
    names = []
    for location in audio.values():
        with suppress(PronError):  # its entry says why
            names.append(file_of(location))
    home = home_of(names, absolute.parent, absolute, absolute.parent.parent, Path.cwd())

    def located(entry: KaldiEntry) -> KaldiEntry:
        recording, span, source = entry.id, None, "segments"
        try:
            if segments is not None:
                if entry.id not in segments:
                    raise PronError("has no audio")
                recording, span = _segment(segments[entry.id])
            source = "wav.scp"
            if not audio.get(recording):
                raise PronError(f"has no audio: {recording} is not listed")
            entry = replace(entry, audio=find_file(file_of(audio[recording]), home), span=span)
            source = "text"
            if not entry.text:
                raise PronError("has no text")
        except PronError as error:
            return replace(entry, problem=f"{directory / source}: {entry.id} {error}")
        return entry

    return [
        located(
            KaldiEntry(name, directory, texts.get(name, ""), (speakers or {}).get(name) or name)
        )
        for name in {**(audio if segments is None else segments), **texts}
    ]


@lru_cache(maxsize=2)
def _whole_recording(path: Path, rate: int, changed: int) -> Pcm:
    return load_audio(path, rate, max_seconds=_LONGEST_RECORDING_SECONDS)


def load_span(path: Path, span: Span, rate: int) -> Pcm:
    """A recording is decoded once for a run of its segments."""
    try:
        changed = path.stat().st_mtime_ns
    except OSError as error:
        raise PronError(f"cannot read {path}: {error.strerror}") from error
    with _decoding:
        whole = _whole_recording(path, rate, changed)
    seconds = len(whole) / rate
    start, end = span[0], seconds if span[1] == -1 else span[1]
    if start >= seconds or end > seconds + _MOST_OVERSHOOT_SECONDS:
        raise PronError(f"{path} lasts {seconds:.2f} s, and has no part {start:g} to {end:g} s")
    return whole[round(start * rate) : round(end * rate)].copy()
