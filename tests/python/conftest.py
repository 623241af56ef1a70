import json
import os
import re
import subprocess
import sys
from collections import namedtuple
from contextlib import contextmanager
from pathlib import Path

import needs
import pytest

from pron_embedded._cli.main import main


class Run(namedtuple("Run", "status out err")):
    def json(self):
        return [json.loads(line) for line in self.out.splitlines()]

    def refused(self, cause):
        return self.status == 2 and self.err.count("\n") == 1 and cause in self.err


@pytest.fixture(scope="session")
def clips():
    return needs.ROOT / "examples" / "clips"


@pytest.fixture
def pron(capsys):
    """Runs the command in this process."""

    def run(*arguments):
        return Run(main([str(argument) for argument in arguments]), *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def pron_process():
    def run(*arguments, stdin=b"", **environment):
        done = subprocess.run(
            [sys.executable, "-m", "pron_embedded", *map(str, arguments)],
            input=stdin,
            capture_output=True,
            env={**os.environ, **environment},
            timeout=120,
        )
        return Run(done.returncode, done.stdout.decode(), done.stderr.decode())

    return run


@pytest.fixture(scope="session")
def shared_library(tmp_path_factory):
    cmake, build = needs.program("cmake"), tmp_path_factory.mktemp("libpron")
    subprocess.run([cmake, "-S", needs.ROOT, "-B", build], check=True)
    subprocess.run([cmake, "--build", build, "--target", "pron_shared"], check=True)
    return next(path for path in build.glob("libpron.*") if path.suffix in (".so", ".dylib"))


@pytest.fixture(scope="session")
def piper_voice():
    """From Hugging Face's cache. docs/kiosk.md has the command that downloads it."""
    needs.module("onnxruntime")
    hub, name = needs.module("huggingface_hub"), "en/en_US/john/medium/en_US-john-medium.onnx"
    found = hub.try_to_load_from_cache("rhasspy/piper-voices", name)
    return Path(found) if isinstance(found, str) else pytest.skip(f"{name} is not downloaded")


@pytest.fixture(scope="session")
def serving():
    """`with serving(*options) as address` runs `pron serve` on a free loopback port."""
    needs.module("flask")
    needs.module("waitress")

    @contextmanager
    def serve(*options):
        command = [sys.executable, "-m", "pron_embedded", "serve", "--port", "0"]
        with subprocess.Popen([*command, *options], stdout=subprocess.PIPE, text=True) as server:
            try:
                yield re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
            finally:
                server.terminate()
        assert server.returncode == 0

    return serve
