"""`pron serve`, on this machine's loopback, with a class that all finish speaking at once."""

import http.client
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from urllib.parse import urlencode

from pron_embedded import PronError
from pron_tools.reports.bench.recordings import Recording
from pron_tools.reports.table import Cell, Table

_HOST = "127.0.0.1"


def _answered_at(port: int, recording: Recording) -> float:
    query = urlencode({"text": recording.text, "rate": recording.rate})
    with closing(http.client.HTTPConnection(_HOST, port, timeout=600)) as connection:
        connection.request("POST", f"/v1/score?{query}", recording.pcm.tobytes())
        response = connection.getresponse()
        answer = response.read().decode()
    if response.status != http.client.OK:
        raise PronError(f"the server refused {recording.text!r}: {answer}")
    return time.perf_counter()


def _waits(port: int, spoken: Sequence[Recording]) -> list[float]:
    with ThreadPoolExecutor(len(spoken)) as learners:
        started = time.perf_counter()
        return [at - started for at in learners.map(partial(_answered_at, port), spoken)]


def table(pack: Path, recordings: Sequence[Recording], learners: int, passes: int) -> Table:
    spoken = list(islice(cycle(recordings), learners))
    command = [sys.executable, "-m", "pron_embedded", "serve", "--host", _HOST, "--port", "0"]
    with subprocess.Popen([*command, "--model", pack], stdout=subprocess.PIPE, text=True) as server:
        try:
            if not server.stdout or not (greeting := server.stdout.readline()):
                raise PronError("pron serve did not start")
            port = int(greeting.rpartition(":")[2].strip("/\n"))
            waits = min((_waits(port, spoken) for _ in range(passes)), key=max)
        finally:
            server.terminate()
    audio_seconds = sum(len(one.pcm) / one.rate for one in spoken)
    rows: list[list[Cell]] = [
        ["seconds to the answer, median", statistics.median(waits)],
        ["  longest", max(waits)],
        ["seconds of audio scored in a second", round(audio_seconds / max(waits))],
    ]
    note = f"Each sends a whole recording at the same moment, {audio_seconds:.0f} s in all."
    return Table(f"The server with {learners} learners", ["", "value"], rows, [note])
