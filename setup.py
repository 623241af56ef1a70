"""Builds the C core into the Cython binding and the tools' probes.

Where there is no C compiler, or PRON_NO_EXTENSION is set, the package installs without them, and
loads the library that PRON_LIBRARY names instead.
"""

import os
import re
import runpy
import tempfile
from glob import glob
from pathlib import Path

from setuptools import Extension, find_namespace_packages, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError

CORE = sorted(glob("csrc/*/*.c"))
WORDING = glob("pron_embedded/_feedback/strings/*.json")
INCLUDE = ["csrc", "csrc/include"]
HEADER = Path("csrc/include/pron.h").read_text("utf-8")
# MSVC has `restrict` only from C11 on.
FLAGS = ["/std:c11"] if os.name == "nt" else ["-O3", "-g0", "-fno-semantic-interposition"]


class BuildWithCore(build_ext):
    """Compiles the core once for both extensions."""

    def has_compiler(self) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "check.c")
            source.write_text("#include <Python.h>\n")
            try:
                self.compiler.compile([str(source)], output_dir=folder)
            except (CCompilerError, ExecError, PlatformError, OSError):
                return False
        return True

    def build_extensions(self) -> None:
        if not self.has_compiler():
            self.warn("no C compiler or no Python headers: set PRON_LIBRARY to a libpron to score")
            self.extensions = []
            return
        runpy.run_path("tools/make_wording.py", run_name="__main__")
        core = self.compiler.compile(
            CORE, output_dir=self.build_temp, include_dirs=INCLUDE, extra_postargs=FLAGS
        )
        for extension in self.extensions:
            extension.extra_objects = core
        super().build_extensions()


def extension(name: str, sources: list[str], exports: list[str] | None = None) -> Extension:
    depends = CORE + sorted(glob("csrc/*/*.h") + glob("tools/probe/*.h") + WORDING)
    return Extension(
        name, sources, INCLUDE, depends=depends, extra_compile_args=FLAGS, export_symbols=exports
    )


PROBES = sorted(glob("tools/probe/*.c"))
# A Windows DLL exports only what it is told to.
PUBLIC_CALLS = re.findall(r"^PRON_API .*?(pron_\w+)\(", HEADER, re.M)
PROBE_CALLS = [
    name
    for path in PROBES
    for name in re.findall(
        r"^(?!static)\w.*\b(pron_probe_\w+)\(", Path(path).read_text("utf-8"), re.M
    )
]

EXTENSIONS = [
    extension("pron_embedded._core.native", ["pron_embedded/_core/native.pyx"], PUBLIC_CALLS),
    extension("pron_tools._probe", PROBES, PROBE_CALLS),
]

setup(
    version=re.findall(r'define PRON_VERSION "(.+)"', HEADER)[0],
    packages=[
        "pron_embedded",
        *(f"pron_embedded.{name}" for name in find_namespace_packages("pron_embedded", ["*__"])),
        *find_packages("tools"),
        "pron_embedded.packs",
    ],
    package_dir={
        "pron_embedded": "pron_embedded",
        "pron_embedded.packs": "firmware_models",
        "pron_tools": "tools/pron_tools",
    },
    ext_modules=[] if os.environ.get("PRON_NO_EXTENSION") else EXTENSIONS,
    cmdclass={"build_ext": BuildWithCore},
)
