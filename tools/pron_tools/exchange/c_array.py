"""A pack as an aligned C array, to link into firmware."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pron_embedded import PronError
from pron_embedded.internal import Kind, starting_with

_BYTES_PER_LINE = 16
_KEYWORDS = re.compile(
    "auto|bool|break|case|char|const|continue|default|do|double|else|enum|extern|float|for|goto|if"
    "|inline|int|long|register|restrict|return|short|signed|sizeof|static|struct|switch|typedef"
    "|union|unsigned|void|volatile|while"
)

_BANNER = "/* A pack for pron_model_open, written by `pron-tools export-c`. */\n"
_START = re.escape(_BANNER.strip().encode()) + rb"\s+"
C_SOURCE = Kind("a pack's C file", starting_with(_START + b"#include"))
C_HEADER = Kind("a pack's header", starting_with(_START + b"#ifndef"))

_HEADER = """\
#ifndef {guard}
#define {guard}

#include <stddef.h>

#ifdef __cplusplus
extern "C" {{
#endif

{declarations}
#ifdef __cplusplus
}}
#endif

#endif
"""

_ARRAY = """
{declarations}
#if defined(__GNUC__)
__attribute__((aligned(16){section}))
#else
_Alignas(16)
#endif
const unsigned char {name}[{size}] = {{
{rows}
}};
const size_t {name}_size = {size};
"""


class Array(NamedTuple):
    name: str
    section: str | None
    content: bytes


def check_names(name: str, *sections: str | None) -> None:
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name) or _KEYWORDS.fullmatch(name):
        raise PronError(f"--name must be a C identifier, which {name!r} is not")
    for section in filter(None, sections):
        if not re.fullmatch(r"[A-Za-z0-9_.,]+", section):
            raise PronError(f"{section!r} is not a linker section's name")


def _declarations(name: str) -> str:
    return f"extern const unsigned char {name}[];\nextern const size_t {name}_size;\n"


def _definition(name: str, section: str | None, content: bytes) -> str:
    rows = (
        "    0x" + content[start : start + _BYTES_PER_LINE].hex(" ").replace(" ", ",0x") + ","
        for start in range(0, len(content), _BYTES_PER_LINE)
    )
    return _ARRAY.format(
        declarations=_declarations(name),
        section=f', section("{section}")' if section else "",
        name=name,
        size=len(content),
        rows="\n".join(rows),
    )


def c_source(arrays: Sequence[Array]) -> str:
    return _BANNER + "#include <stddef.h>\n" + "".join(_definition(*one) for one in arrays)


def c_header(arrays: Sequence[Array]) -> str:
    return _BANNER + _HEADER.format(
        guard=f"{arrays[0].name.upper()}_DATA_H",
        declarations="".join(_declarations(one.name) for one in arrays),
    )
