"""Decoded audio, cached because decoding costs more than the features do."""

import hashlib
import os
from pathlib import Path

import numpy as np
import soundfile
import soxr
from numpy.typing import NDArray

from pron_embedded._atomic import atomic_path
from pron_tools.corpora.utterance import Utterance


def cache_folder() -> Path:
    return Path(os.environ.get("PRON_CACHE") or Path.home() / ".cache" / "pron-tools")


def load_audio(utterance: Utterance, sample_rate: int = 16000) -> NDArray[np.int16]:
    status = utterance.audio.stat()
    key = f"{utterance.audio.resolve()} {status.st_size} {status.st_mtime_ns} {sample_rate}"
    cached = cache_folder() / "audio" / f"{hashlib.sha1(key.encode()).hexdigest()}.pcm"
    if cached.exists():
        return np.fromfile(cached, np.int16)
    samples, rate = soundfile.read(utterance.audio, dtype="float32", always_2d=True)
    mono = samples.mean(axis=1)
    if rate != sample_rate:
        mono = soxr.resample(mono, rate, sample_rate)
    pcm = np.clip(np.rint(mono * 32768), -32768, 32767).astype(np.int16)
    with atomic_path(cached) as scratch:
        pcm.tofile(scratch)
    return pcm
