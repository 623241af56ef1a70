/* Laying a passage out in the arena. */
#include "api/passage.h"

#include "base/fixed.h"
#include "base/memory.h"
#include "text/sentences.h"

/* A longer sentence than a quick reader can say in the time is cut, which bounds the memory. */
#define MOST_PHONES_A_SECOND 15
#define MOST_MANDARIN_PHONES_A_SECOND 10
#define SHORTEST_SENTENCE_MS 2000

pron_error pron_lay_out_sentence(pron_passage *self, uint32_t start, uint32_t end,
                                 pron_arena *arena, pron_text_span *fault) {
    const char *text = self->tracker.search.text.bytes + start;
    uint32_t size = end - start;
    while (size && (uint8_t)text[size - 1] <= ' ')
        size--;
    return pron_scorer_lay_out(&self->scorer, &text, size, arena, false, fault);
}

static pron_sentence_place place_at(const pron_passage *self, uint32_t start, uint32_t size,
                                    uint32_t *next) {
    const pron_stages *stages = self->scorer.stages;
    uint32_t rate =
        stages->inventory.syllable_count ? MOST_MANDARIN_PHONES_A_SECOND : MOST_PHONES_A_SECOND;
    pron_sentence_ends ends = pron_first_sentence(
        &stages->lexicon, &stages->inventory, self->tracker.search.text.bytes + start, size - start,
        (self->scorer.max_ms - PRON_TRACKING_MS) * rate / 1000);
    *next = start + ends.next;
    return (pron_sentence_place){(uint16_t)start, (uint16_t)(start + ends.opening), 0};
}

/* Counts all that may be laid out for a sentence, and leaves its script's counts in the choice. */
static pron_error measure(pron_passage *self, const pron_sentence_place *place,
                          const pron_sentence_place *next, pron_arena *most,
                          pron_text_span *fault) {
    const uint32_t ends[] = {place->opening_end, next->start, next->opening_end, next->start};
    pron_error error = PRON_OK;
    for (uint32_t i = 0; i < 4 && !error; i++) {
        pron_arena counter = {NULL, 0};
        error =
            i < 3 ? pron_lay_out_part(&self->tracker.search, place->start, ends[i], &counter, fault)
                  : pron_lay_out_sentence(self, place->start, ends[i], &counter, fault);
        most->used = counter.used > most->used ? counter.used : most->used;
    }
    fault->start += error ? place->start : 0;
    return error;
}

/* Fills the places and the records unless they are NULL, and counts them and the most memory. */
static pron_error survey(pron_passage *self, uint32_t size, pron_sentence_place *places,
                         pron_arena *most, pron_text_span *fault) {
    uint32_t *count = &self->tracker.search.text.count, after;
    pron_sentence_place place = place_at(self, 0, size, &after);
    for (*count = 0; place.start < size; ++*count) {
        pron_sentence_place next = place_at(self, after, size, &after);
        pron_error error = measure(self, &place, &next, most, fault);
        if (error)
            return error;
        const pron_script *script = &self->choice.graph.script;
        next.first_word = (uint16_t)(place.first_word + script->word_count);
        if (places) {
            places[*count] = place;
            places[*count + 1] = next;
            self->records[*count] = (pron_sentence_record){.slots = (uint16_t)script->slot_count};
        }
        place = next;
    }
    return PRON_OK;
}

/* While the arena counts, `self` is scratch. Otherwise it is the start of the arena. */
static pron_error lay_out(pron_passage *self, const pron_stages *stages,
                          const pron_request *request, pron_arena *arena, pron_text_span *fault) {
    const char *text = request->texts[0];
    uint32_t size = pron_string_length(text, PRON_MAX_TEXT_BYTES),
             ms = request->max_audio_ms ? request->max_audio_ms : PRON_USUAL_SENTENCE_MS;
    pron_script whole = {0};
    pron_error error =
        pron_text_read(&stages->lexicon, &stages->inventory, text, size, &whole, fault);
    if (error)
        return error;
    PRON_TAKE(arena, pron_passage, 1);
    memset(self, 0, sizeof *self);
    ms = (uint32_t)pron_clamp((int32_t)ms, SHORTEST_SENTENCE_MS,
                              PRON_MAX_AUDIO_MS - PRON_TRACKING_MS);
    pron_scorer_set_up(&self->scorer, stages, request, ms + PRON_TRACKING_MS, &self->choice, arena);
    pron_scorer_create_hearing(&self->scorer, arena);

    pron_passage_search *search = &self->tracker.search;
    pron_arena most = {NULL, 0};
    search->listener = &self->scorer.listener;
    search->text = (pron_passage_text){&stages->lexicon, text, NULL, 0};
    if ((error = survey(self, size, NULL, &most, fault)))
        return error;
    char *copy = PRON_TAKE(arena, char, size);
    pron_sentence_place *places = PRON_TAKE(arena, pron_sentence_place, search->text.count + 1);
    self->records = PRON_TAKE(arena, pron_sentence_record, search->text.count);
    search->memory = *arena;
    search->memory_end = arena->used += most.used;
    if (!arena->base)
        return PRON_OK;
    search->text.bytes = memcpy(copy, text, size);
    search->text.places = places;
    error = survey(self, size, places, &most, fault);
    pron_tracker_begin(&self->tracker);
    return error;
}

pron_error pron_passage_size(const pron_model *model, const pron_request *request, size_t *size,
                             pron_text_span *fault) {
    const pron_stages *stages = pron_stages_of(model);
    pron_text_span span = {0, 0, 0};
    pron_arena counter = {NULL, 0};
    pron_passage scratch;
    pron_error error = stages && size ? pron_check_request(request) : PRON_ERROR_ARGUMENT;
    if (!error)
        error = request->text_count == 1 ? lay_out(&scratch, stages, request, &counter, &span)
                                         : PRON_ERROR_ARGUMENT;
    return pron_give_size(error, &counter, &span, size, fault);
}

pron_error pron_passage_begin(const pron_model *model, const pron_request *request, void *memory,
                              size_t memory_size, pron_passage **passage) {
    size_t needed = 0;
    if (!passage)
        return PRON_ERROR_ARGUMENT;
    *passage = NULL;
    pron_arena arena = {memory, 0};
    pron_text_span unused = {0, 0, 0};
    pron_error error = pron_passage_size(model, request, &needed, NULL);
    if (error || (error = pron_check_start(model, request, memory, memory_size, needed)) ||
        (error = lay_out(memory, pron_stages_of(model), request, &arena, &unused)))
        return error;
    *passage = memory;
    return PRON_OK;
}
