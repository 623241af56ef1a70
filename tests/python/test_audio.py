import io
import os
import struct
import threading
import tracemalloc

import numpy as np
import pytest
import soundfile

from pron_embedded import PronError
from pron_embedded._audio.load import load_audio
from pron_embedded._audio.plain_wav import read_plain_wav
from pron_embedded._audio.samples import Resampler, chunk_to_floats


def chord(rate, seconds=1.0):
    time = np.arange(round(rate * seconds)) / rate
    return (0.3 * np.sin(2 * np.pi * 220 * time) + 0.2 * np.sin(2 * np.pi * 1330 * time)).astype(
        np.float32
    )


PCM = np.rint(chord(16000) * 32768).astype(np.int16)


def encoded(samples=PCM, rate=16000, format="WAV", subtype=None):
    file = io.BytesIO()
    soundfile.write(file, samples, rate, subtype, format=format)
    return file.getvalue()


def through_pipe(content, **options):
    reading, writing = os.pipe()

    def write():
        with open(writing, "wb") as pipe:
            pipe.write(content)

    threading.Thread(target=write).start()
    with open(reading, "rb") as pipe:
        return load_audio(pipe, **options)


@pytest.mark.parametrize(
    ("format", "subtype", "rate", "channels"),
    [
        ("WAV", "PCM_U8", 8000, 1),
        ("WAV", "PCM_24", 48000, 2),
        ("WAV", "PCM_32", 96000, 1),
        ("WAV", "FLOAT", 44100, 2),
        ("WAV", "DOUBLE", 22050, 1),
        ("WAV", "ULAW", 8000, 1),
        ("WAV", "ALAW", 8000, 1),
        ("WAVEX", "PCM_16", 32000, 6),
        ("FLAC", "PCM_24", 44100, 2),
        ("MP3", None, 44100, 2),
        ("OGG", "VORBIS", 44100, 1),
        ("OGG", "OPUS", 48000, 1),
    ],
)
def test_usual_formats_give_the_same_sound(tmp_path, format, subtype, rate, channels):
    path = tmp_path / "你好 录音.wav"
    path.write_bytes(encoded(np.tile(chord(rate)[:, None], channels), rate, format, subtype))
    pcm = load_audio(path)
    assert len(pcm) == len(PCM)
    assert np.std((pcm - PCM)[800:-800]) < 0.05 * np.std(PCM)
    assert np.array_equal(through_pipe(path.read_bytes()), pcm)


@pytest.mark.parametrize(
    "samples",
    [
        PCM,
        PCM.astype(">i2"),
        PCM.tolist(),
        PCM / 32768,
        PCM.astype(np.float32),
        PCM.astype(np.int32),
        PCM.astype(np.int32) << 16,
        np.repeat(PCM, 2)[::2],
        np.stack([PCM, PCM]),
        np.stack([0 * PCM, PCM], axis=1),
        np.stack([PCM, -PCM], axis=1),
        PCM.tobytes(),
        encoded(PCM.astype(np.float32), subtype="FLOAT"),
    ],
    ids=range(13),
)
def test_scales_and_channels_are_undone_exactly(samples):
    assert np.array_equal(load_audio(samples, sample_rate=16000), PCM)


@pytest.mark.parametrize("length", [0, 1000, 10**8, 0x7FFFFFFF, 0xFFFFFFFF])
def test_a_wrong_length_in_a_wav_header_loses_nothing(length):
    content = bytearray(encoded())
    struct.pack_into("<I", content, 4, min(length + 36, 0xFFFFFFFF))
    struct.pack_into("<I", content, 40, length)
    assert np.array_equal(load_audio(content), PCM)
    assert np.array_equal(through_pipe(content), PCM)


def test_the_shortcut_for_plain_wav_agrees_or_stands_back(tmp_path):
    path, random, taken = tmp_path / "a.wav", np.random.default_rng(0), 0
    for damaged in range(400):
        content = bytearray(encoded(PCM[:500]))
        if damaged:
            content[random.integers(44)] = random.choice([0, 1, 2, 3, 8, 255])
        path.write_bytes(content)
        samples = read_plain_wav(path, 16000)
        assert damaged or samples is not None
        if samples is not None:
            taken += 1
            assert np.array_equal(samples, PCM[:500])
    assert 1 < taken < 300


def test_a_chunk_after_the_samples_is_not_taken_for_sound():
    assert np.array_equal(load_audio(encoded() + b"LIST\x0c\0\0\0INFOISFT\0\0\0\0"), PCM)


def test_flac_that_was_written_to_a_pipe_has_no_length():
    content = bytearray(encoded(format="FLAC"))
    content[22:26] = bytes(4)
    assert np.array_equal(load_audio(content), PCM)


def test_raw_audio_needs_its_rate(tmp_path):
    path = tmp_path / "speech.raw"
    PCM.tofile(path)
    assert np.array_equal(load_audio(path, sample_rate=16000), PCM)
    assert np.array_equal(through_pipe(PCM.tobytes(), sample_rate=16000), PCM)
    with pytest.raises(PronError, match="sample rate"):
        load_audio(path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\x1a\x45\xdf\xa3" + bytes(99), "WebM"),
        (b"\0\0\0\x20ftypM4A " + bytes(99), "M4A"),
        (b"\x02#!SILK_V3" + bytes(99), "SILK"),
        (b"just some words" * 9, "cannot decode"),
        (encoded()[:30], "cannot decode"),
        (encoded(np.full(99, np.nan), subtype="FLOAT"), "NaN"),
    ],
    ids=range(7),
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, content, cause):
    path = tmp_path / "bad.wav"
    path.write_bytes(content)
    with pytest.raises(PronError, match=cause) as raised:
        load_audio(path)
    assert "bad.wav" in str(raised.value)


@pytest.mark.parametrize(
    ("source", "rate", "cause"),
    [
        ("missing.wav", None, "missing.wav: No such file"),
        (".", None, "directory"),
        (None, 16000, "NoneType"),
        (PCM, None, "sample_rate"),
        (PCM, 16, "sample rate of 16"),
        (PCM, float("nan"), "sample rate"),
        (np.array([0, np.inf]), 16000, "infinite"),
        (PCM * 1e4, 16000, "between -1 and 1"),
        (np.zeros((99, 99)), 16000, "shape"),
    ],
)
def test_bad_arguments_are_refused(source, rate, cause):
    with pytest.raises(PronError, match=cause):
        load_audio(source, sample_rate=rate)


@pytest.mark.parametrize(("declared", "mebibytes"), [(3600 * 32000, 1), (0, 40)])
def test_an_hour_is_refused_without_reading_it_all(tmp_path, declared, mebibytes):
    path = tmp_path / "hour.wav"
    path.write_bytes(encoded()[:40] + struct.pack("<I", declared))
    os.truncate(path, 44 + 3600 * 32000)
    tracemalloc.start()
    try:
        with pytest.raises(PronError, match="too long.*300 seconds"):
            load_audio(path)
        assert tracemalloc.get_traced_memory()[1] < mebibytes << 20
    finally:
        tracemalloc.stop()


def test_a_small_file_that_would_decode_to_too_much_is_refused():
    content = encoded(np.zeros((192000, 8), np.int16), 192000, "FLAC")
    with pytest.raises(PronError, match="too many samples"):
        load_audio(content, max_seconds=2)


@pytest.mark.parametrize("rate", [8000, 11025, 22050, 44100, 48000, 47999, 96000])
def test_resampling_does_not_depend_on_the_chunks(rate):
    random = np.random.default_rng(rate)
    samples = random.uniform(-0.5, 0.5, rate).astype(np.float32)
    resampler = Resampler(rate, 16000)
    chunks = np.split(samples, np.sort(random.integers(0, rate, 200)))
    parts = [resampler.convert(chunk_to_floats(chunk)) for chunk in chunks]
    parts.append(resampler.flush())
    assert np.array_equal(np.concatenate(parts), load_audio(samples, sample_rate=rate))
