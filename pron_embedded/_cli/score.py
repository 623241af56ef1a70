"""Score a recording against its text, or a batch of recordings."""

import argparse
import io
import os
import sys
from pathlib import Path
from typing import Any

from pron_embedded import ModelInfo, PronError, Result
from pron_embedded._audio.formats import HEAD_BYTES, is_recording_name, looks_encoded
from pron_embedded._cli import options
from pron_embedded._cli.display import result_lines, summary_lines
from pron_embedded._cli.score_files import check_files
from pron_embedded._cli.terminal import json_line
from pron_embedded._feedback.units import language_of
from pron_embedded._scoring.request import METHODS

_RAW_RATE = 16000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "audio",
        nargs="?",
        metavar="AUDIO",
        help="one or more recordings; - for standard input",
    )
    options.add_text_options(parser)
    parser.add_argument("--text-file", type=Path, metavar="FILE", help="read TEXT from a file")
    options.add_pack_options(parser)
    add = parser.add_argument
    add("--rate", type=int, metavar="HZ", help=f"of raw 16-bit mono audio (default: {_RAW_RATE})")
    add("--method", choices=METHODS, default="default", help="rank: the published rank formula")
    options.add_strictness_option(parser)
    add("--measures", action="store_true", help="add the classic measures")
    add("--pitch", action="store_true", help="add the pitch curve to the JSON")
    add("--json", action="store_true", help="print one JSON line a recording")
    add("--batch", type=Path, metavar="LIST", help="a table (audio, text), a folder or Kaldi data")
    add("--jobs", type=options.whole_number(1, 256), default=1, metavar="N", help="batch threads")
    add("--csv", type=Path, metavar="FILE", help="write a row a recording: .csv or .xlsx")
    add("--plot", type=Path, metavar="FILE", help="draw the result; a folder with --batch")
    add("--textgrid", type=Path, metavar="FILE", help="write for Praat; a folder with --batch")


class _Replayed(io.RawIOBase):
    """Standard input, with the bytes that were looked at put back."""

    def __init__(self, head: bytes) -> None:
        self._head = io.BytesIO(head)

    def read(self, size: int = -1, /) -> bytes:
        return self._head.read(size) or sys.stdin.buffer.read(size)


def _standard_input(rate: int | None, target_rate: int) -> Any:
    from pron_embedded._audio.load import load_audio

    if sys.stdin is None or sys.stdin.isatty():
        raise PronError("- reads audio from standard input, but nothing is piped in")
    head = sys.stdin.buffer.read(HEAD_BYTES)
    if rate is None and head and not looks_encoded(head):
        rate = _RAW_RATE
        print(f"pron: no header, so reading 16-bit mono at {rate} Hz (--rate)", file=sys.stderr)
    return load_audio(_Replayed(head), target_rate, sample_rate=rate, name="standard input")


def _take_recordings(arguments: argparse.Namespace) -> list[str]:
    """Parts the recordings from the words of the text, which argparse cannot tell apart."""
    words = [word for word in (arguments.audio, *arguments.text) if word is not None]
    count = 0 if arguments.batch else min(1, len(words))
    while count < len(words) and is_recording_name(word := words[count]):
        if count == len(words) - 1 and " " in word and not os.path.exists(word):
            break  # a sentence that ends like a file's name
        count += 1
    recordings, arguments.text = words[:count], words[count:]
    if bool(recordings) == bool(arguments.batch):
        raise PronError("give AUDIO and TEXT, or else --batch (see pron score --help)")
    if len(recordings) > 1 and "-" in recordings:
        raise PronError("- cannot go with other recordings")
    return recordings


def _text(arguments: argparse.Namespace) -> str | list[str] | None:
    if arguments.text_file is None:
        return options.text_of(arguments)
    if arguments.text or arguments.choices:
        raise PronError("--text-file takes the place of TEXT and --choices")
    from pron_embedded._tables import read_text_file

    if not (text := read_text_file(arguments.text_file).strip()):
        raise PronError(f"{arguments.text_file} is empty")
    return text


def _write_files(arguments: argparse.Namespace, result: Result, info: ModelInfo, pcm: Any) -> None:
    if arguments.textgrid:
        from pron_embedded._exports import textgrid

        textgrid.write(arguments.textgrid, result)
    if arguments.csv:
        from pron_embedded._exports import spreadsheet

        row = spreadsheet.row(
            Path(arguments.audio).stem, arguments.audio, result, language_of(info)
        )
        spreadsheet.write(arguments.csv, [row])
    if arguments.plot:
        from pron_embedded._exports import plot

        plot.write(arguments.plot, result, language_of(info), pcm, info.sample_rate)


def run(arguments: argparse.Namespace) -> int:
    recordings = _take_recordings(arguments)
    if len(recordings) != 1:
        from pron_embedded._cli.batch import run_batch

        has_text = arguments.text or arguments.choices or arguments.text_file
        return run_batch(arguments, recordings, _text(arguments) if has_text else None)

    check_files(arguments, [Path(arguments.audio)], [None])
    text = _text(arguments)
    scorer = options.open_scorers(arguments).pick(text)
    rate, language = scorer.info.sample_rate, language_of(scorer.info)
    audio, audio_rate = arguments.audio, arguments.rate
    if audio == "-":
        audio, audio_rate = _standard_input(audio_rate, rate), rate
    elif arguments.plot:
        from pron_embedded._audio.load import load_audio

        audio, audio_rate = load_audio(audio, rate, sample_rate=audio_rate), rate
    with options.session_file(scorer, arguments.session) as session:
        result = scorer.score(
            audio, text, sample_rate=audio_rate, session=session, **options.scoring(arguments)
        )

    try:
        if arguments.json:
            print(json_line(result.to_dict()))
        else:
            summary = summary_lines(session.summary(), language) if session else []
            print("\n".join(result_lines(result, language) + summary))
    finally:
        _write_files(arguments, result, scorer.info, audio)
    return 0
