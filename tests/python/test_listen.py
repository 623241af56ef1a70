"""`pron listen` through real PortAudio, with ALSA playing a file in as the microphone."""

import os
import pty
import shutil
import subprocess
import sys

import needs
import numpy as np
import pytest
from clips import RATE, clip

from pron_embedded import Scorer
from pron_embedded._audio.load import load_audio
from pron_embedded._scoring.attempt import Attempt, Leeway

THANKS = "Thank you for your patience"


@pytest.fixture
def microphone(clips, tmp_path, monkeypatch):
    needs.module("pyaudio")

    def plug_in(clip, rate=16000, channels=1):
        speech = load_audio(clips / clip, rate) if clip else np.zeros(0, np.int16)
        room = np.random.default_rng(0).normal(0, 6, 6 * rate).astype(np.int16)
        frames = np.concatenate([room[:rate], speech, room])
        np.repeat(frames, channels).tofile(tmp_path / "in.raw")
        (tmp_path / "alsa.conf").write_text(
            f"pcm.!default {{ type file slave.pcm {{ type null }} format raw "
            f'infile "{tmp_path}/in.raw" file "{tmp_path}/out.raw" }}\n'
        )
        monkeypatch.setenv("ALSA_CONFIG_PATH", str(tmp_path / "alsa.conf"))

    return plug_in


def test_it_stops_by_itself_and_offers_another_try(pron_process, microphone, clips):
    microphone("thank-you.wav")
    run = pron_process("listen", THANKS, "--json", stdin=b"\nq\n")
    first, second = run.json()
    assert run.status == 0 and first["status"] == second["status"] == "ok"
    assert abs(first["score"] - Scorer("en").score(clips / "thank-you.wav", THANKS).score) < 8
    assert 0.3 < first["duration"] - first["words"][-1]["end"] < 1.5
    assert run.err.count("try again") == 2
    assert "ALSA" not in run.err and "jack" not in run.err.lower()


def test_a_terminal_shows_the_level(microphone):
    microphone("ni-hao.wav")
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "pron_embedded", "listen", "你好", "--once"]
    with subprocess.Popen(command, stderr=terminal, stdout=subprocess.PIPE) as process:
        os.close(terminal)
        shown = b""
        while b"\x1b[K" not in shown:
            shown += os.read(screen, 4096)
        assert "hǎo" in process.communicate()[0].decode()
    os.close(screen)
    assert shown.index(b"speak now") < shown.index(b"#" * 24) < shown.rindex(b"listening")


def test_it_gives_up_on_silence(pron_process, microphone):
    microphone(None)
    (result,) = pron_process("listen", "你好", "--wait", "2", "--json").json()
    assert result["status"] == "no_speech" and result["duration"] < 2.2


def test_waiting_takes_none_of_the_time_for_speaking():
    scorer, speech = Scorer("en"), clip("hello")
    attempt = Attempt(scorer, "hello", RATE, scorer.session(), Leeway(8), max_seconds=2)
    room = np.random.default_rng(0).normal(0, 6, 6 * RATE).astype(np.int16)
    assert not attempt.feed(room).finished
    assert attempt.feed(np.concatenate([speech, room])).finished
    result = attempt.finish()
    assert result.grade == "good" and result.words[0].start > 6


def test_a_lesson_with_a_model_recording(pron_process, microphone, clips, tmp_path):
    microphone("tomorrow.wav")
    shutil.copy(clips / "hello.wav", tmp_path)
    lesson = tmp_path / "lesson.csv"
    lesson.write_text("text,answers,audio\nWhen?,today|tomorrow,\ntomorrow,,hello.wav\n")
    run = pron_process("listen", "--lesson", lesson, "--device", "def", stdin=b"n\np\nq\n")
    assert "1/2  When?\n  - today\n  - tomorrow" in run.err and "2/2  tomorrow" in run.err
    assert run.out.startswith("tomorrow ") and "Session: 2 recordings" in run.out
    assert load_audio(clips / "hello.wav", 48000).tobytes()[:50000] in (
        (tmp_path / "out.raw").read_bytes()
    )


def test_a_wrong_tone_is_explained_in_chinese_and_played_corrected(
    pron_process, microphone, tmp_path
):
    microphone("ta-mingtian-qu-beijing.wav")
    text = "他明{ming4}天去北京"
    run = pron_process("listen", text, stdin=b"c\nq\n", LC_ALL="zh_CN.UTF-8", PYTHONUTF8="1")
    assert (
        "“明”应读第四声" in run.out
        and "--set fourth-tone" in run.out
        and "只改了明的声调" in run.err
    )
    played = Scorer("zh").score(
        np.fromfile(tmp_path / "out.raw", np.int16), text, sample_rate=48000
    )
    assert played.status == "ok" and not played.words[1].syllables[0].wrong_tone


def test_a_missed_prompt_comes_back_within_its_set(pron_process, microphone, tmp_path):
    microphone("hello.wav")
    lesson = tmp_path / "lesson.csv"
    lesson.write_text("set,text\na,tomorrow\na,hello\nb,goodbye\n")
    run = pron_process("listen", "--lesson", lesson, "--set", "A", "--json", stdin=b"n\nn\nn\n")
    assert [result["text"] for result in run.json()] == ["tomorrow", "hello", "tomorrow"]


def test_sets_are_listed(pron):
    assert "curled-tongue" in pron("listen", "--lesson", "mandarin", "--list-sets").out
    assert pron("listen", "hello", "--set", "a").refused("need --lesson")


@pytest.mark.parametrize("only_rate", [44100, 48000])
def test_a_stereo_microphone_with_one_rate_that_overflows(microphone, only_rate):
    """ALSA's file plugin takes any format and never overflows, so those faults are put in."""
    microphone("thank-you.wav", only_rate, channels=2)
    script = f"""
import sys, pyaudio
from pron_embedded._cli.main import main

class Fussy(pyaudio.PyAudio):
    def open(self, rate, channels, **options):
        if (rate, channels) != ({only_rate}, 2):
            raise OSError(pyaudio.paInvalidSampleRate, "Invalid sample rate")
        stream = super().open(rate, channels, **options)
        read = stream.read
        def overflowing(count, exception_on_overflow=True):
            if exception_on_overflow:
                raise OSError(pyaudio.paInputOverflowed, "Input overflowed")
            return read(count, False)
        stream.read = overflowing
        return stream

pyaudio.PyAudio = Fussy
sys.exit(main(["listen", "--choices", "Good morning", {THANKS!r}, "--once"]))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert done.stdout.decode().startswith(THANKS) and b"completeness 100" in done.stdout


def test_devices_are_listed_and_chosen(pron_process, microphone):
    microphone(None)
    assert pron_process("listen", "--list-devices").out.rstrip().endswith("default")
    assert pron_process("listen", "hello", "--device", "99").refused("--list-devices")


@pytest.mark.parametrize("configuration", ["", "pcm.!default { type hw card 31 }"])
def test_with_no_microphone_it_says_what_to_do(pron_process, tmp_path, configuration):
    needs.module("pyaudio")
    (tmp_path / "alsa.conf").write_text(configuration)
    run = pron_process("listen", "hello", ALSA_CONFIG_PATH=str(tmp_path / "alsa.conf"))
    assert run.refused("plug one in")


def test_with_no_pyaudio_it_says_what_to_do(pron, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyaudio", None)
    for name in ("pron_embedded._audio.microphone", "pron_embedded._cli.listen"):
        monkeypatch.delitem(sys.modules, name, raising=False)
    assert pron("listen", "hello").refused("pron-embedded[listen]")
