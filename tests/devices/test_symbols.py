"""What the core links to, and what it offers."""

import re

import pytest
from devices.builds import DEVICES, build, run
from devices.cases import public_functions

# All else is refused, so a float helper, libm, an allocator or stdio cannot pass unlisted.
ALLOWED = re.compile(
    "memcpy|memset"
    "|__aeabi_(u?idiv(mod)?|u?ldivmod|lmul|llsl|llsr|lasr)"  # the compiler's integer helpers
    "|__(u?div|u?mod|ashl|ashr|lshr)di3|__(clz|ctz)[sd]i2"
    "|_GLOBAL_OFFSET_TABLE_|getauxval"  # under Linux; the second finds the CPU's features
)
FLOAT_INSTRUCTION = {
    "aarch64": r"\t(f(?!mov)[a-z]+|[su]cvtf)\t",
    "armv7": r"\tv(?!mov|ldr|str)[a-z]+(\.[su]\d+)?\.f(32|64)",
}


def symbols(built, path, *options):
    lines = run(built.tool("nm"), "--portability", *options, path).splitlines()
    return {line.split()[0] for line in lines if line and not line.endswith(":")}


@pytest.mark.slow
@pytest.mark.parametrize("device", DEVICES)
def test_the_core_needs_only_memcpy_memset_and_integer_helpers(device):
    built = build(device)
    defined = symbols(built, built.library, "--defined-only", "--extern-only")
    needed = symbols(built, built.library, "--undefined-only") - defined
    assert "memset" in needed
    assert {name for name in needed if not ALLOWED.fullmatch(name)} == set()
    assert {name for name in defined if not name.startswith("pron_")} == set()


@pytest.mark.slow
@pytest.mark.parametrize("device", FLOAT_INSTRUCTION)
def test_the_core_leaves_an_fpu_unused(device):
    built = build(device)
    listing = run(built.tool("objdump"), "--disassemble", built.library)
    assert "pron_feed" in listing
    assert not re.search(FLOAT_INSTRUCTION[device], listing)


@pytest.mark.slow
@pytest.mark.parametrize("device", ["cortex-m4", "cortex-m33", "cortex-m55", "rv32imc"])
def test_the_core_has_no_variables(device):
    assert build(device).sizes()[1] == 0


@pytest.mark.parametrize("preset", ["host", pytest.param("aarch64", marks=pytest.mark.slow)])
def test_the_shared_library_exports_the_header_and_no_more(preset):
    built = build(preset)
    built.make("pron_shared")
    exported = symbols(built, built.folder / "libpron.so", "--dynamic", "--defined-only")
    assert exported == public_functions()
