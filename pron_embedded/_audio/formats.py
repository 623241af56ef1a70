"""Telling a recording's format from its first bytes."""

import re
from dataclasses import dataclass

HEAD_BYTES = 4096
RAW_SUFFIXES = (".raw", ".pcm")
# For finding the recordings in a folder or on a command line. A name never picks a decoder.
_RECORDING_SUFFIXES = (
    *(".wav", ".flac", ".mp3", ".ogg", ".oga", ".opus", ".aif", ".aiff", ".au", ".caf", ".sph"),
    *(".m4a", ".mp4", ".mov", ".webm", ".weba", ".mka", ".mkv", ".3gp", ".3gpp", ".3g2", ".3ga"),
    *(".wma", ".wmv", ".asf", ".aac", ".amr", ".awb", ".silk", *RAW_SUFFIXES),
)


@dataclass(frozen=True)
class Container:
    name: str
    demuxer: str  # FFmpeg's


# The only demuxers that are ever used. None of them is a playlist, which could name other files.
_CONTAINERS = {
    rb"\x1a\x45\xdf\xa3": Container("WebM", "matroska"),
    rb"....(ftyp|moov|mdat|wide)": Container("M4A, MP4 or 3GP", "mov"),
    rb"\x30\x26\xb2\x75": Container("WMA", "asf"),
    rb"#!AMR": Container("AMR", "amr"),
}
AAC = Container("AAC", "aac")
CAF = Container("CAF", "caf")

SILK = re.compile(rb".?#!SILK", re.S)
AAC_FRAME = re.compile(rb"\xff[\xf0\xf1\xf8\xf9][\x40-\x6f]")
_SNDFILE = re.compile(rb"RIF[FX]|RF64|riff|fLaC|OggS|ID3|FORM|\.snd|NIST_1A|caff")
_MP3_FRAME = re.compile(rb"\xff[\xe2\xe3\xf2\xf3\xfa\xfb][\x10-\xeb]")
_ID3 = re.compile(rb"ID3[\2-\4].(.)([\0-\x7f]{4})", re.S)


def is_recording_name(name: str) -> bool:
    return name[-8:].lower().endswith(_RECORDING_SUFFIXES)


def container_of(head: bytes) -> Container | None:
    return next((kind for mark, kind in _CONTAINERS.items() if re.match(mark, head, re.S)), None)


def has_header(head: bytes) -> bool:
    """Whether audio starts like a file of some format. Raw samples can look like bare MP3."""
    return bool(_SNDFILE.match(head) or SILK.match(head) or container_of(head))


def looks_encoded(head: bytes) -> bool:
    """For audio of which nothing else is known: a file's format, rather than raw samples."""
    return has_header(head) or bool(_MP3_FRAME.match(head) or AAC_FRAME.match(head))


def id3_size(content: bytes, start: int = 0) -> int:
    """The bytes of the ID3v2 tag at `start`, or 0 if there is none."""
    if not (tag := _ID3.match(content, start)):
        return 0
    footer = 10 if tag[1][0] & 0x10 else 0
    return 10 + footer + sum(byte << 7 * place for place, byte in enumerate(reversed(tag[2])))
