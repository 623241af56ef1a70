"""Writes the C core as two files, pron.c and pron.h, for IDEs and vendors' SDKs."""

import argparse
import os
import re
import runpy
from collections import Counter
from pathlib import Path

CORE = Path(__file__).resolve().parent.parent / "csrc"
PUBLIC_HEADER = CORE / "include" / "pron.h"

_BANNER = """\
/* pron, an offline pronunciation scorer, under the Apache License 2.0. This file is written by
 * tools/amalgamate.py: make changes in the sources that it names. */
#include "pron.h"
"""
_FOR_SIZE = """
/* On a microcontroller flash is scarce, so only the inner loops, above, are built for speed. */
#if defined(__GNUC__) && !defined(__clang__) && defined(__OPTIMIZE__) && \\
    !(defined(__unix__) || defined(__APPLE__) || defined(_WIN32))
{}#endif
"""
_INCLUDE = re.compile(r'^#include "(.+)"\n', re.MULTILINE)
_MACRO = re.compile(r"^#define (\w+)", re.MULTILINE)
# The sources are formatted, so whatever has file scope starts a line.
_DEFINED = re.compile(r"^(?!typedef)\w[\w *]*[ *](?!pron_)(\w+) ?[=(\[]", re.MULTILINE)
_TYPE = re.compile(r"^(?:typedef [^;\n]*?|\} )(\w+);", re.MULTILINE)
_ENUM = re.compile(r"^(?:typedef )?enum[ \w]*\{([^}]*)\}", re.MULTILINE)
_ATTRIBUTE = re.compile(r"__attribute__\(\(.*?\)\) ?")
_NOT_CODE = r"""/\*[\s\S]*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\])'"""


def private_names(source: str) -> set[str]:
    code = _ATTRIBUTE.sub("", re.sub(_NOT_CODE, "", source))
    constants = (re.findall(r"(?:^|,)\s*(\w+)", body) for body in _ENUM.findall(code))
    return {*_DEFINED.findall(code), *_TYPE.findall(code)}.union(*constants)


def renamed(source: str, names: set[str], prefix: str) -> str:
    """Members of structs, which have a scope of their own, keep their names."""

    def rename(match: re.Match[str]) -> str:
        return f"{prefix}_{match[1]}" if match[1] in names else match[0]

    return re.sub(rf"{_NOT_CODE}|(?:\.|->)\w+|(\w+)", rename, source)


def header_text(name: str, written: set[str]) -> str:
    """With the headers that it needs before it, and nothing if it is already written."""
    if name in written:
        return ""
    written.add(name)
    text = (CORE / name).read_text(encoding="utf-8")
    needed = "".join(header_text(other, written) for other in _INCLUDE.findall(text))
    return f"{needed}\n/* ---- {name} ---- */\n{_INCLUDE.sub('', text)}"


def size_settings() -> tuple[str, str]:
    """The pattern of the files that CMake builds for speed, and its flags for the rest."""
    cmake = (CORE.parent / "cmake" / "sources.cmake").read_text(encoding="utf-8")
    settings = dict(re.findall(r'^set\((\w+) "?(.*?)"?\)$', cmake, re.MULTILINE | re.DOTALL))
    flags = ["Os", *(flag.removeprefix("-f") for flag in settings["pron_gcc_size_flags"].split())]
    pragmas = "".join(f'#pragma GCC optimize("{flag}")\n' for flag in flags)
    return settings["pron_inner_loops"], _FOR_SIZE.format(pragmas)


def amalgamation() -> str:
    sources = {path: path.read_text(encoding="utf-8") for path in sorted(CORE.glob("*/*.c"))}
    names = {path: private_names(source) for path, source in sources.items()}
    counts = Counter(name for own in names.values() for name in own)
    written = {PUBLIC_HEADER.name}
    parts = [_BANNER]
    for source in sources.values():
        parts += (header_text(name, written) for name in _INCLUDE.findall(source))
    inner_loops, for_size = size_settings()
    hot = [path for path in sources if re.search(inner_loops, path.as_posix())]
    cold = [path for path in sources if path not in hot]
    for path in [*hot, *cold]:
        source, shared = sources[path], {name for name in names[path] if counts[name] > 1}
        if path == cold[0]:
            parts.append(for_size)
        parts.append(f"\n/* ---- {path.parent.name}/{path.name} ---- */\n")
        parts.append(renamed(_INCLUDE.sub("", source), shared, f"{path.parent.name}_{path.stem}"))
        parts += (f"#undef {macro}\n" for macro in dict.fromkeys(_MACRO.findall(source)))
    return "".join(parts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where to write them")
    folder = parser.parse_args().folder
    runpy.run_path(str(Path(__file__).with_name("make_wording.py")), run_name="__main__")
    files = {"pron.c": amalgamation().encode(), "pron.h": PUBLIC_HEADER.read_bytes()}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            scratch = folder / f".{name}.{os.getpid()}"
            scratch.write_bytes(content)
            scratch.replace(folder / name)
    except OSError as error:
        parser.error(f"cannot write to {folder}: {error.strerror}")
    print(f"wrote {folder / 'pron.c'} and {folder / 'pron.h'}")


if __name__ == "__main__":
    main()
