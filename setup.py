"""Builds the C core into the Cython binding and the tools' probes."""

from glob import glob

from setuptools import Extension, setup

CORE = sorted(glob("csrc/*/*.c"))


def extension(name: str, sources: list[str]) -> Extension:
    return Extension(
        name,
        sources + CORE,
        include_dirs=["csrc", "csrc/include"],
        depends=glob("csrc/*/*.h"),
        extra_compile_args=["-O3", "-g0"],
    )


setup(ext_modules=[extension("pron_tools._probe", sorted(glob("tools/probe/*.c")))])
