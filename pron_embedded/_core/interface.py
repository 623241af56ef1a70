"""What both bindings offer."""

from typing import Any, NamedTuple, Protocol

from pron_embedded._core.errors import PronError

Buffer = Any  # of int16, in one piece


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

    def feed(self, pcm: Buffer) -> None: ...
    def feed_features(self, frames: Buffer) -> None: ...
    def progress(self) -> tuple[int, int, int]: ...
    def readings(self) -> bytes: ...
    def finish(self) -> bytes: ...


class PassageRun(Protocol):
    """A passage being scored. Each sentence is its index, its offset in bytes and its result."""

    def feed(self, pcm: Buffer) -> list[tuple[int, int, bytes]]: ...
    def progress(self) -> tuple[int, int, int]: ...
    def finish(self) -> list[tuple[int, int, bytes]]: ...
    def summary(self) -> bytes: ...


class Model(Protocol):
    def info(self) -> dict[str, Any]: ...
    def new_session(self) -> bytearray: ...
    def summarize(self, session: bytearray) -> bytes: ...
    def normalise_gop(self, tokens: bytes) -> dict[str, int]: ...
    def extract(self, pcm: Buffer) -> bytes: ...
    def begin(self, texts: list[bytes], settings: Settings, session: bytearray | None) -> Run: ...
    def begin_passage(
        self, texts: list[bytes], settings: Settings, session: bytearray | None
    ) -> PassageRun: ...
