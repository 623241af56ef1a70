"""What `pron-tools adapt` wins back of the ranking that a constructed bad microphone loses."""

import tempfile
import time
from collections import Counter
from pathlib import Path

import numpy as np
import soundfile
from bad_microphone import RATE, through_bad_microphone

from pron_embedded.internal import find_pack
from pron_tools.cli import main
from pron_tools.corpora.audio import load_audio
from pron_tools.corpora.layouts import read_corpus
from pron_tools.pack.container import read_pack
from pron_tools.reports.adapting import measure
from pron_tools.reports.table import Table
from pron_tools.statistics import sample

SECONDS, SECONDS_A_SPEAKER, TRIED_RECORDINGS = 600, 50, 100


def recorded_badly(utterances, folder):
    random = np.random.default_rng(0)
    for one in utterances:
        (path := folder / one.speaker / f"{one.id}.wav").parent.mkdir(parents=True, exist_ok=True)
        soundfile.write(path, through_bad_microphone(load_audio(one), random), RATE)
        path.with_suffix(".txt").write_text(one.text, encoding="utf-8")
    return folder


def ten_minutes(utterances):
    seconds = Counter()
    for one in utterances:
        if seconds[one.speaker] < SECONDS_A_SPEAKER and sum(seconds.values()) < SECONDS:
            seconds[one.speaker] += len(load_audio(one)) / RATE
            yield one


def tables(corpus, name):
    with tempfile.TemporaryDirectory() as scratch:
        folder, tried = Path(scratch), sample(read_corpus(corpus / "eval"), TRIED_RECORDINGS)
        own = recorded_badly(ten_minutes(read_corpus(corpus / "train")), folder / "own")
        start = time.monotonic()
        assert main(["adapt", name, str(own), "-o", str(folder / "new.pron")]) == 0
        minutes = (time.monotonic() - start) / 60
        old, new = read_pack(find_pack(name)), read_pack(folder / "new.pron")
        bad = read_corpus(recorded_badly(tried, folder / "tried"))
        clean, before, after = measure(old, tried), measure(old, bad), measure(new, bad)
    rows = [
        ["ranks first, as recorded", clean.first],
        ["ranks first, bad microphone", before.first],
        ["ranks first, adapted", after.first],
        ["blamed, bad microphone", before.blamed],
        ["blamed, adapted", after.blamed],
        ["a near sound caught, bad microphone", before.sounds_caught],
        ["a near sound caught, adapted", after.sounds_caught],
        ["minutes to adapt", f"{minutes:.1f}"],
    ]
    return [Table("Adapting", ["measure", f"`{name}`"], rows)]
