"""WAV, FLAC, MP3, Ogg and the rest of libsndfile's formats."""

import os
import re
from typing import IO

import numpy as np
import soundfile

from pron_embedded._audio.decoded import Decoded
from pron_embedded._core.errors import PronError
from pron_embedded._core.limits import checked_rate

_UNKNOWN_LENGTH = 2**63 - 1  # SF_COUNT_MAX
_BLOCK = 1 << 16
_READ_IN_ORDER = ("AIFF", "AU", "CAF", "FLAC", "NIST", "RF64", "W64")
_CHUNK_OR_TAG = re.compile(rb"\0?(?!FORM|RF64|riff|fLaC|NIST|caff)([A-Za-z_(][\w )]{3}|ID3|TAG)")
_STRAY_BYTES = 1024
_STRAY_SECONDS = 0.1


class NotDecodedError(PronError):
    """libsndfile does not know the format, or gave up on it."""


class _ForwardOnly(soundfile.SoundFile):
    # soundfile seeks after each read, which fails in a FLAC stream of unknown length.
    def seekable(self) -> bool:
        return False


def _check_nothing_is_left(file: IO[bytes], decoded: Decoded) -> None:
    place, after = file.tell(), file.read(_STRAY_BYTES)
    left = file.seek(0, os.SEEK_END) - place
    if left > _STRAY_BYTES and after.strip(b"\0") and not _CHUNK_OR_TAG.match(after):
        raise decoded.damaged(f"its header gives {decoded.seconds:.1f} s, but more follows")


def decode(file: IO[bytes], decoded: Decoded) -> None:
    file.seek(0)
    try:
        with _ForwardOnly(file) as sound:
            rate = checked_rate(sound.samplerate, decoded.name)
            promised = 0 if sound.frames == _UNKNOWN_LENGTH else sound.frames
            decoded.check_room(promised / rate, promised * sound.channels)
            end = decoded.seconds + promised / rate
            decoded.add(np.zeros((0, sound.channels), np.float32), rate)
            left = sound.frames  # asked for more, libsndfile would move past the samples' end
            while left and len(block := sound.read(min(left, _BLOCK), "float32", always_2d=True)):
                decoded.add(block, rate)
                left -= len(block)
            if sound.format in _READ_IN_ORDER:
                _check_nothing_is_left(file, decoded)
            if sound.format in ("FLAC", "OGG") and decoded.seconds < end - _STRAY_SECONDS:
                raise decoded.damaged(f"only {decoded.seconds:.1f} s of {end:.1f} s can be decoded")
    except soundfile.LibsndfileError as error:
        cause = error.error_string.removeprefix("Error : ").rstrip(".")
        raise NotDecodedError(
            f"cannot decode {decoded.name} as WAV, FLAC, MP3 or Ogg: {cause}"
        ) from error
