"""What a test needs from outside the checkout: missing, it skips the test, but fails it in CI."""

import importlib
import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


def _missing(what):
    if os.environ.get("CI"):
        pytest.fail(f"{what} is missing")
    pytest.skip(f"{what} is missing")


def path(location):
    if not Path(location).exists():
        _missing(location)
    return Path(location)


def shared(relative):
    return path(ROOT.parent / "shared" / relative)


def program(name):
    return shutil.which(name) or _missing(f"the program {name}")


def module(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        return _missing(f"the package {name}")
