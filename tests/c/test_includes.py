"""The core's folders include only from those below them."""

import re

import needs

CORE = needs.ROOT / "csrc"
# From the top. The folders of one layer do not include each other.
LAYERS = (
    ("api",),
    ("result",),
    ("judge",),
    ("evidence", "measures"),
    ("align",),
    ("acoustic",),
    ("frontend", "text"),
    ("arch",),
    ("base",),
    ("include",),
)
DEPTHS = {folder: depth for depth, layer in enumerate(LAYERS) for folder in layer}


def includes():
    for path in sorted(CORE.glob("*/*.[ch]")):
        for name in re.findall(r'^#\s*include "(.+)"', path.read_text("utf-8"), re.MULTILINE):
            yield path.relative_to(CORE).as_posix(), name if "/" in name else f"include/{name}"


def test_every_folder_has_a_layer():
    assert {path.parent.name for path in CORE.glob("*/*.[ch]")} == set(DEPTHS)


def test_includes_go_down():
    upward = [
        f"{source} includes {header}"
        for source, header in includes()
        for own, other in [(source.split("/")[0], header.split("/")[0])]
        if own != other and DEPTHS[other] <= DEPTHS[own]
    ]
    assert upward == []
