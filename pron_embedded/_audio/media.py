"""Compressed audio, as phones and browsers record it, through PyAV's FFmpeg."""

import os
from typing import IO, Any, NoReturn

import av
import numpy as np

from pron_embedded._audio.decoded import Decoded
from pron_embedded._core.errors import PronError

# None of these is a playlist, which could name other files.
_DEMUXERS = ("aac", "amr", "asf", "caf", "flac", "matroska", "mov", "mp3", "ogg", "wav")
# Opening a file tries out each stream's decoder, so those of pictures are left out too.
_DECODERS = (
    *("aac", "ac3", "alac", "amrnb", "amrwb", "eac3", "flac", "mp2", "mp3", "mp3float", "opus"),
    *("libopus", "qcelp", "vorbis", "wmalossless", "wmapro", "wmav1", "wmav2", "wmavoice"),
    *("adpcm_ima_qt", "adpcm_ima_wav", "adpcm_ms", "libopencore_amrnb", "libopencore_amrwb"),
    *("pcm_alaw", "pcm_mulaw", "pcm_u8", "pcm_f64le"),
    *(f"pcm_{kind}{order}" for kind in ("s16", "s24", "s32", "f32") for order in ("le", "be")),
)
_OPTIONS = {
    "protocol_whitelist": "none",
    "format_whitelist": ",".join(_DEMUXERS),
    "codec_whitelist": ",".join(_DECODERS),
}
_WAV_OPTIONS = _OPTIONS | {"ignore_length": "1"}  # it comes here if it outgrows its header
# A tag need not be UTF-8. PyAV 19, which Python 3.10 cannot have, allows that unasked.
_ANY_TAGS: dict[str, Any] = (
    {"metadata_errors": "replace"} if int(av.__version__.partition(".")[0]) < 19 else {}
)
# These hold little but their packets, and skip over damage without an error.
_PLAIN_DEMUXERS = ("aac", "amr", "caf", "flac", "matroska", "ogg")
_BYTES_AROUND_A_PACKET = 32
_AMR_FRAME_SECONDS, _AMR_PAUSE_BYTES = 0.02, 6
_MP3_TAGS = (b"ID3", b"TAG", b"APETAGEX")  # between files that were joined
_STRAY_BYTES = 2048
_STRAY_SECONDS = 0.3


class _Nameless:
    """The file's bytes alone. A damaged index leads to seeks that would raise inside FFmpeg."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self.read, self.tell = file, file.read, file.tell

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        try:
            return self._file.seek(offset, whence)
        except (OSError, OverflowError, ValueError):
            return -1


def _open_nothing(*_: object) -> NoReturn:
    raise PermissionError("a recording may not refer to another file")


def _sound_track(media: Any, name: str) -> Any:
    if not media.streams.audio:
        raise PronError(f"{name} has no sound track")
    tracks = [
        track
        for track in media.streams.audio
        if track.codec_context is not None and track.codec_context.name in _DECODERS
    ]
    if not tracks:
        raise PronError(f"{name} has sound in a rare codec: convert it to WAV, as ffmpeg can")
    if len(tracks) > 1:
        raise PronError(f"{name} has {len(tracks)} sound tracks: export the learner's alone")
    return tracks[0]


def _promised_seconds(media: Any, track: Any, demuxer: str) -> float:
    """0 where the length is unknown, a guess from the bit rate, or perhaps a video's."""
    is_alone = len(media.streams) == 1
    if demuxer in ("flac", "mov") or (demuxer == "asf" and is_alone):
        return float((track.duration or 0) * track.time_base)
    if demuxer in ("matroska", "ogg") and is_alone:  # these state the time of their end
        return ((media.duration or 0) - (media.start_time or 0)) / av.time_base
    return 0


def _decode_track(media: Any, file_size: int, decoded: Decoded) -> None:
    track, demuxer = _sound_track(media, decoded.name), media.format.name.partition(",")[0]
    is_amr = "amr" in track.codec_context.name
    converters: dict[tuple[str, str, int], Any] = {}
    first, unread, clock, is_broken = None, None, 0.0, False
    for packet in media.demux():
        if packet.size:
            unread = file_size - (packet.pos or 0) if unread is None else unread
            unread -= packet.size + _BYTES_AROUND_A_PACKET
        if packet.stream is not track:
            continue
        # Phones send a few bytes in place of silence, which FFmpeg takes for errors.
        if is_amr and 0 < packet.size <= _AMR_PAUSE_BYTES:
            rate = track.codec_context.sample_rate
            decoded.add(np.zeros((round(_AMR_FRAME_SECONDS * rate), 1), "f4"), rate)
            continue
        try:
            frames = packet.decode()
        except av.FFmpegError:
            # Harmless at the end, where the file was cut off or has a tag.
            is_broken |= not bytes(packet).startswith(_MP3_TAGS)
            unread = (unread or 0) + packet.size
            continue
        for frame in frames:
            if is_broken and packet.size:
                raise decoded.damaged(f"it cannot be decoded after {decoded.seconds:.1f} s")
            form = frame.format.name, frame.layout.name, frame.sample_rate
            if form not in converters:  # files that were joined may differ
                first = first or frame
                converters[form] = av.AudioResampler("flt", first.layout, first.sample_rate)
            for floats in converters[form].resample(frame):
                decoded.add(floats.to_ndarray().reshape(floats.samples, -1), floats.sample_rate)
            clock = max(clock, (frame.time or 0) + frame.samples / frame.sample_rate)

    # A leap of the clock is a pause in these, and lost packets in the others.
    may_pause = demuxer in ("matroska", "mov")
    reached = clock - float((track.start_time or 0) * track.time_base) if may_pause else 0
    promised = _promised_seconds(media, track, demuxer)
    if max(reached, decoded.seconds) < promised - _STRAY_SECONDS:
        raise decoded.damaged(f"only {decoded.seconds:.1f} s of {promised:.1f} s can be decoded")
    if demuxer in _PLAIN_DEMUXERS and (unread or 0) > _STRAY_BYTES + file_size // 100:
        raise decoded.damaged(f"only {decoded.seconds:.1f} s of it can be decoded")


def decode(file: IO[bytes], head: bytes, decoded: Decoded) -> None:
    file_size = file.seek(0, os.SEEK_END)
    file.seek(0)
    options = _WAV_OPTIONS if head[8:12] == b"WAVE" else _OPTIONS
    try:
        with av.open(
            _Nameless(file), "r", container_options=options, io_open=_open_nothing, **_ANY_TAGS
        ) as media:
            _decode_track(media, file_size, decoded)
    except (av.FFmpegError, IndexError, ValueError) as error:
        if decoded.seconds:
            raise decoded.damaged(f"it cannot be decoded after {decoded.seconds:.1f} s") from error
        raise PronError(
            f"cannot decode {decoded.name}: it is damaged, or is not a recording such as WAV, "
            "FLAC, MP3, Ogg, M4A or WebM"
        ) from error
