"""Options that several verbs share."""

import argparse
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pron_embedded import PronError, Scorer, Session
from pron_embedded._core.language_tags import language_named
from pron_embedded._core.notes import tell_user
from pron_embedded._scoring.live_times import DEFAULT_WAIT, parse_seconds
from pron_embedded._scoring.request import STRICTNESSES
from pron_embedded._scoring.scorers import Scorers

_QUIET_WAIT_SECONDS = 10


def whole_number(low: int, high: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.isdecimal() or not low <= int(text) <= high:
            raise argparse.ArgumentTypeError(f"{text!r} is not a number from {low} to {high}")
        return int(text)

    return parse


def add_pack_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--lang", help="zh, zh-TW or en (default: zh for hanzi, zhuyin or toned pinyin, else en)"
    )
    parser.add_argument("--model", metavar="PACK", help="a pack's file, or a shipped pack's name")


def add_text_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "text", nargs="*", metavar="TEXT", help="what is read; with none, free speech in --lang"
    )
    parser.add_argument(
        "--choices", nargs="+", metavar="ANSWER", help="allowed answers, in place of TEXT"
    )
    parser.add_argument(
        "--session", type=Path, metavar="FILE", help="one learner's session, made or updated"
    )


def add_strictness_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--strictness",
        choices=STRICTNESSES,
        help="lenient gives fewer crosses, and strict catches more errors (default: normal)",
    )


def _seconds(name: str) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            return parse_seconds(name, text)
        except PronError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return parse


def add_live_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--wait",
        type=_seconds("wait"),
        default=DEFAULT_WAIT,
        metavar="SECONDS",
        help="how long to wait for speech (default: %(default)s)",
    )
    parser.add_argument(
        "--pause",
        type=_seconds("pause"),
        metavar="SECONDS",
        help="how long a pause may be before the text is complete (default: 3)",
    )
    add_strictness_option(parser)


def scoring(arguments: argparse.Namespace) -> dict[str, Any]:
    """What `pron score` passes on to `Scorer.score`."""
    return {
        "method": arguments.method,
        "measures": arguments.measures,
        "pitch": arguments.pitch or arguments.plot is not None,
        "strictness": arguments.strictness,
    }


def open_scorers(arguments: argparse.Namespace, *, only_text: bool = False) -> Scorers:
    """A language's two packs read texts alike, and for `only_text` the small one opens sooner."""
    wanted = arguments.lang and language_named(arguments.lang)
    scorers = Scorers(arguments.model, wanted, small=only_text)
    language = scorers.language
    if arguments.model and wanted and language_named(arguments.lang, language) != language:
        raise PronError(f"{arguments.model} is a pack for {language}, not for {arguments.lang}")
    return scorers


def text_of(arguments: argparse.Namespace) -> str | list[str] | None:
    if arguments.text and arguments.choices:
        raise PronError("give TEXT or --choices, not both")
    if arguments.text:
        return " ".join(arguments.text)
    if not (arguments.choices or arguments.lang or arguments.model):
        raise PronError("give the text that is read, or --lang to score free speech")
    return arguments.choices or None


def open_session(scorer: Scorer, path: Path | None) -> Session:
    is_saved = path is not None and path.exists() and path.stat().st_size > 0
    return scorer.session(path if is_saved else None)


@contextmanager
def _turn_at(path: Path) -> Iterator[None]:
    from filelock import FileLock, Timeout

    real = path.resolve()
    lock = FileLock(real.with_name(f".{real.name}.lock"))
    try:
        try:
            turn = lock.acquire(_QUIET_WAIT_SECONDS, poll_interval=0.01)
        except Timeout:
            tell_user(f"waiting for another command to finish with {path}")
            turn = lock.acquire()
    except OSError as error:
        raise PronError(f"cannot write {path}: {error.strerror}") from error
    with turn:
        yield


@contextmanager
def session_file(scorer: Scorer, path: Path | None) -> Iterator[Session | None]:
    """Loads a session and saves it again, even after a failure. Processes take turns at it."""
    if path is None:
        yield None
        return
    with _turn_at(path):
        session = open_session(scorer, path)
        before, is_done = session.to_bytes(), False
        try:
            yield session
            is_done = True
        finally:
            if is_done or session.to_bytes() != before:
                session.save(path)
