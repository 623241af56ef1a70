"""How both commands end: bad input and a failed output give one line and exit status 2."""

import errno
import io
import os
import sys
from collections.abc import Callable

from pron_embedded._cli.terminal import printable
from pron_embedded._core.errors import PronError

_INTERRUPTED, _READER_GONE = 130, 141  # as a shell reports SIGINT and SIGPIPE
_WRITE_ERRORS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EBADF)


def _abandon_output() -> None:
    """Or Python would try again as it exits, and complain."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def exit_status(program: str, command: Callable[[], int | None]) -> int:
    if sys.stdout is None:  # closed, or under pythonw
        sys.stdout = open(os.devnull, "w")  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        try:
            return int(command() or 0)
        finally:
            sys.stdout.flush()
    except PronError as error:
        message = str(error)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        _abandon_output()
        return _READER_GONE
    except OSError as error:
        if error.errno not in _WRITE_ERRORS:
            raise
        _abandon_output()
        message = f"cannot write {error.filename or 'the output'}: {error.strerror}"
    print(f"{program}: {printable(message)}", file=sys.stderr)
    return 2
