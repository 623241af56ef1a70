"""One pack on one set of recordings: SIMD, plain C and PocketSphinx, in turns."""

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from tqdm import tqdm

from pron_embedded import PronError, Scorer
from pron_embedded.internal import PlainScorer, missing_extra
from pron_tools.corpora.audio import decode_audio
from pron_tools.corpora.utterance import Utterance, try_each
from pron_tools.pack.container import read_pack
from pron_tools.pack.features import decode_features
from pron_tools.pack.transformer_section import decode_transformer
from pron_tools.reports.bench import classroom, floors, products, sphinx, waits
from pron_tools.reports.bench.core import CoreTimer
from pron_tools.reports.bench.recordings import Recording
from pron_tools.reports.table import Cell, Table
from pron_tools.statistics import Percent


def _load(scorer: Scorer, utterances: Sequence[Utterance]) -> list[Recording]:
    def scorable(utterance: Utterance) -> Recording:
        pcm = decode_audio(utterance, rate := scorer.info.sample_rate)
        scorer.score(pcm, utterance.text, sample_rate=rate)
        return Recording(pcm, rate, utterance.text)

    recordings, problems = try_each(scorable, utterances, "loading")
    sys.stderr.writelines(f"pron-tools: left out {problem}\n" for problem in problems)
    if not recordings:
        raise PronError("none of the recordings can be scored")
    return recordings


class _CallTimer:
    def __init__(self, call: Callable[[Recording], object]) -> None:
        self._call = call
        self.seconds = float("inf")

    def run(self, recordings: Sequence[Recording]) -> None:
        started = time.process_time()
        for recording in recordings:
            self._call(recording)
        self.seconds = min(self.seconds, time.process_time() - started)


def _scoring_timer(scorer: Scorer) -> _CallTimer:
    return _CallTimer(lambda one: scorer.score(one.pcm, one.text, sample_rate=one.rate))


def _speed(audio_seconds: float, seconds: float) -> int | None:
    """None where the clock was too coarse to see the work."""
    return round(audio_seconds / seconds) if seconds > 0 else None


def _stage_table(
    pack: Path, scorer: Scorer, timers: Sequence[CoreTimer], audio_seconds: float
) -> Table:
    info = scorer.info
    acoustic_name = "Gaussians" if info.scorer == "gmm" else "network"
    stages = [timer.stage_seconds(acoustic_name) for timer in timers]
    rows: list[list[Cell]] = [[name] for name in stages[0]]
    for seconds in stages:
        total = sum(seconds.values())
        for row, own in zip(rows, seconds.values(), strict=True):
            row += [1000 * own / audio_seconds, Percent(100 * own / total) if total else None]
    columns = ["stage", info.kernels, "share", "plain C", "plain C share"]
    if least := floors.floor_seconds(read_pack(pack), info.kernels):
        columns.append(f"floor of {info.kernels}")
        for row, name in zip(rows, stages[0], strict=True):
            row.append(1000 * least[name] if name in least else None)
    notes = [floors.NOTE] if least else []
    return Table("Milliseconds of CPU for a second of audio", columns, rows, notes)


def report(
    pack: Path, utterances: Sequence[Utterance], passes: int, compare: bool, learners: int
) -> Iterator[Table]:
    """`compare` asks for PocketSphinx too, if the pack is English."""
    scorer = Scorer(pack)
    recordings = _load(scorer, utterances)
    calls = [_scoring_timer(scorer), _scoring_timer(PlainScorer(pack))]
    cores = [CoreTimer(pack, simd=True), CoreTimer(pack, simd=False)]
    notes, rivals = [], {}
    is_english = scorer.info.description.get("language") == "en"
    if compare and is_english and scorer.info.sample_rate == sphinx.SAMPLE_RATE:
        if not sphinx.is_installed():
            notes.append(
                missing_extra("pocketsphinx", "bench", needed_by="Timing PocketSphinx too")
            )
        else:
            aligner = sphinx.SphinxAligner()
            aligned = [recording for recording in recordings if aligner.align(recording)]
            if failures := len(recordings) - len(aligned):
                fate = "those are left out of every row" if aligned else "it is not timed"
                notes.append(f"{aligner.name} cannot align {failures} of the recordings: {fate}.")
            if aligned:
                recordings, rivals = aligned, {aligner.name: _CallTimer(aligner.align)}

    timers: list[_CallTimer | CoreTimer] = [*calls, *cores, *rivals.values()]
    for timer in tqdm(timers * passes, "timing", leave=False, disable=None):
        timer.run(recordings)

    audio_seconds = sum(len(one.pcm) / one.rate for one in recordings)
    rows: list[list[Cell]] = [
        ["Scorer.score, times real time", *(_speed(audio_seconds, one.seconds) for one in calls)],
        ["the C core, times real time", *(_speed(audio_seconds, one.seconds) for one in cores)],
    ]
    for name, rival in rivals.items():
        rows += [
            [f"{name}, times real time", None, _speed(audio_seconds, rival.seconds)],
            [
                f"Scorer.score, times {name}",
                *(rival.seconds / one.seconds if one.seconds else None for one in calls),
            ],
        ]
    summary = (
        f"Recordings: {len(recordings)}, {audio_seconds:.1f} s. CPU time on one core, with models "
        f"loaded and audio decoded beforehand; the fastest pass of {passes}."
    )
    yield Table("Speed", ["", scorer.info.kernels, "plain C"], rows, [summary, *notes])
    yield _stage_table(pack, scorer, cores, audio_seconds)
    yield waits.table(pack, scorer, cores[0], recordings, passes)
    if "XFMR" in (sections := read_pack(pack)):
        model = decode_transformer(sections)
        yield products.table(model, decode_features(sections), cores[0], passes)
    if learners:
        yield classroom.table(pack, recordings, learners, passes)
