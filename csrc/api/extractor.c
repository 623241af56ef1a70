/* The front end alone, for a device that sends features instead of audio. */
#include "api/model.h"

struct pron_extractor {
    pron_frontend *frontend; /* NULL once finished */
};

static pron_extractor *lay_out(const pron_stages *stages, pron_arena *arena, pron_frame_sink sink,
                               void *context) {
    pron_extractor *extractor = PRON_TAKE(arena, pron_extractor, 1);
    pron_frontend *frontend = pron_frontend_create(&stages->features, arena, sink, context);
    if (extractor)
        extractor->frontend = frontend;
    return extractor;
}

pron_error pron_extractor_size(const pron_model *model, size_t *size) {
    const pron_stages *stages = pron_stages_of(model);
    if (!stages || !size)
        return PRON_ERROR_ARGUMENT;
    pron_arena counter = {NULL, 0};
    lay_out(stages, &counter, NULL, NULL);
    *size = (size_t)counter.used;
    return PRON_OK;
}

pron_error pron_extractor_begin(const pron_model *model, void *memory, size_t memory_size,
                                pron_frame_sink sink, void *context, pron_extractor **extractor) {
    size_t needed;
    if (!memory || !sink || !extractor || pron_extractor_size(model, &needed))
        return PRON_ERROR_ARGUMENT;
    if ((uintptr_t)memory & 7u)
        return PRON_ERROR_ALIGNMENT;
    if (memory_size < needed)
        return PRON_ERROR_ARENA_TOO_SMALL;
    pron_arena arena = {memory, 0};
    *extractor = lay_out(pron_stages_of(model), &arena, sink, context);
    return PRON_OK;
}

pron_error pron_extract(pron_extractor *extractor, const int16_t *samples, size_t count) {
    if (!extractor || (count && !samples))
        return PRON_ERROR_ARGUMENT;
    if (!extractor->frontend)
        return PRON_ERROR_CALL_ORDER;
    if (count)
        pron_frontend_feed(extractor->frontend, samples, count);
    return PRON_OK;
}

pron_error pron_extractor_finish(pron_extractor *extractor) {
    if (!extractor)
        return PRON_ERROR_ARGUMENT;
    if (!extractor->frontend)
        return PRON_ERROR_CALL_ORDER;
    pron_frontend_finish(extractor->frontend);
    extractor->frontend = NULL;
    return PRON_OK;
}
