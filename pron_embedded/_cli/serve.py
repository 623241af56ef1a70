"""Run the kiosk page and the HTTP API."""

import argparse
import os
import signal
import socket
import sys
from pathlib import Path

from pron_embedded import PronError
from pron_embedded._cli import options
from pron_embedded._cli.tutor_options import add_voice_option
from pron_embedded._core.limits import MAX_SECONDS
from pron_embedded._core.notes import tell_user
from pron_embedded._feedback.units import language_of
from pron_embedded._lessons.lessons import SHIPPED_LESSONS, Lesson, load_lesson, load_lessons
from pron_embedded._playback.voices import Voices
from pron_embedded._scoring.attempt import Leeway
from pron_embedded._scoring.scorers import Scorers


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add, number = parser.add_argument, options.whole_number
    add("--host", default="127.0.0.1", help="default: %(default)s, this machine only")
    add("--port", type=number(0, 65535), default=8000, help="default: %(default)s; 0 picks one")
    add(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help="a name under which the server may be reached, such as a proxy's; may be repeated",
    )
    add("--lesson", action="append", metavar="FILE", help="may be repeated; default: those shipped")
    options.add_pack_options(parser)
    add("--keep-audio", type=Path, metavar="FOLDER", help="save each recording with its result")
    add("--max-seconds", type=number(1, MAX_SECONDS), default=60, metavar="N", help="default: 60")
    add("--max-megabytes", type=number(1, 256), default=16, metavar="N", help="default: 16")
    options.add_live_options(parser)
    add_voice_option(parser)


def _lessons(arguments: argparse.Namespace, scorers: Scorers) -> list[Lesson]:
    if arguments.lesson:
        return [lesson for path in arguments.lesson for lesson in load_lessons(path, scorers)]
    only = language_of(scorers.pick(None).info) if arguments.lang or arguments.model else None
    lessons = []
    for name, language in SHIPPED_LESSONS.items():
        if only is None or only.partition("-")[0] == language:
            try:
                lessons.append(load_lesson(name, scorers))
            except PronError as error:  # a pack cut to a word list lacks the lesson's words
                print(f"pron: leaving out the {name} lesson: {error}", file=sys.stderr)
    return lessons


def _check_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise PronError(f"cannot keep audio in {folder}: {error.strerror}") from error
    if not os.access(folder, os.W_OK):
        raise PronError(f"cannot keep audio in {folder}: it is read-only")


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        raise PronError(f"cannot listen on {host}, port {port}: {error}") from error


def run(arguments: argparse.Namespace) -> None:
    # Not at the top, so that --help needs no extra.
    from pron_embedded._kiosk.app import create_app
    from pron_embedded._kiosk.hosts import Hosts
    from pron_embedded._kiosk.server import create_server
    from pron_embedded._kiosk.station import Station

    hosts = Hosts(arguments.allow_host, arguments.host)
    scorers = options.open_scorers(arguments)
    if arguments.keep_audio:
        _check_folder(arguments.keep_audio)
    lessons = _lessons(arguments, scorers)
    voices = Voices(arguments.voice or ())
    for problem in voices.problems:
        tell_user(problem)
    leeway = Leeway(arguments.wait, arguments.pause, arguments.strictness)
    station = Station(scorers, lessons, arguments.max_seconds, arguments.keep_audio, voices, leeway)
    max_bytes = arguments.max_megabytes << 20
    listener = _listen(arguments.host, arguments.port)
    app = create_app(station, max_bytes, hosts)
    server = create_server(app, listener, max_bytes, station.drop_abandoned)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    host, port = listener.getsockname()[:2]
    print(f"Serving on http://{f'[{host}]' if ':' in host else host}:{port}/", flush=True)
    server.run()
