"""The commands, where the optional packages are missing."""

import shlex
import subprocess
import sys
from importlib import metadata

import needs

from pron_embedded._cli.main import COMMANDS
from pron_embedded._core.extras import EXTRA_OF_MODULE, install_command


def test_help_needs_no_extra():
    script = f"""
import contextlib, sys
sys.modules.update(dict.fromkeys({list(EXTRA_OF_MODULE)}))
from pron_embedded._cli.main import COMMANDS, main
for verb in COMMANDS:
    with contextlib.suppress(SystemExit):
        main([verb, "--help"])
main(["serve"])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert [verb for verb in COMMANDS if f"usage: pron {verb}" not in done.stdout] == []
    assert done.stderr.endswith(f"{install_command('serve')}\n") and done.stderr.count("\n") == 1


def test_the_hint_needs_neither_a_clone_nor_the_project_on_an_index(tmp_path):
    needs.module("pip")
    needs.module("openpyxl")
    command = [*shlex.split(install_command("excel")), "--no-index", "--dry-run"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "already satisfied: openpyxl" in done.stdout


def test_a_clone_that_is_not_installed_is_named_by_its_folder(monkeypatch):
    def not_found(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "distribution", not_found)
    assert install_command("plot").endswith(f'"{needs.ROOT}[plot]"')
