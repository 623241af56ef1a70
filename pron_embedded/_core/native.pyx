# cython: language_level=3, auto_pickle=False, boundscheck=False
"""The binding with the core compiled in. `interface.py` describes its interface."""

from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport int16_t, uint32_t
from libc.string cimport memcpy, memset

from pron_embedded._core.pron cimport *

from pron_embedded._core.interface import CoreError


cdef check(pron_error error, fault=None):
    if error != PRON_OK:
        raise CoreError(error, pron_error_message(error).decode(), fault)


cdef class Memory:
    cdef char *start

    def __cinit__(self, size_t size):
        self.start = <char *>PyMem_Malloc(size)
        if self.start == NULL:
            raise MemoryError

    def __dealloc__(self):
        PyMem_Free(self.start)


cdef pron_session *as_session(bytearray session) except NULL:
    if len(session) != PRON_SESSION_SIZE:
        raise ValueError("a session has the wrong size")
    return <pron_session *><char *>session


cdef struct Frames:
    char *next
    size_t frame_size


cdef void keep_frame(void *context, const int16_t *frame) noexcept nogil:
    cdef Frames *frames = <Frames *>context
    memcpy(frames.next, frame, frames.frame_size)
    frames.next += frames.frame_size


cdef class Model:
    cdef pron_model model
    cdef pron_model_info model_info
    cdef bytes pack

    def __cinit__(self, bytes pack not None, uint32_t flags):
        self.pack = pack
        check(pron_model_open(&self.model, <const char *>pack, len(pack), flags))
        check(pron_model_get_info(&self.model, &self.model_info))

    def info(self):
        return self.model_info

    def new_session(self):
        session = bytearray(PRON_SESSION_SIZE)
        check(pron_session_init(&self.model, as_session(session)))
        return session

    def summarize(self, bytearray session not None):
        cdef pron_session_summary summary
        check(pron_session_summarize(&self.model, as_session(session), &summary))
        cdef size_t size = pron_session_summary_json(&summary, NULL, 0)
        cdef Memory text = Memory(size + 1)
        pron_session_summary_json(&summary, text.start, size + 1)
        return text.start[:size]

    def normalise_gop(self, bytes tokens not None):
        cdef pron_normalised_gop forms
        cdef size_t count = <size_t>len(tokens) // sizeof(pron_gop_token)
        check(pron_normalise_gop(&self.model, <pron_gop_token *><char *>tokens, count, &forms))
        return forms

    def extract(self, const int16_t[::1] pcm not None):
        cdef size_t size, count = pcm.shape[0]
        cdef pron_extractor *extractor
        cdef pron_error error = PRON_OK
        cdef Frames frames
        check(pron_extractor_size(&self.model, &size))
        frames.frame_size = sizeof(int16_t) * self.model_info.frame_values
        cdef Memory arena = Memory(size)
        cdef Memory output = Memory((count // self.model_info.frame_samples + 1) * frames.frame_size)
        frames.next = output.start
        check(pron_extractor_begin(&self.model, arena.start, size, keep_frame, &frames, &extractor))
        if count:
            with nogil:
                error = pron_extract(extractor, &pcm[0], count)
        check(error)
        check(pron_extractor_finish(extractor))
        return output.start[: frames.next - output.start]

    def begin(self, texts, settings, session):
        return Run(self, texts, settings, session)

    def begin_passage(self, texts, settings, session):
        return PassageRun(self, texts, settings, session)


cdef bytes result_json(const pron_result *result):
    cdef size_t capacity = 1 << 16  # enough for a sentence, which is then written only once
    cdef Memory text = Memory(capacity)
    cdef size_t size = pron_result_json(result, text.start, capacity)
    if size >= capacity:
        text = Memory(size + 1)
        pron_result_json(result, text.start, size + 1)
    return text.start[:size]


cdef class Begun:
    """A scorer or a passage, in its arena."""

    cdef pron_scorer *scorer
    cdef pron_passage *passage
    # The core points into these three.
    cdef Model model
    cdef Memory arena
    cdef bytearray session

    cdef begin(self, Model model, list texts, settings, bytearray session, bint is_passage):
        cdef pron_request request
        cdef pron_text_span fault
        cdef pron_error error
        cdef size_t size
        cdef bytes text
        cdef Memory pointers = Memory(len(texts) * sizeof(char *))
        self.model, self.session = model, session
        for index, text in enumerate(texts):
            (<const char **>pointers.start)[index] = text
        memset(&request, 0, sizeof(request))
        memset(&fault, 0, sizeof(fault))
        request.texts, request.text_count = <const char **>pointers.start, len(texts)
        request.max_audio_ms, request.want = settings.max_audio_ms, settings.want
        request.wait_ms, request.pause_ms = settings.wait_ms, settings.pause_ms
        request.method, request.strictness = settings.method, settings.strictness
        if session is not None:
            request.session = as_session(session)

        with nogil:
            if is_passage:
                error = pron_passage_size(&model.model, &request, &size, &fault)
            else:
                error = pron_arena_size(&model.model, &request, &size, &fault)
        check(error, (fault.text_index, fault.start, fault.size))
        self.arena = Memory(size)
        cdef void *arena = self.arena.start
        with nogil:
            if is_passage:
                error = pron_passage_begin(&model.model, &request, arena, size, &self.passage)
            else:
                error = pron_begin(&model.model, &request, arena, size, &self.scorer)
        check(error)


cdef class Run(Begun):
    def __cinit__(self, Model model not None, list texts not None, settings, bytearray session):
        self.begin(model, texts, settings, session, False)

    def feed(self, const int16_t[::1] pcm not None):
        cdef pron_error error = PRON_OK
        if pcm.shape[0]:
            with nogil:
                error = pron_feed(self.scorer, &pcm[0], pcm.shape[0])
        check(error)

    def feed_features(self, const int16_t[:, ::1] frames not None):
        cdef pron_error error = PRON_OK
        if frames.shape[0]:
            with nogil:
                error = pron_feed_features(self.scorer, &frames[0, 0], frames.shape[0])
        check(error)

    def progress(self):
        cdef pron_progress progress
        check(pron_get_progress(self.scorer, &progress))
        return progress.word, progress.started, progress.finished

    def readings(self):
        cdef size_t size = pron_readings_json(self.scorer, NULL, 0)
        cdef Memory text = Memory(size + 1)
        pron_readings_json(self.scorer, text.start, size + 1)
        return text.start[:size]

    def finish(self):
        cdef const pron_result *result
        cdef pron_error error
        with nogil:
            error = pron_finish(self.scorer, &result)
        check(error)
        return result_json(result)


cdef class PassageRun(Begun):
    def __cinit__(self, Model model not None, list texts not None, settings, bytearray session):
        self.begin(model, texts, settings, session, True)

    def feed(self, const int16_t[::1] pcm not None):
        cdef const pron_sentence *sentence
        cdef pron_error error
        cdef size_t done = 0, taken, count = pcm.shape[0]
        found = []
        while done < count:
            with nogil:
                error = pron_passage_feed(self.passage, &pcm[done], count - done, &taken, &sentence)
            check(error)
            done += taken
            if sentence:
                found.append((sentence.index, sentence.offset, result_json(sentence.result)))
        return found

    def progress(self):
        cdef pron_progress progress
        check(pron_passage_progress(self.passage, &progress))
        return progress.word, progress.started, progress.finished

    def finish(self):
        cdef const pron_sentence *sentence
        cdef pron_error error
        found = []
        while True:
            with nogil:
                error = pron_passage_finish(self.passage, &sentence)
            check(error)
            if not sentence:
                return found
            found.append((sentence.index, sentence.offset, result_json(sentence.result)))

    def summary(self):
        cdef pron_passage_summary summary
        check(pron_passage_summarize(self.passage, &summary))
        cdef size_t size = pron_passage_summary_json(&summary, NULL, 0)
        cdef Memory text = Memory(size + 1)
        pron_passage_summary_json(&summary, text.start, size + 1)
        return text.start[:size]
