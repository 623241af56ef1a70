# The part of pron.h that the binding uses.

from libc.stdint cimport int16_t, int32_t, uint32_t

cdef extern from "pron.h" nogil:
    enum:
        PRON_SESSION_SIZE

    ctypedef enum pron_error:
        PRON_OK
    ctypedef enum pron_method:
        pass
    ctypedef enum pron_strictness:
        pass

    ctypedef union pron_model:
        pass
    ctypedef struct pron_session:
        pass
    ctypedef struct pron_session_summary:
        pass
    ctypedef struct pron_scorer
    ctypedef struct pron_extractor

    ctypedef struct pron_model_info:
        const char *description
        const char *scorer
        const char *kernels
        uint32_t sample_rate, frame_values, frame_samples, phone_count, syllable_count

    ctypedef struct pron_gop_token:
        pass

    ctypedef struct pron_result
    ctypedef struct pron_passage
    ctypedef struct pron_passage_summary:
        pass

    ctypedef struct pron_sentence:
        uint32_t index, offset
        const pron_result *result

    ctypedef struct pron_request:
        const char *const *texts
        uint32_t text_count, max_audio_ms
        pron_method method
        uint32_t want
        pron_session *session
        uint32_t wait_ms, pause_ms
        pron_strictness strictness

    ctypedef struct pron_text_span:
        uint32_t text_index, start, size

    ctypedef struct pron_progress:
        int32_t word, started, finished

    ctypedef struct pron_normalised_gop:
        int32_t gop_1a_q16, gop_1b_q16, gop_1c_q16, gop_2a_q16, gop_2b_q16

    ctypedef void (*pron_frame_sink)(void *, const int16_t *) noexcept nogil

    const char *pron_error_message(pron_error)
    pron_error pron_model_open(pron_model *, const void *, size_t, uint32_t)
    pron_error pron_model_get_info(const pron_model *, pron_model_info *)
    pron_error pron_session_init(const pron_model *, pron_session *)
    pron_error pron_session_summarize(const pron_model *, const pron_session *,
                                      pron_session_summary *)
    size_t pron_session_summary_json(const pron_session_summary *, char *, size_t)
    pron_error pron_arena_size(const pron_model *, const pron_request *, size_t *, pron_text_span *)
    pron_error pron_begin(const pron_model *, const pron_request *, void *, size_t, pron_scorer **)
    pron_error pron_feed(pron_scorer *, const int16_t *, size_t)
    pron_error pron_feed_features(pron_scorer *, const int16_t *, size_t)
    pron_error pron_get_progress(const pron_scorer *, pron_progress *)
    pron_error pron_finish(pron_scorer *, const pron_result **)
    size_t pron_readings_json(const pron_scorer *, char *, size_t)
    size_t pron_result_json(const pron_result *, char *, size_t)
    pron_error pron_extractor_size(const pron_model *, size_t *)
    pron_error pron_extractor_begin(const pron_model *, void *, size_t, pron_frame_sink, void *,
                                    pron_extractor **)
    pron_error pron_extract(pron_extractor *, const int16_t *, size_t)
    pron_error pron_extractor_finish(pron_extractor *)
    pron_error pron_normalise_gop(const pron_model *, const pron_gop_token *, size_t,
                                  pron_normalised_gop *)
    pron_error pron_passage_size(const pron_model *, const pron_request *, size_t *,
                                 pron_text_span *)
    pron_error pron_passage_begin(const pron_model *, const pron_request *, void *, size_t,
                                  pron_passage **)
    pron_error pron_passage_feed(pron_passage *, const int16_t *, size_t, size_t *,
                                 const pron_sentence **)
    pron_error pron_passage_progress(const pron_passage *, pron_progress *)
    pron_error pron_passage_finish(pron_passage *, const pron_sentence **)
    pron_error pron_passage_summarize(const pron_passage *, pron_passage_summary *)
    size_t pron_passage_summary_json(const pron_passage_summary *, char *, size_t)
