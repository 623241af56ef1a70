"""`pron-tools` where only the package's own dependencies are installed."""

import subprocess
import sys

from pron_tools.cli import COMMANDS

WITHOUT_EXTRAS = """
import sys

INSTALLED = {"cffi", "numpy", "pycparser", "soundfile", "soxr", "tqdm", "typing_extensions"}

class Hider:
    def find_spec(self, name, path=None, target=None):
        if path is None and not name.startswith(("pron_", "_")):
            if name not in INSTALLED | sys.stdlib_module_names:
                raise ModuleNotFoundError(name, name=name)

sys.meta_path.insert(0, Hider())
from pron_tools.cli import main
for line in sys.argv[1:]:
    try:
        print("status", main(line.split()))
    except SystemExit as stop:
        print("status", stop.code)
"""


def without_extras(*lines):
    command = [sys.executable, "-c", WITHOUT_EXTRAS, *lines]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


def test_every_command_gives_its_help():
    done = without_extras(*(f"{name} --help" for name in COMMANDS))
    assert done.stderr == "" and done.stdout.count("status 0") == len(COMMANDS)


def test_a_missing_extra_is_named_with_a_command_that_needs_no_clone():
    done = without_extras("train a.toml --check", "export-tflite en -o en.tflite")
    assert done.stdout.count("status 2") == 2
    for line, extra in zip(done.stderr.splitlines(), ["tools", "tflite"], strict=True):
        assert line.endswith(f' -m pip install "pron-embedded[{extra}]"')
