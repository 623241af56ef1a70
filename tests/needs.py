"""What a test needs from outside the checkout: missing, it skips the test, but fails it in CI.

Each guard tries the thing, since a tool can be on the path and still lack its libraries.
"""

import importlib
import os
import shutil
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import pytest

# No test reaches outside: these libraries would, unless told before they are imported.
os.environ.update(ORT_DISABLE_TELEMETRY="1", HF_HUB_DISABLE_TELEMETRY="1", HF_HUB_OFFLINE="1")

ROOT = Path(__file__).resolve().parent.parent

_MAIN = "int main(void) { return 0; }\n"


def missing(what):
    if os.environ.get("CI"):
        pytest.fail(f"{what} is missing", pytrace=False)
    pytest.skip(f"{what} is missing", allow_module_level=True)


def path(location):
    if not Path(location).exists():
        missing(location)
    return Path(location)


def shared(relative):
    """A path in the folder that PRON_SHARED names. If that is set to nothing, even CI skips."""
    folder = os.environ.get("PRON_SHARED", ROOT.parent / "shared")
    if not folder:
        pytest.skip("PRON_SHARED names no folder", allow_module_level=True)
    location = Path(folder, relative).absolute()
    return location if location.exists() else missing(f"{relative} in PRON_SHARED ({folder})")


@cache
def _works(*command):
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=120)
    except (OSError, subprocess.TimeoutExpired):
        return False
    return done.returncode == 0


def program(name, *trial):
    """The path of a program that succeeds with the `trial` arguments, by default --version."""
    found = shutil.which(name)
    if not (found and _works(found, *(trial or ["--version"]))):
        missing(" ".join(["a working", name, *trial]))
    return found


@cache
def _builds(name, flags, source, runner):
    with tempfile.TemporaryDirectory() as folder:
        code, built = Path(folder, "trial.c"), Path(folder, "trial")
        code.write_text(source)
        return _works(name, code, *flags, "-o", built) and (
            runner is None or _works(*runner, built)
        )


def compiler(name, *flags, source=_MAIN, runner=None):
    """The path of a C compiler that builds `source` with these flags. Given a `runner`, which is an
    emulator's command or () for this computer, the program must also run."""
    found = program(name)
    if not _builds(found, flags, source, None if runner is None else tuple(runner)):
        missing(f"what {' '.join([name, *flags])} needs to build and run a program")
    return found


def module(name):
    try:
        return importlib.import_module(name)
    except (ImportError, OSError):  # OSError: a shared library of its own does not load
        return missing(f"the package {name}")
