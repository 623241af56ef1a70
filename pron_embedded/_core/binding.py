"""The choice between the two bindings."""

import importlib
import os
import sys
from typing import Any, cast

from pron_embedded._core.errors import PronError
from pron_embedded._core.interface import Model


def _native() -> Any:
    try:
        return importlib.import_module("pron_embedded._core.native")
    except ModuleNotFoundError:
        import pkgutil

        # In a checkout, the source folder hides an installed copy, which has the extension.
        for package in (sys.modules["pron_embedded"], sys.modules["pron_embedded._core"]):
            package.__path__ = pkgutil.extend_path(package.__path__, package.__name__)
    try:
        return importlib.import_module("pron_embedded._core.native")
    except ModuleNotFoundError:
        raise PronError(
            "the C core is not built: install a C compiler and the Python headers and then this "
            "package again, or set PRON_LIBRARY to a libpron built for this machine"
        ) from None


def open_model(pack: bytes, flags: int) -> tuple[Model, str]:
    """The open model, and the name of the binding that holds it."""
    if path := os.environ.get("PRON_LIBRARY"):
        from pron_embedded._core import library

        return library.Model(path, pack, flags), "cffi"
    return cast(Model, _native().Model(pack, flags)), "cython"


def core_path() -> str:
    """The file that holds the core."""
    if path := os.environ.get("PRON_LIBRARY"):
        from pron_embedded._core import library

        library.load(path)  # which checks it
        return path
    return str(_native().__file__)
