/* Checking a request and beginning a scorer. */
#include "api/scorer.h"

#include "result/readings.h"
#include "result/session.h"

pron_error pron_check_request(const pron_request *request) {
    if (!request || (request->text_count && !request->texts) ||
        request->text_count > PRON_MAX_CHOICES || (uint32_t)request->method > PRON_METHOD_RANK ||
        (uint32_t)request->strictness > PRON_STRICTNESS_STRICT ||
        request->wait_ms > PRON_MAX_WAIT_MS || request->pause_ms > PRON_MAX_AUDIO_MS ||
        (request->want & ~(PRON_WANT_MEASURES | PRON_WANT_PITCH)))
        return PRON_ERROR_ARGUMENT;
    if (request->max_audio_ms > PRON_MAX_AUDIO_MS)
        return PRON_ERROR_AUDIO_TOO_LONG;
#ifdef PRON_NO_MEASURES
    if (request->want & PRON_WANT_MEASURES)
        return PRON_ERROR_COMPILED_OUT;
#endif
    uint32_t total = 0;
    for (uint32_t i = 0; i < request->text_count; i++) {
        if (!request->texts[i])
            return PRON_ERROR_ARGUMENT;
        total += pron_string_length(request->texts[i], PRON_MAX_TEXT_BYTES + 1);
        if (total > PRON_MAX_TEXT_BYTES)
            return PRON_ERROR_TEXT_TOO_LONG;
    }
    return PRON_OK;
}

pron_error pron_give_size(pron_error error, const pron_arena *counter, const pron_text_span *span,
                          size_t *size, pron_text_span *fault) {
    if (!error && counter->used != (size_t)counter->used)
        error = PRON_ERROR_AUDIO_TOO_LONG;
    if (fault)
        *fault = error ? *span : (pron_text_span){0, 0, 0};
    if (!error)
        *size = (size_t)counter->used;
    return error;
}

pron_error pron_check_start(const pron_model *model, const pron_request *request,
                            const void *memory, size_t memory_size, size_t needed) {
    if (!memory)
        return PRON_ERROR_ARGUMENT;
    if ((uintptr_t)memory & 7u)
        return PRON_ERROR_ALIGNMENT;
    if (memory_size < needed)
        return PRON_ERROR_ARENA_TOO_SMALL;
    if (request->session &&
        !pron_session_is_valid(request->session, &pron_stages_of(model)->inventory))
        return PRON_ERROR_SESSION_INVALID;
    return PRON_OK;
}

/* While the arena counts, `self` is scratch. Otherwise it is the start of the arena. */
static pron_error lay_out(pron_scorer *self, const pron_stages *stages, const pron_request *request,
                          pron_arena *arena, pron_text_span *fault) {
    PRON_TAKE(arena, pron_scorer, 1);
    pron_choice *choices =
        PRON_TAKE(arena, pron_choice, request->text_count ? request->text_count : 1);
    pron_scorer_set_up(self, stages, request,
                       request->max_audio_ms ? request->max_audio_ms : PRON_MAX_AUDIO_MS, choices,
                       arena);
    return pron_scorer_lay_out(self, request->texts, PRON_MAX_TEXT_BYTES, arena, true, fault);
}

pron_error pron_arena_size(const pron_model *model, const pron_request *request, size_t *size,
                           pron_text_span *fault) {
    const pron_stages *stages = pron_stages_of(model);
    pron_text_span span = {0, 0, 0};
    pron_arena counter = {NULL, 0};
    pron_scorer scratch;
    pron_error error = stages && size ? pron_check_request(request) : PRON_ERROR_ARGUMENT;
    if (!error)
        error = lay_out(&scratch, stages, request, &counter, &span);
    return pron_give_size(error, &counter, &span, size, fault);
}

pron_error pron_begin(const pron_model *model, const pron_request *request, void *memory,
                      size_t memory_size, pron_scorer **scorer) {
    size_t needed = 0;
    if (!scorer)
        return PRON_ERROR_ARGUMENT;
    *scorer = NULL;
    pron_arena arena = {memory, 0};
    pron_text_span unused;
    pron_error error = pron_arena_size(model, request, &needed, NULL);
    if (error || (error = pron_check_start(model, request, memory, memory_size, needed)) ||
        (error = lay_out(memory, pron_stages_of(model), request, &arena, &unused)))
        return error;
    *scorer = memory;
    return PRON_OK;
}

size_t pron_readings_json(const pron_scorer *scorer, char *buffer, size_t capacity) {
    if (!scorer || !scorer->text_count)
        return pron_write_readings(NULL, NULL, buffer, capacity);
    return pron_write_readings(&scorer->choices->graph.script, &scorer->stages->inventory, buffer,
                               capacity);
}
