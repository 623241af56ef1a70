"""Prints what `pron` takes at one size, and at ten times it."""

import contextlib
import io
import tempfile
import time
import tracemalloc
from functools import cache, partial
from pathlib import Path

import needs
import numpy as np
import soundfile

from pron_embedded._cli.main import main as pron
from pron_tools.reports.table import Table

CLIPS = needs.ROOT / "examples" / "clips"
SENTENCES = {
    "zh": ("ta-mingtian-qu-beijing.wav", "他明天去北京。"),
    "en": ("thank-you.wav", "Thank you for your patience. "),
}
SENTENCE_SECONDS = 3
PASSES = 3


def _output(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        assert pron([str(argument) for argument in arguments]) == 0
    return output.getvalue()


def _recording(language, sentences, folder):
    samples, rate = soundfile.read(CLIPS / SENTENCES[language][0], dtype="int16")
    sentence = np.pad(samples, (0, SENTENCE_SECONDS * rate - len(samples)))
    soundfile.write(folder / "passage.wav", np.tile(sentence, sentences), rate)
    return folder / "passage.wav"


def passage(language, times, folder):
    return ["score", _recording(language, 10 * times, folder), SENTENCES[language][1] * 10 * times]


def long_recording(language, times, folder):
    return ["score", _recording(language, 10 * times, folder), SENTENCES[language][1]]


def long_text(language, times, folder):
    return ["score", _recording(language, 1, folder), SENTENCES[language][1] * 25 * times]


def free_speech(language, times, folder):
    return ["score", _recording(language, 10 * times, folder), "--lang", language, "--measures"]


def batch(times, folder):
    rows = (f"pupil {n // 5},{CLIPS / 'ni-hao.wav'},你好\n" for n in range(30 * times))
    (folder / "list.csv").write_text("".join(["speaker,audio,text\n", *rows]), encoding="utf-8")
    return ["score", "--batch", folder / "list.csv", "--jobs", 1, "--csv", folder / "scores.csv"]


def lesson(times, folder):
    rows = (f"set {n // 15},第{n}个学生,pupil {n}\n" for n in range(300 * times))
    (folder / "lesson.csv").write_text("".join(["set,text,hint\n", *rows]), encoding="utf-8")
    return ["listen", "--lesson", folder / "lesson.csv", "--list-sets"]


@cache
def _faulty_result():
    return _output("score", CLIPS / SENTENCES["zh"][0], "他明天去背景", "--json")


def report(times, folder):
    lines = (f'{{"speaker":"pupil {n // 10}",{_faulty_result()[1:]}' for n in range(300 * times))
    (folder / "results.jsonl").write_text("".join(lines), encoding="utf-8")
    return ["report", folder / "results.jsonl", "-o", folder / "report.html"]


JOBS = {
    "a Mandarin passage of 30 s": partial(passage, "zh"),
    "an English passage of 30 s": partial(passage, "en"),
    "30 s of one Mandarin sentence, repeated": partial(long_recording, "zh"),
    "30 s of one English sentence, repeated": partial(long_recording, "en"),
    "a text of 150 syllables, of which 6 are read": partial(long_text, "zh"),
    "a text of 125 words, of which 5 are read": partial(long_text, "en"),
    "30 s of free Mandarin, with the measures": partial(free_speech, "zh"),
    "30 s of free English, with the measures": partial(free_speech, "en"),
    "a batch of 30 words": batch,
    "a lesson of 300 prompts": lesson,
    "a report on 300 results": report,
}


def _seconds(arguments):
    start = time.process_time()
    _output(*arguments)
    return time.process_time() - start


def _peak_bytes(arguments):
    tracemalloc.start()
    try:
        _output(*arguments)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def _costs(job, times):
    with tempfile.TemporaryDirectory() as folder:
        arguments = job(times, Path(folder))
        return min(_seconds(arguments) for _ in range(PASSES)), _peak_bytes(arguments)


def main():
    rows = []
    for name, job in JOBS.items():
        (seconds, size), (more_seconds, more_size) = _costs(job, 1), _costs(job, 10)
        growth = (f"{ratio:.1f}" for ratio in (more_seconds / seconds, more_size / size))
        rows.append([name, f"{seconds * 1000:.0f}", f"{size / 2**20:.1f}", *growth])
    columns = ["input", "ms", "MiB", "time, at ten times the size", "memory, the same"]
    print(Table("Scaling", columns, rows).to_text())


if __name__ == "__main__":
    main()
