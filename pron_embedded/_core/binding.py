"""What both bindings offer, and the choice between them."""

import importlib
import os
import sys
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, cast

from pron_embedded._core.errors import PronError

if TYPE_CHECKING:
    from pron_embedded._audio.samples import Pcm


class CoreError(PronError):
    """A `pron_error`. `fault` is the index of the text at fault, and the start and size in it."""

    def __init__(self, code: int, message: str, fault: tuple[int, int, int] | None) -> None:
        super().__init__(message)
        self.code, self.fault = code, fault


class Settings(NamedTuple):
    """The numbers of a `pron_request`."""

    max_audio_ms: int
    method: int
    want: int
    wait_ms: int
    pause_ms: int
    strictness: int


class Run(Protocol):
    """One recording being scored, by one thread at a time."""

    def feed(self, pcm: "Pcm | memoryview") -> None: ...
    def feed_features(self, frames: "Pcm") -> None: ...
    def progress(self) -> tuple[int, int, int]: ...
    def readings(self) -> bytes: ...
    def finish(self) -> bytes: ...


class Model(Protocol):
    def info(self) -> dict[str, Any]: ...
    def new_session(self) -> bytearray: ...
    def summarize(self, session: bytearray) -> bytes: ...
    def normalise_gop(self, tokens: bytes) -> dict[str, int]: ...
    def extract(self, pcm: "Pcm") -> bytes: ...
    def begin(self, texts: list[bytes], settings: Settings, session: bytearray | None) -> Run: ...


def _native() -> Any:
    try:
        return importlib.import_module("pron_embedded._core.native")
    except ModuleNotFoundError:
        import pkgutil

        # In a checkout, the source folder hides an installed copy, which has the extension.
        package = sys.modules["pron_embedded"]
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
