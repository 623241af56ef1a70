"""Uses what the manual of 0.2.0 added to the library and the command."""

import json
import subprocess
import sys
from pathlib import Path

import soundfile

from pron_embedded import Scorer

CLIPS, SCRATCH = map(Path, sys.argv[1:])
CLIP = CLIPS / "ni-hao.wav"

scorer = Scorer("zh")
assert [word.text for word in scorer.read("银行")] == ["银行"]
assert Scorer("zh-TW").score(CLIP, "你好").variant == "TW"

wrong = scorer.score(CLIP, "你毫", strictness="strict")
assert wrong.words[-1].syllables[-1].tone.verdict == "wrong"
assert wrong.advice() and wrong.advice("zh") != wrong.advice()

audio, rate = soundfile.read(CLIP, dtype="int16")
stream = scorer.stream("你好", sample_rate=rate, wait_seconds=5, pause_seconds=1)
assert stream.feed(audio).started and stream.finish().status == "ok"


def pron(*arguments):
    command = [sys.executable, "-m", "pron_embedded", *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout


assert json.loads(pron("read", "垃圾", "--lang", "zh-TW", "--json"))["language"] == "zh-TW"
results = SCRATCH / "results.jsonl"
results.write_text(pron("score", CLIP, CLIP, "你好", "--json"), encoding="utf-8")
pron("report", results, "-o", SCRATCH / "week.html")
assert (SCRATCH / "week.csv").exists()
print("both work")
