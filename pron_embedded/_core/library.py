"""The binding that loads a shared libpron. `interface.py` describes its interface."""

import functools
from collections.abc import Callable
from typing import Any

import cffi

from pron_embedded._core.errors import PronError
from pron_embedded._core.interface import Buffer, CoreError, Settings

ABI_VERSION = 2  # the PRON_ABI_VERSION that the declarations are for
# The part of pron.h that the binding uses. Its enums are ints.
DECLARATIONS = """
typedef union { uint8_t opaque[1536]; uint64_t alignment; } pron_model;
typedef struct { uint8_t bytes[1024]; } pron_session;
typedef struct {
    const char *description, *scorer, *kernels;
    uint32_t sample_rate, frame_values, frame_samples, phone_count, syllable_count;
} pron_model_info;
typedef struct { const char *text, *heard; uint32_t attempts, errors; } pron_weakness;
typedef struct {
    uint32_t recordings;
    int32_t score, pitch_low_hz, pitch_median_hz, pitch_high_hz;
    uint32_t weak_phone_count, weak_tone_count;
    pron_weakness weak_phones[5], weak_tones[5];
} pron_session_summary;
typedef struct { int32_t phone, expected_q16, best_q16; } pron_gop_token;
typedef struct {
    const char *const *texts;
    uint32_t text_count, max_audio_ms;
    int method;
    uint32_t want;
    pron_session *session;
    uint32_t wait_ms, pause_ms;
    int strictness;
} pron_request;
typedef struct { uint32_t text_index, start, size; } pron_text_span;
typedef struct { int32_t word, started, finished; } pron_progress;
typedef struct {
    int32_t gop_1a_q16, gop_1b_q16, gop_1c_q16, gop_2a_q16, gop_2b_q16;
} pron_normalised_gop;
typedef struct { uint32_t index, offset; const void *result; } pron_sentence;
typedef struct {
    uint32_t sentence_count, sentences_read, mispronounced_words;
    int32_t duration_ms;
    int16_t score, accuracy, tone, fluency, prosody, completeness;
    int grade;
} pron_passage_summary;

const char *pron_version(void);
uint32_t pron_abi_version(void);
const char *pron_error_message(int);
int pron_model_open(pron_model *, const void *, size_t, uint32_t);
int pron_model_get_info(const pron_model *, pron_model_info *);
int pron_session_init(const pron_model *, pron_session *);
int pron_session_summarize(const pron_model *, const pron_session *, pron_session_summary *);
size_t pron_session_summary_json(const pron_session_summary *, char *, size_t);
int pron_arena_size(const pron_model *, const pron_request *, size_t *, pron_text_span *);
int pron_begin(const pron_model *, const pron_request *, void *, size_t, void **);
int pron_feed(void *, const int16_t *, size_t);
int pron_feed_features(void *, const int16_t *, size_t);
int pron_get_progress(const void *, pron_progress *);
int pron_finish(void *, const void **);
size_t pron_readings_json(const void *, char *, size_t);
size_t pron_result_json(const void *, char *, size_t);
int pron_passage_size(const pron_model *, const pron_request *, size_t *, pron_text_span *);
int pron_passage_begin(const pron_model *, const pron_request *, void *, size_t, void **);
int pron_passage_feed(void *, const int16_t *, size_t, size_t *, const pron_sentence **);
int pron_passage_progress(const void *, pron_progress *);
int pron_passage_finish(void *, const pron_sentence **);
int pron_passage_summarize(const void *, pron_passage_summary *);
size_t pron_passage_summary_json(const pron_passage_summary *, char *, size_t);
int pron_extractor_size(const pron_model *, size_t *);
int pron_extractor_begin(const pron_model *, void *, size_t, void (*)(void *, const int16_t *),
                         void *, void **);
int pron_extract(void *, const int16_t *, size_t);
int pron_extractor_finish(void *);
int pron_normalise_gop(const pron_model *, const pron_gop_token *, size_t, pron_normalised_gop *);
"""

ffi = cffi.FFI()
ffi.cdef(DECLARATIONS)
_allocate = ffi.new_allocator(should_clear_after_alloc=False)


@functools.cache
def load(path: str) -> Any:
    try:
        library = ffi.dlopen(path)
        version = ffi.string(library.pron_version()).decode()
    except (OSError, AttributeError) as error:
        raise PronError(f"cannot load PRON_LIBRARY: {str(error).split('.  ')[0]}") from error
    abi = library.pron_abi_version() if hasattr(library, "pron_abi_version") else 1
    if abi != ABI_VERSION:
        raise PronError(
            f"PRON_LIBRARY is libpron {version}, of ABI {abi}, and this package needs ABI "
            f"{ABI_VERSION}: build the library from the same release as the package"
        )
    return library


def _fields(pointer: Any) -> dict[str, Any]:
    values = {name: getattr(pointer, name) for name, _ in ffi.typeof(pointer).item.fields}
    return {
        name: value if isinstance(value, int) else ffi.string(value)
        for name, value in values.items()
    }


def _json(write: Callable[[Any, Any, int], int], value: Any) -> bytes:
    text = ffi.new("char[]", write(value, ffi.NULL, 0) + 1)
    write(value, text, len(text))
    return bytes(ffi.string(text))


def _arena(size: int) -> Any:
    return _allocate("uint64_t[]", size // 8 + 1)


class Model:
    def __init__(self, library: str, pack: bytes, flags: int) -> None:
        self.core = load(library)
        self.handle = ffi.new("pron_model *")
        self._pack = ffi.from_buffer(pack)
        self.check(self.core.pron_model_open(self.handle, self._pack, len(pack), flags))

    def check(self, error: int, fault: tuple[int, int, int] | None = None) -> None:
        if error:
            raise CoreError(error, ffi.string(self.core.pron_error_message(error)).decode(), fault)

    def info(self) -> dict[str, Any]:
        info = ffi.new("pron_model_info *")
        self.check(self.core.pron_model_get_info(self.handle, info))
        return _fields(info)

    def new_session(self) -> bytearray:
        session = ffi.new("pron_session *")
        self.check(self.core.pron_session_init(self.handle, session))
        return bytearray(ffi.buffer(session))

    def summarize(self, session: bytearray) -> bytes:
        summary = ffi.new("pron_session_summary *")
        state = ffi.from_buffer("pron_session[1]", session)
        self.check(self.core.pron_session_summarize(self.handle, state, summary))
        return _json(self.core.pron_session_summary_json, summary)

    def normalise_gop(self, tokens: bytes) -> dict[str, int]:
        array, forms = ffi.from_buffer("pron_gop_token[]", tokens), ffi.new("pron_normalised_gop *")
        self.check(self.core.pron_normalise_gop(self.handle, array, len(array), forms))
        return _fields(forms)

    def extract(self, pcm: Buffer) -> bytes:
        size, extractor = ffi.new("size_t *"), ffi.new("void **")
        frames, frame_size = bytearray(), 2 * self.info()["frame_values"]
        sink = ffi.callback(
            "void(void *, const int16_t *)",
            lambda _, frame: frames.extend(ffi.buffer(frame, frame_size)[:]),
        )
        self.check(self.core.pron_extractor_size(self.handle, size))
        arena = _arena(size[0])
        self.check(
            self.core.pron_extractor_begin(self.handle, arena, size[0], sink, ffi.NULL, extractor)
        )
        self.check(
            self.core.pron_extract(extractor[0], ffi.from_buffer("int16_t[]", pcm), len(pcm))
        )
        self.check(self.core.pron_extractor_finish(extractor[0]))
        return bytes(frames)

    def begin(self, texts: list[bytes], settings: Settings, session: bytearray | None) -> "Run":
        calls = self.core.pron_arena_size, self.core.pron_begin
        return Run(self, *self._begin(*calls, texts, settings, session))

    def begin_passage(
        self, texts: list[bytes], settings: Settings, session: bytearray | None
    ) -> "PassageRun":
        calls = self.core.pron_passage_size, self.core.pron_passage_begin
        return PassageRun(self, *self._begin(*calls, texts, settings, session))

    def _begin(
        self,
        measure: Any,
        begin: Any,
        texts: list[bytes],
        settings: Settings,
        session: bytearray | None,
    ) -> tuple[Any, object]:
        strings = [ffi.new("char[]", text) for text in texts]
        pointers = ffi.new("const char *[]", strings)
        state = ffi.NULL if session is None else ffi.from_buffer("pron_session[1]", session)
        fields = {"texts": pointers, "text_count": len(texts), "session": state}
        request = ffi.new("pron_request *", fields | settings._asdict())
        size, fault, scorer = ffi.new("size_t *"), ffi.new("pron_text_span *"), ffi.new("void **")
        error = measure(self.handle, request, size, fault)
        self.check(error, (fault.text_index, fault.start, fault.size))
        arena = _arena(size[0])
        self.check(begin(self.handle, request, arena, size[0], scorer))
        return scorer[0], (arena, state, self)


class Run:
    def __init__(self, model: Model, scorer: Any, memory: object) -> None:
        self._core, self._check, self._scorer = model.core, model.check, scorer
        self._memory = memory  # the core points into it

    def feed(self, pcm: Buffer) -> None:
        samples = ffi.from_buffer("int16_t[]", pcm)
        self._check(self._core.pron_feed(self._scorer, samples, len(pcm)))

    def feed_features(self, frames: Buffer) -> None:
        values = ffi.from_buffer("int16_t[]", frames)
        self._check(self._core.pron_feed_features(self._scorer, values, len(frames)))

    def progress(self) -> tuple[int, int, int]:
        progress = ffi.new("pron_progress *")
        self._check(self._core.pron_get_progress(self._scorer, progress))
        return progress.word, progress.started, progress.finished

    def readings(self) -> bytes:
        return _json(self._core.pron_readings_json, self._scorer)

    def finish(self) -> bytes:
        result = ffi.new("const void **")
        self._check(self._core.pron_finish(self._scorer, result))
        return _json(self._core.pron_result_json, result[0])


class PassageRun:
    def __init__(self, model: Model, passage: Any, memory: object) -> None:
        self._core, self._check, self._passage = model.core, model.check, passage
        self._memory = memory  # the core points into it
        self._sentence = ffi.new("const pron_sentence **")

    def _handed_over(self) -> list[tuple[int, int, bytes]]:
        if not (one := self._sentence[0]):
            return []
        return [(one.index, one.offset, _json(self._core.pron_result_json, one.result))]

    def feed(self, pcm: Buffer) -> list[tuple[int, int, bytes]]:
        samples, taken = ffi.from_buffer("int16_t[]", pcm), ffi.new("size_t *")
        done, found = 0, []
        while done < len(pcm):
            rest = samples + done, len(pcm) - done
            self._check(self._core.pron_passage_feed(self._passage, *rest, taken, self._sentence))
            done += taken[0]
            found += self._handed_over()
        return found

    def progress(self) -> tuple[int, int, int]:
        progress = ffi.new("pron_progress *")
        self._check(self._core.pron_passage_progress(self._passage, progress))
        return progress.word, progress.started, progress.finished

    def finish(self) -> list[tuple[int, int, bytes]]:
        found: list[tuple[int, int, bytes]] = []
        while True:
            self._check(self._core.pron_passage_finish(self._passage, self._sentence))
            if not self._sentence[0]:
                return found
            found += self._handed_over()

    def summary(self) -> bytes:
        summary = ffi.new("pron_passage_summary *")
        self._check(self._core.pron_passage_summarize(self._passage, summary))
        return _json(self._core.pron_passage_summary_json, summary)
