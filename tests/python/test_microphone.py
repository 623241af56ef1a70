"""Microphones that misbehave, through real PortAudio with ALSA's file plugin as the device."""

import json
import os
import signal
import subprocess
import sys
from functools import partial

import needs
import numpy as np
import pytest

from pron_embedded import Scorer
from pron_embedded._audio.load import load_audio
from pron_embedded._audio.samples import LiveMixer

needs.module("pyaudio")


@pytest.fixture
def source(tmp_path, monkeypatch):
    """The microphone's samples come from this file."""
    (tmp_path / "alsa.conf").write_text(
        f"pcm.!default {{ type file slave.pcm {{ type null }} format raw "
        f'infile "{tmp_path}/in.raw" file "{tmp_path}/out.raw" }}\n'
    )
    monkeypatch.setenv("ALSA_CONFIG_PATH", str(tmp_path / "alsa.conf"))
    return tmp_path / "in.raw"


@pytest.mark.parametrize("channel", [0, 1])
def test_a_microphone_on_one_channel_of_a_stereo_card(source, clips, channel):
    """The file plugin has any number of channels, so a card's ways are put in."""
    speech = load_audio(clips / "ni-hao.wav")
    frames = np.random.default_rng(0).normal(0, 4, (96000, 2)).astype(np.int16)
    frames[8000 : 8000 + len(speech), channel] = speech
    frames.tofile(source)
    script = """
import numpy, pyaudio
from pron_embedded._cli.main import main

class Card(pyaudio.PyAudio):
    def get_device_info_by_index(self, index):
        return {**super().get_device_info_by_index(index), "maxInputChannels": 2}

    def open(self, channels, **options):
        stream = super().open(channels=2, **options)
        read = stream.read
        if channels == 1:
            stream.read = lambda *a, **k: numpy.frombuffer(read(*a, **k), "i2")[::2].tobytes()
        return stream

pyaudio.PyAudio = Card
main(["listen", "你好", "--once", "--json", "--wait", "3"])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    expected = Scorer("zh").score(frames[:, channel], "你好", sample_rate=16000).score
    assert json.loads(done.stdout)["score"] == pytest.approx(expected, abs=5) and expected > 70


def test_channels_are_mixed_without_losing_the_voice():
    voice = (8000 * np.sin(np.arange(800) / 5)).astype(np.int16)
    for other in (0 * voice, -voice, voice):
        assert np.array_equal(LiveMixer(2).mix(np.stack([voice, other], axis=1)), voice)


@pytest.mark.parametrize("is_interrupted", [False, True])
def test_a_stalled_microphone_does_not_hang(source, is_interrupted):
    os.mkfifo(source)
    silent_writer = os.open(source, os.O_RDWR)
    command = [sys.executable, "-m", "pron_embedded", "listen", "hello", "--once"]
    # A shell's background job, as CI may be, inherits a Ctrl-C that is ignored.
    interruptible = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, preexec_fn=interruptible
    ) as process:
        try:
            while "hello" not in (line := process.stderr.readline()):
                assert line
            if is_interrupted:
                with pytest.raises(subprocess.TimeoutExpired):
                    process.wait(0.5)
                process.send_signal(signal.SIGINT)
            assert process.wait(30) == (130 if is_interrupted else 2)
            assert is_interrupted or "stopped answering" in process.stderr.read()
        finally:
            process.kill()
            os.close(silent_writer)
