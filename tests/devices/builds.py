"""Builds the CMake presets, once each, and runs their programs."""

import fcntl
import re
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import needs

DEVICES = (
    "aarch64",
    "armv7",
    "armv6",
    "armv6hf",
    "armv5te",
    "cortex-m4",
    "cortex-m33",
    "cortex-m55",
    "rv32imc",
)


def run(*command, cwd=needs.ROOT, env=None, status=0):
    """The command's standard output, or its messages where it is meant to fail."""
    words = [str(word) for word in command]
    done = subprocess.run(
        words,
        cwd=cwd,
        env=env,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="backslashreplace",
        timeout=1800,
    )
    assert done.returncode == status, (
        f"{' '.join(words)}\n{done.stdout[-3000:]}\n{done.stderr[-6000:]}"
    )
    return done.stdout if status == 0 else done.stdout + done.stderr


@dataclass(frozen=True)
class Build:
    folder: Path
    compiler: str
    emulator: tuple[str, ...]

    @property
    def library(self):
        return self.folder / "libpron.a"

    def tool(self, name):
        """One of the binutils, for this build's CPU."""
        return needs.program(re.sub("gcc$|clang$", name, Path(self.compiler).name))

    def sizes(self):
        """The library's bytes of code and constants, and of variables."""
        totals = run(self.tool("size"), "--totals", self.library).splitlines()[-1]
        code, data, zeroed = map(int, totals.split()[:3])
        return code, data + zeroed

    def linked_size(self):
        """The bytes of code and constants in a program that only scores, C library included."""
        with self.locked():
            program = self.folder / "smallest.elf"
            flags = "-mcpu=cortex-m4", "-mthumb", "-nostartfiles", "-Wl,--gc-sections,-e,score"
            source = "-Icsrc/include", "tests/devices/smallest.c"
            run(self.compiler, *flags, "-Os", *source, self.library, "-o", program)
            return int(run(self.tool("size"), program).splitlines()[-1].split()[0])

    @contextmanager
    def locked(self):
        """Test workers share the folder."""
        self.folder.mkdir(parents=True, exist_ok=True)
        with (self.folder / "lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield

    def make(self, *targets, **settings):
        with self.locked():
            if settings:
                options = (f"-D{name}={value}" for name, value in settings.items())
                run("cmake", "-B", self.folder, *options)
            run("cmake", "--build", self.folder, "--target", *targets)

    def emulating(self, cpu):
        """The same programs on another CPU model."""
        return Build(self.folder, self.compiler, (*self.emulator, "-cpu", cpu))


def _toolchain(preset):
    path = needs.ROOT / "cmake" / "toolchains" / f"{preset}.cmake"
    if not path.exists():
        return "clang" if preset == "sanitize" else "gcc", ()
    settings = dict(re.findall(r"set\((\w+)\s+([^)]*)\)", path.read_text()))
    emulator = settings.get("CMAKE_CROSSCOMPILING_EMULATOR", "").split()
    return settings["CMAKE_C_COMPILER"], tuple(emulator)


def _try_compiler(preset, compiler, emulator):
    """Compilers are packaged apart from their C libraries and sanitizer runtimes."""
    if preset == "sanitize":
        needs.compiler(compiler, "-fsanitize=address,undefined,fuzzer-no-link", runner=())
    elif preset.startswith("cortex"):
        needs.compiler(compiler, f"-mcpu={preset}", "-mthumb", "--specs=nosys.specs")
    elif preset == "rv32imc":
        needs.compiler(compiler, "-march=rv32imc", "-mabi=ilp32", "--specs=picolibc.specs")
    elif preset == "wasm":
        needs.compiler(compiler, "--target=wasm32", "-nostdlib", "-Wl,--no-entry")
    elif preset == "armv6":
        needs.compiler(compiler, "-static", runner=emulator)
    elif preset == "windows":
        needs.compiler(compiler)
    else:
        needs.compiler(compiler, runner=emulator)


@cache
def build(preset, name=None, **settings):
    """The preset's static library, built with warnings as errors. `name` keeps a variant apart."""
    compiler, emulator = _toolchain(preset)
    for program in ("cmake", "make", compiler, *emulator[:1]):
        needs.program(program)
    _try_compiler(preset, compiler, emulator)
    built = Build(needs.ROOT / "build" / "tests" / (name or preset), compiler, emulator)
    options = (f"-D{key}={value}" for key, value in {"PRON_WERROR": "ON", **settings}.items())
    with built.locked():
        run("cmake", "--preset", preset, "-B", built.folder, *options)
    built.make("pron")
    return built


def sanitized():
    """One build serves the C tests, the property tests and the fuzzers."""
    return build("sanitize", PRON_FUZZ="ON")


def without(*stages):
    """The Cortex-M4 library less the stages that have these `PRON_NO_` options."""
    settings = {f"PRON_NO_{stage}": "ON" for stage in stages}
    return build("cortex-m4", "-".join(["without", *stages]).lower(), **settings)


def only(language):
    """The Cortex-M4 library for one language with its network."""
    return without("GMM", "MEASURES", "PLP", {"zh": "ENGLISH", "en": "MANDARIN"}[language])
