"""What phones and browsers record, through PyAV."""

import os
from typing import IO, Any, NoReturn

import numpy as np

from pron_embedded._audio.decoded import Decoded
from pron_embedded._audio.formats import Container
from pron_embedded._audio.samples import Floats
from pron_embedded._core.errors import PronError
from pron_embedded._core.extras import missing_extra

# Opening a file tries out each stream's decoder, so those of pictures are left out too.
_DECODERS = (
    *("aac", "ac3", "alac", "amrnb", "amrwb", "eac3", "flac", "mp2", "mp3", "mp3float", "opus"),
    *("libopus", "qcelp", "vorbis", "wmalossless", "wmapro", "wmav1", "wmav2", "wmavoice"),
    *("adpcm_ima_qt", "pcm_alaw", "pcm_mulaw", "pcm_u8", "libopencore_amrnb", "libopencore_amrwb"),
    *(f"pcm_{kind}{order}" for kind in ("s16", "s24", "s32", "f32") for order in ("le", "be")),
)
_OPTIONS = {"protocol_whitelist": "none", "codec_whitelist": ",".join(_DECODERS)}
# These hold little but their packets, and skip over damage without an error.
_PLAIN_DEMUXERS = ("aac", "amr", "caf", "matroska")
_BYTES_AROUND_A_PACKET = 32
_AMR_FRAME_SECONDS, _AMR_PAUSE_BYTES = 0.02, 6
_SHORTEST_PACKET, _LONGEST_PACKET = 0.001, 0.2
_MAX_BOXES = 10000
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


def _floats(frame: Any) -> Floats:
    """A row a frame. `to_ndarray` reads past the planes of a frame with eight channels."""
    kind = frame.format.name.removesuffix("p")
    dtype = np.dtype({"flt": "f4", "dbl": "f8", "u8": "u1", "s16": "i2", "s32": "i4"}[kind])
    channels = len(frame.layout.channels)
    if frame.format.is_planar:
        planes = [type(frame.planes[0])(frame, index) for index in range(channels)]
        samples = np.stack([np.frombuffer(one, dtype, frame.samples) for one in planes], axis=1)
    else:
        samples = np.frombuffer(frame.planes[0], dtype, frame.samples * channels)
    floats = samples.reshape(-1, channels).astype(np.float32)
    if dtype.kind == "f":
        return floats
    return floats / np.float32(2 ** (8 * dtype.itemsize - 1)) - np.float32(dtype.kind == "u")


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
    if demuxer == "mov" or (demuxer == "asf" and len(media.streams) == 1):
        return float((track.duration or 0) * track.time_base)
    if demuxer == "matroska" and len(media.streams) == 1:
        return (media.duration or 0) / 1e6
    return 0


def _is_amr_pause(packet: Any) -> bool:
    """Phones send a few bytes in place of silence, which FFmpeg's own decoder takes for errors."""
    return "amr" in packet.stream.codec_context.name and 0 < packet.size <= _AMR_PAUSE_BYTES


def _seconds(packet: Any) -> float:
    return (packet.duration or 0) * float(packet.time_base or 0)


def _packets(media: Any, track: Any, file_size: int, decoded: Decoded) -> tuple[list[Any], int]:
    """The track's, and the bytes that are in no packet. Far quicker than decoding them."""
    packets, unread, seconds = [], None, 0.0
    for packet in media.demux():
        if packet.size:
            unread = file_size - (packet.pos or 0) if unread is None else unread
            unread -= packet.size + _BYTES_AROUND_A_PACKET
        if packet.stream is track:
            packets.append(packet)
            # Some files stretch a packet over the pause that follows it.
            seconds += min(max(_seconds(packet), _SHORTEST_PACKET), _LONGEST_PACKET)
            decoded.check_room(seconds - _STRAY_SECONDS)
    return packets, unread or 0


def _decode_track(media: Any, demuxer: str, file_size: int, decoded: Decoded) -> None:
    track = _sound_track(media, decoded.name)
    promised = _promised_seconds(media, track, demuxer)
    decoded.check_room(promised - _STRAY_SECONDS)
    packets, unread = _packets(media, track, file_size, decoded)
    reached = 0.0
    for packet in packets:
        if _is_amr_pause(packet):
            silence = np.zeros((round(_AMR_FRAME_SECONDS * track.rate), 1), np.float32)
            decoded.add(silence, track.rate)
            continue
        for frame in packet.decode():
            decoded.add(_floats(frame), frame.sample_rate)
            reached = max(reached, (frame.time or 0) + frame.samples / frame.sample_rate)
    may_pause = demuxer != "asf"  # where a leap in the times means lost packets
    if max(reached * may_pause, decoded.seconds) < promised - _STRAY_SECONDS:
        raise decoded.damaged(f"only {decoded.seconds:.1f} s of {promised:.1f} s can be decoded")
    if demuxer in _PLAIN_DEMUXERS and unread > _STRAY_BYTES + file_size // 100:
        raise decoded.damaged(f"only {decoded.seconds:.1f} s of it can be decoded")


def _is_joined_mp4(file: IO[bytes]) -> bool:
    """FFmpeg passes over a second index, and with it the second file."""
    place = indexes = 0
    for _ in range(_MAX_BOXES):
        file.seek(place)
        box = file.read(8)
        size = int.from_bytes(box[:4], "big")
        if size < 8 or len(box) < 8:
            break
        place, indexes = place + size, indexes + (box[4:] == b"moov")
    return indexes > 1


def decode(file: IO[bytes], container: Container, decoded: Decoded) -> None:
    try:
        import av
    except ImportError:
        needed_by = f"{decoded.name} is {container.name}, which"
        raise PronError(missing_extra("av", needed_by=needed_by)) from None
    if container.demuxer == "mov" and _is_joined_mp4(file):
        raise decoded.damaged("it is two files joined")
    file_size = file.seek(0, os.SEEK_END)
    file.seek(0)
    try:
        with av.open(
            _Nameless(file),
            "r",
            format=container.demuxer,
            container_options=_OPTIONS,
            metadata_errors="replace",
            io_open=_open_nothing,
        ) as media:
            _decode_track(media, container.demuxer, file_size, decoded)
    except (av.FFmpegError, IndexError, ValueError) as error:
        place = f" after {decoded.seconds:.1f} s" if decoded.seconds else ""
        raise decoded.damaged(f"it cannot be decoded as {container.name}{place}") from error
