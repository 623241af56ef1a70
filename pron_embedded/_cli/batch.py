"""`pron score --batch`: many recordings, in order, going on past bad ones."""

import argparse
import signal
import sys
import threading
from collections import defaultdict, deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import takewhile

from tqdm import tqdm

from pron_embedded import PronError, Result, Scorer, Session
from pron_embedded._audio.samples import Pcm
from pron_embedded._cli import options
from pron_embedded._cli.display import number, summary_lines
from pron_embedded._cli.score_files import check_files, file_stems, plot_path, textgrid_path
from pron_embedded._cli.terminal import columns, json_line, paint, printable, width
from pron_embedded._core.notes import tell_user
from pron_embedded._exports import plot, spreadsheet, textgrid
from pron_embedded._feedback.units import language_of
from pron_embedded._lessons.batch_list import Entry, GivenText, named_entries, read_batch_list
from pron_embedded._scoring.scorers import Scorers


@dataclass(frozen=True)
class _Scored:
    scorer: Scorer
    pcm: Pcm
    result: Result


_Outcome = _Scored | PronError


def _in_order(
    work: Callable[[Entry], _Outcome], entries: Iterable[Entry], jobs: int, ahead: int
) -> Generator[_Outcome, None, None]:
    """Only a few entries run `ahead`, so that memory stays flat and an interrupt is prompt."""
    with ThreadPoolExecutor(jobs) as pool:
        running: deque[Future[_Outcome]] = deque()
        for entry in entries:
            running.append(pool.submit(work, entry))
            if len(running) > ahead:
                yield running.popleft().result()
        for future in running:
            yield future.result()


@contextmanager
def _stop_requests() -> Iterator[list[int]]:
    """Notes Ctrl-C, a kill or a closed terminal, so that the work can stop between two recordings.
    A second one stops it at once."""
    received: list[int] = []

    def note(number: int, _: object) -> None:
        received.append(number)
        if len(received) > 1:
            raise KeyboardInterrupt

    stops = [one for one in signal.Signals if one.name in ("SIGINT", "SIGTERM", "SIGHUP")]
    is_main = threading.current_thread() is threading.main_thread()
    stops = [one for one in stops if is_main and signal.getsignal(one) != signal.SIG_IGN]
    before = {one: signal.signal(one, note) for one in stops}
    try:
        yield received
    finally:
        for one, handler in before.items():
            signal.signal(one, handler)


def _only_scorer(entries: list[Entry], scorers: Scorers) -> Scorer:
    picked = {scorers.pick(one.text, one.language) for one in entries if one.problem is None}
    if len(picked) != 1:
        raise PronError("--session needs a batch in one language")
    return picked.pop()


def _about(entry: Entry) -> dict[str, object]:
    others = {"columns": entry.columns} if entry.columns else {}
    return {"id": entry.id, "audio": str(entry.audio), "speaker": entry.speaker or None, **others}


def _padded(text: str, cells: int) -> str:
    return printable(text) + " " * (cells - width(text))


class _Batch:
    def __init__(
        self,
        arguments: argparse.Namespace,
        scorers: Scorers,
        entries: list[Entry],
        session: Session | None,
    ) -> None:
        self._arguments = arguments
        self._scorers = scorers
        self._id_width = min(max(width(entry.id) for entry in entries), 40)
        named = [entry.speaker for entry in entries if entry.speaker != entry.id]
        self._speaker_width = min(max(map(width, named), default=0), 24)
        self._by_speaker: dict[tuple[str, Scorer], list[Result]] = defaultdict(list)
        self._session = session
        self._scores: list[float] = []
        self.rows: list[spreadsheet.Row] = []
        self.failures = 0

    @property
    def done(self) -> int:
        return len(self._scores) + self.failures

    def score(self, entry: Entry) -> _Outcome:
        arguments = self._arguments
        if entry.problem is not None:
            return PronError(entry.problem)
        try:
            scorer = self._scorers.pick(entry.text, entry.language)
            rate = scorer.info.sample_rate
            pcm = entry.load(rate, arguments.rate)
            result = scorer.score(
                pcm,
                entry.text,
                sample_rate=rate,
                **options.scoring(arguments),
                session=self._session,
            )
        except PronError as error:
            return error
        return _Scored(scorer, pcm, result)

    def _line(self, entry: Entry, result: Result) -> str:
        if self._arguments.json:
            return json_line({**_about(entry), **result.to_dict()})
        verdict = result.grade if result.status == "ok" else result.status
        name = _padded(entry.id, self._id_width)
        if self._speaker_width:
            name = f"{_padded(entry.speaker, self._speaker_width)}  {name}"
        score = paint(f"{result.score:3.0f} {verdict:9}", result.grade)
        return f"{name}  {score}  {printable(result.text or '')}"

    def _add_row(self, entry: Entry, row: spreadsheet.Row) -> None:
        segment = {"segment": "{} to {}".format(*entry.span)} if entry.span else {}
        self.rows.append({**row, **spreadsheet.carried(entry.speaker, entry.columns), **segment})

    def report_failure(self, entry: Entry, error: PronError) -> None:
        self.failures += 1
        text = entry.text if isinstance(entry.text, str) else " | ".join(entry.text)
        row = {"id": entry.id, "audio": str(entry.audio), "text": text}
        row |= {"status": "error", "error": str(error)}
        self._add_row(entry, {**row, "lang": entry.language or self._scorers.language})
        tqdm.write(printable(f"pron: {entry.id}: {error}"), sys.stderr)
        if self._arguments.json:
            tqdm.write(json_line({**_about(entry), **row, "score": None}))

    def report(self, entry: Entry, stem: str, scored: _Scored) -> None:
        arguments, result, info = self._arguments, scored.result, scored.scorer.info
        self._scores.append(result.score)
        if arguments.csv:
            self._add_row(entry, spreadsheet.row(entry.id, entry.audio, result, language_of(info)))
        if result.measures and result.measures.gop_tokens and not arguments.json:
            self._by_speaker[entry.speaker, scored.scorer].append(result)
        tqdm.write(self._line(entry, result))
        if arguments.textgrid:
            textgrid.write(textgrid_path(arguments, stem), result)
        if arguments.plot:
            path = plot_path(arguments, stem)
            plot.write(path, result, language_of(info), scored.pcm, info.sample_rate)

    def go_through(self, entries: list[Entry], stems: list[str], stops: list[int]) -> None:
        jobs, wanted = self._arguments.jobs, takewhile(lambda _: not stops, entries)
        ahead = 0 if self._session else 2 * jobs  # a session holds only what was reported
        with closing(_in_order(self.score, wanted, jobs, ahead)) as outcomes:
            progress = tqdm(outcomes, total=len(entries), disable=None, leave=False)
            for outcome, entry, stem in zip(progress, entries, stems, strict=False):
                if isinstance(outcome, PronError):
                    self.report_failure(entry, outcome)
                else:
                    self.report(entry, stem, outcome)

    def closing_lines(self) -> list[str]:
        mean = sum(self._scores) / len(self._scores) if self._scores else None
        failed = f"; {self.failures} could not be scored" if self.failures else ""
        lines = ["", f"{len(self._scores)} scored, mean {number(mean, 1)}{failed}"]
        if self._by_speaker:
            forms = [
                (speaker, scorer.normalise_gop(results).to_dict())
                for (speaker, scorer), results in self._by_speaker.items()
            ]
            rows = [["speaker", *forms[0][1]]] + [
                [printable(speaker or "all"), *(number(value, 3) for value in values.values())]
                for speaker, values in forms
            ]
            lines += ["", *columns(rows, right=range(1, len(rows[0])))]
        return lines


def run_batch(arguments: argparse.Namespace, recordings: list[str], text: GivenText) -> int:
    """Of the `recordings` that the command names, or else of its --batch."""
    if arguments.session and arguments.jobs > 1:
        raise PronError("--session takes the recordings in order, so it cannot go with --jobs")
    scorers = options.open_scorers(arguments)
    if recordings:
        entries = named_entries(recordings, text, scorers)
    else:
        entries = read_batch_list(arguments.batch, text, scorers, tell_user)
    stems = list(file_stems(entry.id for entry in entries))
    check_files(arguments, (entry.audio for entry in entries), stems)
    scorer = arguments.session and _only_scorer(entries, scorers)
    with options.session_file(scorer, arguments.session) as session, _stop_requests() as stops:
        batch = _Batch(arguments, scorers, entries, session)
        try:
            batch.go_through(entries, stems, stops)
        finally:  # whatever ends the batch, what was scored is kept
            if arguments.csv and batch.rows:
                spreadsheet.write(arguments.csv, batch.rows)
    if not arguments.json:
        summary = summary_lines(session.summary(), language_of(scorer.info)) if session else []
        print("\n".join(batch.closing_lines() + summary))
    if stops:
        tell_user(f"stopped after {batch.done} of {len(entries)} recordings")
        return 128 + stops[0]
    return 2 if batch.failures else 0
