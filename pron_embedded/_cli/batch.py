"""`pron score --batch`: many recordings, in order, going on past bad ones."""

import argparse
import re
import sys
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from tqdm import tqdm

from pron_embedded import PronError, Result, Scorer, Session
from pron_embedded._audio.load import load_audio
from pron_embedded._audio.samples import Pcm
from pron_embedded._cli import options
from pron_embedded._cli.display import number, summary_lines
from pron_embedded._cli.terminal import columns, json_line, paint, printable, width
from pron_embedded._core.notes import tell_user
from pron_embedded._exports import plot, spreadsheet, textgrid
from pron_embedded._feedback.units import language_of
from pron_embedded._lessons.batch_list import Entry, GivenText, named_entries, read_batch_list
from pron_embedded._scoring.scorers import Scorers
from pron_embedded._tables.kaldi import load_span


@dataclass(frozen=True)
class _Scored:
    scorer: Scorer
    pcm: Pcm
    result: Result


_Outcome = _Scored | PronError


def _in_order(
    work: Callable[[Entry], _Outcome], entries: list[Entry], jobs: int
) -> Iterator[_Outcome]:
    """Only a few entries run ahead, so that memory stays flat and an interrupt is prompt."""
    with ThreadPoolExecutor(jobs) as pool:
        running: deque[Future[_Outcome]] = deque()
        for entry in entries:
            running.append(pool.submit(work, entry))
            if len(running) > 2 * jobs:
                yield running.popleft().result()
        for future in running:
            yield future.result()


def _about(entry: Entry) -> dict[str, object]:
    others = {"columns": entry.columns} if entry.columns else {}
    return {"id": entry.id, "audio": str(entry.audio), "speaker": entry.speaker or None, **others}


def _padded(text: str, cells: int) -> str:
    return printable(text) + " " * (cells - width(text))


class _Batch:
    def __init__(
        self, arguments: argparse.Namespace, scorers: Scorers, entries: list[Entry]
    ) -> None:
        self._arguments = arguments
        self._scorers = scorers
        self._id_width = min(max(width(entry.id) for entry in entries), 40)
        named = [entry.speaker for entry in entries if entry.speaker != entry.id]
        self._speaker_width = min(max(map(width, named), default=0), 24)
        self._file_names: Counter[str] = Counter()
        self._by_speaker: dict[tuple[str, Scorer], list[Result]] = defaultdict(list)
        self._session: Session | None = None
        self._session_language = ""
        self._scores: list[float] = []
        self._rows: list[spreadsheet.Row] = []
        self.failures = 0
        if arguments.session:
            usable = [entry for entry in entries if entry.problem is None]
            picked = {scorers.pick(entry.text, entry.language) for entry in usable}
            if len(picked) != 1:
                raise PronError("--session needs a batch in one language")
            (scorer,) = picked
            self._session = options.open_session(scorer, arguments.session)
            self._session_language = language_of(scorer.info)

    def score(self, entry: Entry) -> _Outcome:
        arguments = self._arguments
        if entry.problem is not None:
            return PronError(entry.problem)
        try:
            scorer = self._scorers.pick(entry.text, entry.language)
            rate = scorer.info.sample_rate
            if entry.span:
                pcm = load_span(entry.audio, entry.span, rate)
            else:
                pcm = load_audio(entry.audio, rate, sample_rate=arguments.rate)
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

    def _file_name(self, entry: Entry) -> str:
        name = stem = re.sub(r"[^\w.-]+", "_", entry.id).strip("._")[:60] or "recording"
        while self._file_names[name.casefold()]:
            self._file_names[stem.casefold()] += 1
            name = f"{stem}-{self._file_names[stem.casefold()]}"
        self._file_names[name.casefold()] += 1
        return name

    def _line(self, entry: Entry, result: Result) -> str:
        if self._arguments.json:
            return json_line({**_about(entry), **result.to_dict()})
        verdict = result.grade if result.status == "ok" else result.status
        name = _padded(entry.id, self._id_width)
        if self._speaker_width:
            name = f"{_padded(entry.speaker, self._speaker_width)}  {name}"
        score = paint(f"{result.score:3.0f} {verdict:9}", result.grade)
        return f"{name}  {score}  {printable(result.text or '')}"

    def report_failure(self, entry: Entry, error: PronError) -> None:
        self.failures += 1
        tqdm.write(printable(f"pron: {entry.id}: {error}"), sys.stderr)
        text = entry.text if isinstance(entry.text, str) else " | ".join(entry.text)
        row = {"id": entry.id, "audio": str(entry.audio), "text": text}
        row |= {"status": "error", "error": str(error)}
        self._rows.append({**row, **spreadsheet.carried(entry.speaker, entry.columns)})
        if self._arguments.json:
            tqdm.write(json_line({**_about(entry), **row, "score": None}))

    def report(self, entry: Entry, scored: _Scored) -> None:
        arguments, result, info = self._arguments, scored.result, scored.scorer.info
        tqdm.write(self._line(entry, result))
        self._scores.append(result.score)
        if arguments.csv:
            row = spreadsheet.row(entry.id, entry.audio, result, language_of(info))
            self._rows.append(row | spreadsheet.carried(entry.speaker, entry.columns))
        if result.measures and result.measures.gop_tokens and not arguments.json:
            self._by_speaker[entry.speaker, scored.scorer].append(result)
        name = self._file_name(entry)
        if arguments.textgrid:
            textgrid.write(Path(arguments.textgrid, f"{name}.TextGrid"), result)
        if arguments.plot:
            path = Path(arguments.plot, f"{name}.png")
            plot.write(path, result, language_of(info), scored.pcm, info.sample_rate)

    def save(self) -> None:
        if self._arguments.csv:
            spreadsheet.write(self._arguments.csv, self._rows)
        if self._session is not None:
            self._session.save(self._arguments.session)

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
        if self._session is not None:
            lines += summary_lines(self._session.summary(), self._session_language)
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
    batch = _Batch(arguments, scorers, entries)
    outcomes = zip(entries, _in_order(batch.score, entries, arguments.jobs), strict=True)
    for entry, outcome in tqdm(outcomes, total=len(entries), disable=None, leave=False):
        if isinstance(outcome, PronError):
            batch.report_failure(entry, outcome)
        else:
            batch.report(entry, outcome)
    batch.save()
    if not arguments.json:
        print("\n".join(batch.closing_lines()))
    return 2 if batch.failures else 0
