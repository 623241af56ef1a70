"""What a learner waits for, and the memory that it takes."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import soundfile

from pron_embedded import PronError, Scorer
from pron_tools.reports.bench.core import CoreTimer
from pron_tools.reports.bench.recordings import Recording
from pron_tools.reports.table import Cell, Table

_RUNS_A_PASS = 3
_SILENCE_SECONDS = 4
_ARENA_SECONDS = 10
# A child's peak memory starts from its parent's, so a small process stands between.
_LAUNCHER = """
import os, sys, time
started = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
sys.exit(status != 0)
"""


def _whole_process(pack: Path, recording: Recording, runs: int) -> Sequence[float | None]:
    """The least of each: seconds, seconds of CPU, and megabytes."""
    if os.name != "posix":
        return [None] * 3
    with tempfile.TemporaryDirectory() as folder:
        soundfile.write(audio := Path(folder, "word.wav"), recording.pcm, recording.rate)
        command = [sys.executable, "-I", "-S", "-c", _LAUNCHER, sys.executable, "-m"]
        command += [
            "pron_embedded",
            "score",
            "--model",
            str(pack),
            "--",
            str(audio),
            recording.text,
        ]
        done = [subprocess.run(command, capture_output=True, check=False) for _ in range(runs)]
    if failures := [one.stderr.decode(errors="replace") for one in done if one.returncode]:
        raise PronError(f"pron score failed on {recording.text!r}: {failures[0].strip()}")
    least = np.array([one.stdout.split()[-3:] for one in done], float).min(axis=0)
    return [*least[:2], least[2] * (1 if sys.platform == "darwin" else 1024) / 1e6]


def _seconds_to_finished(scorer: Scorer, recording: Recording) -> float | None:
    """As if a microphone gave 10 ms at a time, which waits while the scorer is busy."""
    pcm, rate, text = recording
    stream, block, clock = scorer.stream(text), rate // 100, 0.0
    padded = np.pad(pcm, (0, _SILENCE_SECONDS * rate))
    for end in range(block, len(padded), block):
        started = time.process_time()
        finished = stream.feed(padded[end - block : end]).finished
        clock = max(clock, end / rate) + time.process_time() - started
        if finished:
            return clock - max((word.end or 0 for word in stream.finish().words), default=0)
    return None


def table(
    pack: Path, scorer: Scorer, core: CoreTimer, recordings: Sequence[Recording], passes: int
) -> Table:
    by_length = sorted(recordings, key=lambda one: len(one.pcm))
    shortest = by_length[0]
    seconds, cpu_seconds, megabytes = _whole_process(pack, shortest, passes * _RUNS_A_PASS)
    delays = [one for each in recordings if (one := _seconds_to_finished(scorer, each)) is not None]
    longest = by_length[-1]
    repeats = max(round(_ARENA_SECONDS * longest.rate / len(longest.pcm)), 1)
    arena = core.arena_size(" ".join([longest.text] * repeats), _ARENA_SECONDS)
    rows: list[list[Cell]] = [
        ["pron score as a whole process, seconds", seconds],
        ["  seconds of CPU", cpu_seconds],
        ["  peak memory, MB", megabytes],
        [
            "seconds from the last word's end to finished, median",
            statistics.median(delays) if delays else None,
        ],
        ["  longest", max(delays, default=None)],
        [f"arena for {_ARENA_SECONDS} s, KiB", arena // 1024],
    ]
    note = (
        f"The process scores the shortest recording, of {len(shortest.pcm) / shortest.rate:.1f} s. "
        "The delays count the time to compute."
    )
    return Table("Waits and memory", ["", "value"], rows, [note])
