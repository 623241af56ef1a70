/* Checking a request and laying a scorer out in the arena. */
#include "api/scorer.h"

#include "base/fixed.h"
#include "base/memory.h"
#include "result/readings.h"
#include "result/session.h"

#define FREE_TEXT_BYTES_A_PHONE 8

/* The largest of each thing over all the choices. */
typedef struct bounds {
    pron_script script; /* as spoken: with one reading of each slot */
    uint32_t text_size, ms, steps;
} bounds;

static void widen(uint32_t *bound, uint32_t count) {
    if (count > *bound)
        *bound = count;
}

/* For memory that two stages take turns in. */
static void cover(pron_arena *arena, const pron_arena *other) {
    if (other->used > arena->used)
        arena->used = other->used;
}

static void include_choice(bounds *most, const pron_choice *choice,
                           const pron_inventory *inventory) {
    const pron_script *script = &choice->graph.script;
    widen(&most->text_size, choice->text.capacity);
    widen(&most->script.word_count, script->word_count);
    widen(&most->script.phrase_count, inventory->syllable_count ? 0 : script->phrase_count);
    widen(&most->script.slot_count, script->slot_count);
    widen(&most->script.syllable_count, script->most_spoken_syllables);
    widen(&most->script.phone_count, script->most_spoken_phones);
    widen(&most->script.longest_reading, script->longest_reading);
}

static pron_error check_request(const pron_request *request) {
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

/* `text` is NULL for free speech. `search_start` is set to where its search lies. */
static pron_error lay_out_choice(pron_scorer *self, pron_choice *choice, const char *text,
                                 uint32_t max_ms, pron_arena *arena, pron_arena *search_start,
                                 pron_text_span *fault) {
    const pron_stages *stages = self->stages;
    pron_script *script = &choice->graph.script;
    uint32_t size = text ? pron_string_length(text, PRON_MAX_TEXT_BYTES) : 0;
    memset(choice, 0, sizeof *choice);
    if (text) {
        pron_error error =
            pron_text_read(&stages->lexicon, &stages->inventory, text, size, script, fault);
        if (error)
            return error;
    } else {
        pron_free_script_bounds(script, &stages->inventory, max_ms);
    }
    choice->text.capacity = 1 + (text ? size : FREE_TEXT_BYTES_A_PHONE * script->phone_count);
    choice->text.bytes = PRON_TAKE(arena, char, choice->text.capacity);
    pron_graph_create(&choice->graph, &stages->hmms, arena);
    *search_start = *arena;
    pron_search_create(&choice->search, &choice->graph, &stages->hmms, &self->evidence.costs,
                       arena);
    if (!text || !arena->base)
        return PRON_OK;

    memcpy(choice->text.bytes, text, size + 1);
    pron_error error =
        pron_text_read(&stages->lexicon, &stages->inventory, text, size, script, fault);
    if (error)
        return error;
    pron_graph_build(&choice->graph, &stages->hmms);
    /* Of several choices only the costs are kept; the winner is searched again at the end. */
    pron_search_begin(&choice->search, 0, script->slot_count, false,
                      self->text_count == 1 ? &self->links : NULL);
    return PRON_OK;
}

static void lay_out_evidence(pron_scorer *self, const bounds *most, pron_arena *arena) {
    const pron_stages *stages = self->stages;
    pron_utterance *evidence = &self->evidence;
    evidence->inventory = &stages->inventory;
    evidence->hmms = &stages->hmms;
    evidence->peak_db_q8 = INT16_MIN;
    evidence->frame_us = (uint32_t)((uint64_t)stages->features.frame_samples * 1000000 /
                                    stages->features.sample_rate);
    pron_costs_init(&evidence->costs, stages->parameters, &stages->hmms);
    evidence->trellis.emission_count = stages->hmms.emission_count;
    evidence->trellis.frames_per_step = stages->acoustic.frames_per_step;
    evidence->trellis.is_coarse = stages->has_coarse_costs;
    evidence->trellis.costs =
        pron_arena_take(arena, pron_trellis_byte_rows(&evidence->trellis, most->steps),
                        stages->hmms.emission_count);
    evidence->trellis.best_q8 = PRON_TAKE(arena, int32_t, most->steps);
    evidence->trellis.owners = PRON_TAKE(arena, uint8_t, most->steps);
    evidence->track.level_db_q8 = PRON_TAKE(arena, int16_t, self->max_frames);
    evidence->track.pitch_st_q8 = PRON_TAKE(arena, int16_t, self->max_frames);
    evidence->track.voicing_q8 = PRON_TAKE(arena, uint8_t, self->max_frames);
    if (self->want & PRON_WANT_MEASURES)
        evidence->cepstra = PRON_TAKE(arena, int16_t, self->max_frames * PRON_CEPSTRA);
}

static void lay_out_gathering(pron_scorer *self, const bounds *most, pron_arena *arena) {
    const pron_stages *stages = self->stages;
    self->spare_path = PRON_TAKE(arena, pron_visit, most->script.slot_count);
    pron_boundary_work_create(&self->boundaries, arena,
                              most->script.longest_reading * stages->hmms.longest_model,
                              most->steps);
    pron_syllable_ranker_create(&self->ranker, arena, &stages->inventory, &stages->hmms,
                                most->steps);
    pron_recogniser_create(&self->recogniser, arena, &self->evidence, &self->ranker, most->steps);
}

static void lay_out_marking(pron_scorer *self, const bounds *most, pron_arena *arena) {
    pron_head_scores_create(&self->head, &self->stages->head, arena, &most->script);
    pron_arena running = *arena;
    pron_head_scratch_create(&self->head, &self->stages->head, &running, &most->script);
    pron_verdicts_create(&self->verdicts, arena, &most->script);
    pron_marks_create(&self->marks, arena, &most->script);
    pron_report_create(&self->report, arena, &self->stages->inventory, &most->script,
                       most->text_size, pron_most_insertions(most->ms));
    if (self->want & PRON_WANT_PITCH)
        self->report.pitch_hz = PRON_TAKE(arena, uint16_t, self->max_frames);
    cover(arena, &running);
}

static void lay_out_findings(pron_scorer *self, const bounds *most, pron_arena *arena) {
    pron_utterance *evidence = &self->evidence;
    evidence->path = PRON_TAKE(arena, pron_visit, most->script.slot_count);
    evidence->alignment.segments = PRON_TAKE(arena, pron_segment, most->script.phone_count);
    evidence->alignment.emissions = PRON_TAKE(arena, uint16_t, most->steps);
    pron_outline_create(&self->outline, arena, &most->script, most->ms);
    pron_findings_create(&self->findings, arena, &self->stages->rivals, &most->script);
}

/* While the arena counts, `self` is scratch. Otherwise it is the start of the arena. */
static pron_error lay_out(pron_scorer *self, const pron_stages *stages, const pron_request *request,
                          pron_arena *arena, pron_text_span *fault) {
    bounds most = {.ms = request->max_audio_ms ? request->max_audio_ms : PRON_MAX_AUDIO_MS};
    uint32_t choice_count = request->text_count ? request->text_count : 1;
    PRON_TAKE(arena, pron_scorer, 1);
    memset(self, 0, sizeof *self);
    self->stages = stages;
    self->session = request->session;
    self->method = request->method;
    self->strictness = request->strictness;
    self->want = request->want;
    self->text_count = request->text_count;
    self->samples_left =
        (uint32_t)(((uint64_t)most.ms * stages->features.sample_rate + 999) / 1000);
    self->max_frames = self->samples_left / stages->features.frame_samples;
    most.steps = (self->max_frames + stages->acoustic.frames_per_step - 1) /
                 stages->acoustic.frames_per_step;
    lay_out_evidence(self, &most, arena);
    self->samples_left +=
        (uint32_t)((uint64_t)request->wait_ms * stages->features.sample_rate / 1000);
    self->choices = PRON_TAKE(arena, pron_choice, choice_count);
    pron_listener_begin(&self->listener,
                        &(pron_listening){.utterance = &self->evidence,
                                          .choices = self->choices,
                                          .links = &self->links,
                                          .text_count = self->text_count,
                                          .max_frames = self->max_frames,
                                          .wait_ms = request->wait_ms,
                                          .pause_ms = request->pause_ms,
                                          .is_network = stages->acoustic.is_network});
    pron_arena marking = *arena;
    for (uint32_t i = 0; i < choice_count; i++) {
        pron_choice scratch, *choice = self->choices ? &self->choices[i] : &scratch;
        fault->text_index = i;
        pron_error error =
            lay_out_choice(self, choice, request->text_count ? request->texts[i] : NULL, most.ms,
                           arena, &marking, fault);
        if (error)
            return error;
        include_choice(&most, choice, &stages->inventory);
    }
    pron_links_create(&self->links, arena, &most.script);

    /* Marking takes the memory of the search and the gathering, which are over by then. Nothing
     * after the search is touched until the listening is over. */
    pron_arena listening = *arena;
    lay_out_gathering(self, &most, arena);
    lay_out_marking(self, &most, &marking);
    cover(arena, &marking);
    lay_out_findings(self, &most, arena);
    self->frontend =
        pron_frontend_create(&stages->features, &listening, pron_scorer_take_frame, self);
    self->acoustic = pron_acoustic_create(&stages->acoustic, &listening);
    cover(arena, &listening);
#ifndef PRON_NO_MEASURES
    if (self->want & PRON_WANT_MEASURES)
        self->measures = pron_measures_create(arena, most.script.phone_count, most.steps);
#endif
    return PRON_OK;
}

pron_error pron_arena_size(const pron_model *model, const pron_request *request, size_t *size,
                           pron_text_span *fault) {
    const pron_stages *stages = pron_stages_of(model);
    pron_text_span span = {0, 0, 0};
    pron_arena counter = {NULL, 0};
    pron_scorer scratch;
    pron_error error = stages && size ? check_request(request) : PRON_ERROR_ARGUMENT;
    if (!error)
        error = lay_out(&scratch, stages, request, &counter, &span);
    if (!error && counter.used != (size_t)counter.used)
        error = PRON_ERROR_AUDIO_TOO_LONG;
    if (fault)
        *fault = error ? span : (pron_text_span){0, 0, 0};
    if (!error)
        *size = (size_t)counter.used;
    return error;
}

pron_error pron_begin(const pron_model *model, const pron_request *request, void *memory,
                      size_t memory_size, pron_scorer **scorer) {
    size_t needed = 0;
    if (!scorer)
        return PRON_ERROR_ARGUMENT;
    *scorer = NULL;
    pron_error error =
        memory ? pron_arena_size(model, request, &needed, NULL) : PRON_ERROR_ARGUMENT;
    if (error)
        return error;
    const pron_stages *stages = pron_stages_of(model);
    if ((uintptr_t)memory & 7u)
        return PRON_ERROR_ALIGNMENT;
    if (memory_size < needed)
        return PRON_ERROR_ARENA_TOO_SMALL;
    if (request->session && !pron_session_is_valid(request->session, &stages->inventory))
        return PRON_ERROR_SESSION_INVALID;
    pron_arena arena = {memory, 0};
    pron_text_span unused;
    error = lay_out(memory, stages, request, &arena, &unused);
    if (!error)
        *scorer = memory;
    return error;
}

size_t pron_readings_json(const pron_scorer *scorer, char *buffer, size_t capacity) {
    if (!scorer || !scorer->text_count)
        return pron_write_readings(NULL, NULL, buffer, capacity);
    return pron_write_readings(&scorer->choices->graph.script, &scorer->stages->inventory, buffer,
                               capacity);
}
