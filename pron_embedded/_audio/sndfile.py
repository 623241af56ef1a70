"""The lossless formats, through libsndfile. It reads plain Ogg too, and at the rate that was
recorded, where FFmpeg gives all Opus at 48 kHz."""

import re
from typing import IO

import numpy as np
import soundfile

from pron_embedded._audio.decoded import Decoded
from pron_embedded._core.limits import checked_rate

_UNKNOWN_LENGTH = 2**63 - 1  # SF_COUNT_MAX
_BLOCK = 1 << 16
_READ_IN_ORDER = ("AIFF", "AU", "CAF", "FLAC", "NIST", "RF64", "W64", "WAV", "WAVEX")
_CHUNK_OR_TAG = re.compile(
    rb"\0*(?!FORM|RF64|RIFF|riff|fLaC|NIST|caff)(ID3|TAG|APETAGEX|[A-Za-z_(][\w )]{3}(...)?\0)",
    re.S,
)
_STRAY_BYTES = 1024
_STRAY_SECONDS = 0.1


class _ForwardOnly(soundfile.SoundFile):
    # soundfile seeks after each read, which fails in a FLAC stream of unknown length.
    def seekable(self) -> bool:
        return False


def _sound_follows(file: IO[bytes]) -> bool:
    after = file.read(_BLOCK)
    is_padding = len(after) < _BLOCK and not after.strip(b"\0")
    return len(after) > _STRAY_BYTES and not is_padding and not _CHUNK_OR_TAG.match(after)


def decode(file: IO[bytes], decoded: Decoded) -> bool:
    """Whether that was the whole recording. If not, FFmpeg may yet read it."""
    file.seek(0)
    kind = None
    try:
        with _ForwardOnly(file) as sound:
            kind, rate = sound.format, checked_rate(sound.samplerate, decoded.name)
            promised = 0 if sound.frames == _UNKNOWN_LENGTH else sound.frames
            decoded.check_limits(promised / rate, promised * sound.channels)
            decoded.add(np.zeros((0, sound.channels), np.float32), rate)
            left = sound.frames  # asked for more, libsndfile would move past the samples' end
            while left and len(block := sound.read(min(left, _BLOCK), "float32", always_2d=True)):
                decoded.add(block, rate)
                left -= len(block)
            is_whole = decoded.seconds >= promised / rate - _STRAY_SECONDS and not (
                kind in _READ_IN_ORDER and _sound_follows(file)
            )
    except soundfile.LibsndfileError:
        is_whole = False
    if not is_whole and kind not in (None, "OGG", "WAV", "WAVEX"):
        raise decoded.damaged("it can be decoded only in part")
    return is_whole
