"""What to tell someone who lacks an optional package."""

import os
import shlex
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

_DISTRIBUTION = "pron-embedded"
EXTRA_OF_MODULE: Mapping[str, str] = {
    "flask": "serve",
    "matplotlib": "plot",
    "openpyxl": "excel",
    "pyaudio": "listen",
    "waitress": "serve",
    "werkzeug": "serve",
}


def _project() -> str:
    """pip takes an installed project's extras from its own record, wherever it came from."""
    from importlib import metadata

    try:
        metadata.distribution(_DISTRIBUTION)
    except metadata.PackageNotFoundError:
        return str(Path(__file__).parents[2])
    return _DISTRIBUTION


def install_command(extra: str) -> str:
    """Names this very Python, since the `pip` on the path may be another one's."""
    quote = (lambda path: subprocess.list2cmdline([path])) if os.name == "nt" else shlex.quote
    return f'{quote(sys.executable)} -m pip install "{_project()}[{extra}]"'


def missing_extra(module: str, extra: str | None = None, *, needed_by: str = "this") -> str:
    """One line that names the missing module, and the command that installs its extra."""
    extra = extra or EXTRA_OF_MODULE[module]
    first = "apt install portaudio19-dev (on Debian), then " if module == "pyaudio" else ""
    return (
        f"{needed_by} needs {module}, from the extra {extra}: run {first}{install_command(extra)}"
    )
