"""The hard-float libpron.so for ARMv6."""

import struct

import needs
import pytest
from devices.builds import Build, build, run
from devices.cases import score
from devices.shared_cases import cases

pytestmark = pytest.mark.slow

FLAGS_AT, SOFT_FLOAT, HARD_FLOAT = 36, 0x200, 0x400  # in the ELF header


@pytest.fixture(scope="module")
def library():
    built = build("armv6hf")
    built.make("pron_shared")
    return (built.folder / "libpron.so").resolve()


def test_it_is_hard_float_and_nothing_in_it_needs_armv7(library):
    tags = run(build("armv6hf").tool("readelf"), "--arch-specific", "--file-header", library)
    assert "hard-float ABI" in tags
    assert "Tag_CPU_arch: v6\n" in tags


def test_it_equals_the_host_on_the_zeros_cpu(library, tmp_path):
    """Debian has a C library for that CPU only in soft float. The API passes no float, so a copy
    that is labelled soft float runs with it."""
    emulator = "qemu-arm", "-L", "/usr/arm-linux-gnueabi", "-cpu", "arm1176"
    compiler = needs.compiler("arm-linux-gnueabi-gcc", runner=emulator)
    image = bytearray(library.read_bytes())
    [flags] = struct.unpack_from("<I", image, FLAGS_AT)
    struct.pack_into("<I", image, FLAGS_AT, flags ^ HARD_FLOAT ^ SOFT_FLOAT)
    copy = tmp_path / library.name.rsplit(".", 2)[0]
    copy.write_bytes(image)
    program, sources = tmp_path / "score_cases", ("-Icsrc/include", "-Itests/c")
    linking = f"-Wl,--no-warn-mismatch,-rpath,{tmp_path}"
    run(compiler, *sources, "tests/devices/score_cases.c", copy, linking, "-o", program)
    chosen = [cases()[f"{name} sentence"] for name in ("en", "zh", "zh-gmm")]
    outcomes = score(Build(tmp_path, compiler, emulator), chosen, program)
    assert outcomes == score(build("host"), chosen)
    assert {outcome.kernels for outcome in outcomes} == {"dsp"}
