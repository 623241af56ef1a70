"""Phones' and browsers' formats, and files that hold more or less than their headers say."""

import io
import sys

import needs
import numpy as np
import pytest
import soundfile

from pron_embedded import PronError, Scorer
from pron_embedded._audio.load import decoded, load_audio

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
    av, file = needs.module("av"), io.BytesIO()
    with av.open(file, "w", format, options=options) as media:
        streams = [media.add_stream(codec, rate, layout=layout) for _ in range(tracks)]
        if video:
            pictures = media.add_stream("mpeg4", 1, width=16, height=16)
        for stream in streams:
            stream.bit_rate = 96000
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
    needs.module("av")
    speech, comfort_noise, nothing = b"\x3c" + bytes(range(31)), b"\x44" + bytes(5), b"\x7c"
    assert seconds(b"#!AMR\n" + 25 * (speech + comfort_noise + nothing + speech)) == 2


def test_a_longer_video_and_eight_channels(speech):
    for options in ({"video": True}, {"layout": "7.1"}):
        assert seconds(muxed(speech, "mp4", "aac", 16000, {}, **options)) == pytest.approx(2, 0.1)


@pytest.mark.parametrize(("tracks", "cause"), [(0, "no sound track"), (2, "2 sound tracks")])
def test_a_video_needs_one_sound_track(speech, tracks, cause):
    with pytest.raises(PronError, match=cause):
        load_audio(muxed(speech, "mp4", "aac", 16000, {}, tracks=tracks, video=True))


def test_without_the_extra_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "av", None)
    with pytest.raises(PronError, match=r"is M4A.*pip install .*\[media\]"):
        load_audio(b"\0\0\0\x20ftypM4A " + bytes(99))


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


@pytest.mark.parametrize("kind", [("WAV",), ("MP3",), ("OGG", "VORBIS"), ("OGG", "OPUS")])
@pytest.mark.parametrize("second_rate", [16000, 48000])
def test_joined_files_are_read_whole(speech, kind, second_rate):
    pcm = load_audio(written(speech, *kind) + written(speech, *kind, rate=second_rate))
    assert len(pcm) == pytest.approx(2 * len(speech), abs=2)
    assert np.corrcoef(pcm[-len(speech) :], speech)[0, 1] > 0.9


@pytest.mark.parametrize("kind", ["FLAC", "AIFF", "AU", "RF64", "CAF", *MEDIA])
def test_other_joined_files_are_read_whole_or_refused(speech, kind):
    content = muxed(speech, *MEDIA[kind]) if kind in MEDIA else written(speech, kind)
    try:
        assert seconds(2 * content) > 4
    except PronError as error:
        assert "is damaged" in str(error) or "cannot decode" in str(error)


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
