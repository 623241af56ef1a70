"""Scoring and reporting open no connection. test_serve.py has serving and speaking."""

import os
import subprocess
import sys

import needs
import pytest

CALLS = "connect,sendto,sendmsg,sendmmsg"


@pytest.fixture
def connections(tmp_path):
    """Runs Python under strace, which fails every try to connect or send, and lists those tries."""
    strace, log = needs.program("strace", "-o", os.devnull, "true"), tmp_path / "calls"
    watch = ["-f", "-o", log, "-e", f"trace={CALLS}", "-e", f"inject={CALLS}:error=ENETUNREACH"]
    plain = {"HOME": os.environ["HOME"], "PATH": os.environ["PATH"]}  # nothing opts out

    def run(*arguments):
        command = [strace, *watch, sys.executable, *arguments]
        subprocess.run(command, env=plain, cwd=tmp_path, check=True, capture_output=True)
        return [line for line in log.read_text().splitlines() if "AF_INET" in line]

    return run


def test_scoring_and_reporting_open_no_connection(connections, clips):
    needs.module("matplotlib")
    needs.module("openpyxl")
    assert connections("-c", "import socket; socket.socket().connect_ex(('127.0.0.1', 0))")
    files = ["--csv", "a.xlsx", "--plot", "a.png", "--textgrid", "a.TextGrid", "--session", "a"]
    assert not connections("-m", "pron_embedded", "score", clips / "hello.wav", "hello", *files)
    assert not connections("-m", "pron_embedded", "report", "a.xlsx")
