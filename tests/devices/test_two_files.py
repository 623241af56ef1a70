"""The core as pron.c and pron.h alone."""

import shutil
import sys

import needs
import pytest
from devices.builds import Build, build, run
from devices.cases import score
from devices.shared_cases import cases, outcomes

pytestmark = pytest.mark.slow

STRICT = ("-Wall", "-Wextra", "-Werror")
CPP_PROGRAM = """#include "pron.h"
#include <cstdio>
int main() {
    pron_model model;
    std::puts(pron_error_message(pron_model_open(&model, "PRONPACK", 8, 0)));
}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("two_files") / "new"
    run(sys.executable, "tools/amalgamate.py", folder)
    assert sorted(path.name for path in folder.iterdir()) == ["pron.c", "pron.h"]
    return folder


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_they_build_alone_and_equal_the_host(folder, compiler, tmp_path):
    run(needs.compiler(compiler), "-std=c99", "-O1", *STRICT, "-c", folder / "pron.c", cwd=tmp_path)
    for name in ("devices/score_cases.c", "c/check.h"):
        shutil.copy(needs.ROOT / "tests" / name, tmp_path)
    run(compiler, f"-I{folder}", "score_cases.c", "pron.o", "-o", "score_cases", cwd=tmp_path)
    found = score(Build(tmp_path, compiler, ()), cases().values(), tmp_path / "score_cases")
    assert found == list(outcomes(build("host")).values())

    (tmp_path / "main.cpp").write_text(CPP_PROGRAM)
    run(
        needs.program("g++"),
        *STRICT,
        "-pedantic",
        f"-I{folder}",
        "main.cpp",
        "pron.o",
        cwd=tmp_path,
    )
    assert "truncated" in run(tmp_path / "a.out")


@pytest.mark.parametrize(
    "command",
    [
        "arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb",
        "arm-none-eabi-gcc -mcpu=cortex-m55 -mthumb -mfloat-abi=hard",
        "arm-linux-gnueabi-gcc -march=armv6+fp -mfloat-abi=softfp",
        "aarch64-linux-gnu-gcc",
    ],
)
def test_they_compile_for_devices_in_a_debug_build(folder, command, tmp_path):
    compiler, *flags = command.split()
    run(
        needs.compiler(compiler, *flags, "-c"),
        *flags,
        *STRICT,
        "-c",
        folder / "pron.c",
        cwd=tmp_path,
    )
    assert (tmp_path / "pron.o").stat().st_size > 100_000


def test_on_a_microcontroller_they_are_as_small_and_as_fast_as_the_library(folder, tmp_path):
    board, flags = build("cortex-m4"), ("-mcpu=cortex-m4", "-mthumb", "-O2", *STRICT)
    run(board.compiler, *flags, "-c", folder / "pron.c", cwd=tmp_path)
    size = int(run(board.tool("size"), tmp_path / "pron.o").splitlines()[-1].split()[0])
    assert size <= 1.02 * board.sizes()[0]
    example = needs.ROOT / "examples" / "firmware"
    sources = example / "board.c", example / "semihosting.c", "tests/devices/hosted_main.c"
    linking = "-nostartfiles", "--specs=rdimon.specs", "-Wl,--gc-sections,--wrap=main"
    run(
        *(board.compiler, *flags, "-DPRON_ON_BOARD", f"-I{folder}", "-Itests/c", *sources),
        *("tests/devices/score_cases.c", tmp_path / "pron.o", *linking),
        *(f"-T{example / 'mps2-an386.ld'}", "-o", tmp_path / "score_cases"),
    )
    case = [cases()["en sentence"]]
    [own], [usual] = score(board, case, tmp_path / "score_cases"), score(board, case)
    assert own == usual
    assert 0 < own.instructions <= 1.03 * usual.instructions
