"""Phones' and browsers' formats, and files that hold more or less than their headers say."""

import io
import subprocess
import sys

import av
import numpy as np
import pytest
import soundfile

from pron_embedded import PronError, Scorer
from pron_embedded._audio import decoded
from pron_embedded._audio.load import load_audio

THANKS = "Thank you for your patience"
MEDIA = {
    "m4a": ("ipod", "aac", 44100, {}),
    "lossless m4a": ("ipod", "alac", 44100, {}),
    "safari's mp4": ("mp4", "aac", 48000, {"movflags": "frag_keyframe+empty_moov"}),
    "3gp": ("3gp", "aac", 16000, {}),
    "webm": ("webm", "libopus", 48000, {}),
    "chrome's webm": ("webm", "libopus", 48000, {"live": "1"}),
    "pcm in matroska": ("matroska", "pcm_s16le", 16000, {}),
    "wma": ("asf", "wmav2", 44100, {}),
    "aac": ("adts", "aac", 44100, {}),
    "caf": ("caf", "adpcm_ima_qt", 44100, {}),
    "tagged aac": ("adts", "aac", 44100, {"write_id3v2": "1"}),
}


@pytest.fixture(scope="module")
def speech(clips):
    return load_audio(clips / "thank-you.wav")


def muxed(pcm, format, codec, rate, options, *, layout="stereo", tracks=1, video=False):
    file = io.BytesIO()
    with av.open(file, "w", format, options=options) as media:
        streams = [media.add_stream(codec, rate, layout=layout) for _ in range(tracks)]
        if video:
            pictures = media.add_stream("mpeg4", 1, width=16, height=16)
        for stream in streams:
            stream.codec_context.bit_rate = 96000
        for stream in streams:
            frame = av.AudioFrame.from_ndarray(pcm[None], "s16", "mono")
            frame.sample_rate, frame.pts = 16000, 0
            media.mux([*stream.encode(frame), *stream.encode(None)])
        for _ in range(9 * video):
            black = av.VideoFrame.from_ndarray(np.zeros((16, 16, 3), np.uint8))
            media.mux(pictures.encode(black))
    return file.getvalue()


def written(pcm, format, subtype=None, rate=16000):
    file = io.BytesIO()
    soundfile.write(file, load_audio(pcm, rate, sample_rate=16000), rate, subtype, format=format)
    return file.getvalue()


def without_length(mp3):
    return mp3[mp3.index(mp3[:2], mp3.index(b"Xing")) :]


def seconds(content, **options):
    return len(load_audio(content, **options)) / 16000


@pytest.mark.parametrize("kind", MEDIA)
def test_phones_and_browsers_score_as_the_wav_does(speech, kind, tmp_path):
    path, scorer = tmp_path / "named wrongly.wav", Scorer("en")
    path.write_bytes(muxed(speech, *MEDIA[kind]))
    result, expected = scorer.score(path, THANKS), scorer.score(speech, THANKS, sample_rate=16000)
    assert result.score == pytest.approx(expected.score, abs=5)
    assert result.duration == pytest.approx(expected.duration, abs=0.15)


def test_amr_with_pauses():
    speech, comfort_noise, nothing = b"\x3c" + bytes(range(31)), b"\x44" + bytes(5), b"\x7c"
    assert seconds(b"#!AMR\n" + 25 * (speech + comfort_noise + nothing + speech)) == 2


def test_a_longer_video_and_eight_channels(speech):
    for options in ({"video": True}, {"layout": "7.1"}):
        assert seconds(muxed(speech, "mp4", "aac", 16000, {}, **options)) == pytest.approx(2, 0.1)


@pytest.mark.parametrize(("tracks", "cause"), [(0, "no sound track"), (2, "2 sound tracks")])
def test_a_video_needs_one_sound_track(speech, tracks, cause):
    with pytest.raises(PronError, match=cause):
        load_audio(muxed(speech, "mp4", "aac", 16000, {}, tracks=tracks, video=True))


@pytest.mark.parametrize("format", ["webm", "ogg"])
def test_a_clock_that_starts_late_and_jitters(speech, format):
    """As a browser's does, and FFmpeg keeps it when it changes the container."""
    file = io.BytesIO()
    recorded = av.open(io.BytesIO(muxed(speech, *MEDIA["webm"])))
    options = {"page_duration": "200000"} if format == "ogg" else {}
    with recorded, av.open(file, "w", format, options=options) as media:
        track = media.add_stream_from_template(recorded.streams.audio[0])
        for count, packet in enumerate(one for one in recorded.demux() if one.size):
            packet.pts = packet.dts = packet.pts + 70000 + count * 5 % 7
            packet.stream = track
            media.mux(packet)
    assert seconds(file.getvalue(), max_seconds=5) == pytest.approx(len(speech) / 16000, abs=0.05)


def test_wav_and_opus_need_no_ffmpeg(speech, tmp_path):
    """Importing it takes longer than reading a hundred short clips."""
    (tmp_path / "wav").write_bytes(written(speech, "WAV", rate=44100))
    (tmp_path / "opus").write_bytes(written(speech, "OGG", "OPUS"))
    script = """import sys
from pron_embedded._audio.load import load_audio
load_audio("wav"), load_audio("opus")
assert "av" not in sys.modules"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)


@pytest.mark.parametrize("kind", ["WAV", "MP3"])
def test_a_file_that_was_cut_off_is_read_as_far_as_it_goes(speech, kind):
    content = written(np.tile(speech, 2), kind)
    assert seconds(content[: len(content) // 2]) == pytest.approx(len(speech) / 16000, abs=0.2)


@pytest.mark.parametrize("start", [b"", b"\0\0\0\x08ftyp\n", b"ID3\4\0\0\0\0\0\0"])
@pytest.mark.parametrize(
    "playlist",
    ["ffconcat version 1.0\nfile a.m4a\n", "#EXTM3U\n#EXT-X-TARGETDURATION:3\n#EXTINF:3,\na.m4a\n"],
)
def test_a_playlist_is_not_followed(speech, tmp_path, monkeypatch, start, playlist):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.m4a").write_bytes(muxed(speech, *MEDIA["m4a"]))
    (tmp_path / "list.m3u8").write_bytes(start + playlist.encode())
    with pytest.raises(PronError, match="decode"):
        load_audio("list.m3u8")


@pytest.mark.parametrize("rate", [8000, 22050, 44100])
@pytest.mark.parametrize("lead", [0, 16000])
def test_an_mp3_with_no_length_is_read_whole(speech, rate, lead):
    """The guess at its length is too short if it starts loud, and too long if it starts quiet."""
    pcm = np.concatenate([np.zeros(lead, np.int16), speech[4000:], np.zeros(16000, np.int16)])
    content = without_length(written(pcm, "MP3", rate=rate))
    for tagged in (content, b"ID3\3\0\0\0\0\1\0" + bytes(128) + content + b"TAG" + bytes(125)):
        assert 0 <= seconds(tagged, max_seconds=4.1) - len(pcm) / 16000 < 0.25


@pytest.mark.parametrize(
    ("kind", "second_rate"),
    [(["MP3"], 16000), (["MP3"], 48000), (["OGG", "VORBIS"], 16000), (["OGG", "OPUS"], 48000)],
)
def test_joined_mp3_and_ogg_are_read_whole(speech, kind, second_rate):
    content = written(speech, *kind) + written(speech, *kind, rate=second_rate)
    assert -0.005 < seconds(content) - 2 * len(speech) / 16000 < 0.2


@pytest.mark.parametrize("kind", ["WAV", "OGG", "FLAC", "AIFF", "AU", "RF64", "CAF", *MEDIA])
def test_other_joined_files_are_read_whole_or_refused(speech, kind):
    if kind in MEDIA:
        content = 2 * muxed(speech, *MEDIA[kind])
    else:
        content = written(speech, kind) + written(speech, kind, rate=48000)
    try:
        assert seconds(content) == pytest.approx(2 * len(speech) / 16000, abs=0.3)
    except PronError as error:
        assert "is damaged" in str(error) or "several files end to end" in str(error)


def test_tags_in_another_encoding_are_no_obstacle(speech):
    content = muxed(speech, *MEDIA["webm"])
    assert b"Lavf" in content
    assert seconds(content.replace(b"Lavf", "录音".encode("gbk"))) == seconds(content)


def test_joined_wav_files_with_tags_are_refused(speech):
    with pytest.raises(PronError, match="several files end to end"):
        load_audio(2 * muxed(speech, "wav", "pcm_s16le", 16000, {}))
    with pytest.raises(PronError, match="several files end to end"):
        load_audio(2 * (written(speech, "WAV") + b"LIST\x0c\0\0\0INFOISFT\0\0\0\0"))


@pytest.mark.parametrize("kind", ["m4a", "webm", "chrome's webm", "wma", "aac", "MP3", "OGG"])
def test_a_hole_is_never_passed_over(speech, kind):
    long = np.tile(speech, 4)
    content = bytearray(muxed(long, *MEDIA[kind]) if kind in MEDIA else written(long, kind))
    start, size = len(content) // 2, len(content) // 5
    content[start : start + size] = bytes(size)
    with pytest.raises(PronError, match="is damaged"):
        load_audio(content)


@pytest.mark.parametrize("kind", ["m4a", "webm", "chrome's webm", "aac", "MP3", "OGG", "FLAC"])
def test_a_long_recording_is_refused_without_decoding_it_all(monkeypatch, kind):
    silence = np.zeros(60 * 16000, np.int16)
    if kind in MEDIA:
        format, codec, _, options = MEDIA[kind]
        content = muxed(silence, format, codec, 8000, options, layout="mono")
    else:
        content = written(silence, kind)
    lengths, add = [0], decoded.Decoded.add

    def counting(self, frames, rate):
        lengths.append(len(frames) / rate)
        add(self, frames, rate)

    monkeypatch.setattr(decoded.Decoded, "add", counting)
    with pytest.raises(PronError, match="too long: the limit is 5 seconds"):
        load_audio(content, max_seconds=5)
    assert sum(lengths) < 6
