"""Telling a recording from another file by its name, and from raw samples by its first bytes."""

import re

HEAD_BYTES = 16
RAW_SUFFIXES = (".raw", ".pcm")
# For finding the recordings in a folder or on a command line. A name never picks a decoder.
_RECORDING_SUFFIXES = (
    *(".wav", ".flac", ".mp3", ".ogg", ".oga", ".opus", ".aif", ".aiff", ".au", ".caf", ".sph"),
    *(".m4a", ".mp4", ".mov", ".webm", ".weba", ".mka", ".mkv", ".3gp", ".3gpp", ".3g2", ".3ga"),
    *(".wma", ".wmv", ".asf", ".aac", ".amr", ".awb", ".silk", *RAW_SUFFIXES),
)
HEADER = re.compile(
    rb"RIF[FX]|RF64|riff|fLaC|OggS|ID3|FORM|\.snd|NIST_1A|caff|.?#!(AMR|SILK)"
    rb"|\x1a\x45\xdf\xa3|\x30\x26\xb2\x75|....(ftyp|moov|mdat|wide)",  # WebM, WMA, MP4
    re.S,
)
_MPEG_FRAME = re.compile(rb"\xff([\xe2\xe3\xf2\xf3\xfa\xfb][\x10-\xeb]|[\xf0\xf1\xf8\xf9][@-o])")


def is_recording_name(name: str) -> bool:
    return name[-8:].lower().endswith(_RECORDING_SUFFIXES)


def looks_encoded(head: bytes) -> bool:
    """Only for audio with no stated rate, since raw samples can look like bare MP3 or AAC."""
    return bool(HEADER.match(head) or _MPEG_FRAME.match(head))
