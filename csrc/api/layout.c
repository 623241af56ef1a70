/* Laying a scorer out in the arena. */
#include "api/scorer.h"

#include "align/choice.h"
#include "base/fixed.h"
#include "base/memory.h"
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

/* `search_start` is set to where its search lies. */
static pron_error lay_out_choice(pron_scorer *self, pron_choice *choice, const char *text,
                                 uint32_t size, pron_arena *arena, pron_arena *search_start,
                                 pron_text_span *fault) {
    pron_script *script = &choice->graph.script;
    if (!text) {
        memset(choice, 0, sizeof *choice);
        pron_free_script_bounds(script, &self->stages->inventory, self->max_ms);
        *search_start = pron_choice_create(choice, &self->utterance,
                                           FREE_TEXT_BYTES_A_PHONE * script->phone_count, arena);
        return PRON_OK;
    }
    pron_error error = pron_choice_read(choice, &self->utterance, &self->stages->lexicon, text,
                                        pron_string_length(text, size), arena, search_start, fault);
    /* Of several choices only the costs are kept; the winner is searched again at the end. */
    if (!error && arena->base)
        pron_search_begin(&choice->search, 0, script->slot_count, false,
                          self->text_count == 1 ? &self->links : NULL);
    return error;
}

static uint32_t most_steps(const pron_scorer *self) {
    uint32_t frames_per_step = self->stages->acoustic.frames_per_step;
    return (self->max_frames + frames_per_step - 1) / frames_per_step;
}

static void lay_out_utterance(pron_scorer *self, pron_arena *arena) {
    const pron_stages *stages = self->stages;
    pron_utterance *utterance = &self->utterance;
    uint32_t steps = most_steps(self);
    utterance->inventory = &stages->inventory;
    utterance->hmms = &stages->hmms;
    utterance->peak_db_q8 = INT16_MIN;
    utterance->frame_us = (uint32_t)((uint64_t)stages->features.frame_samples * 1000000 /
                                     stages->features.sample_rate);
    pron_costs_init(&utterance->costs, stages->parameters, &stages->hmms);
    utterance->trellis.emission_count = stages->hmms.emission_count;
    utterance->trellis.frames_per_step = stages->acoustic.frames_per_step;
    utterance->trellis.is_coarse = stages->has_coarse_costs;
    utterance->trellis.costs = pron_arena_take(
        arena, pron_trellis_byte_rows(&utterance->trellis, steps), stages->hmms.emission_count);
    utterance->trellis.best_q8 = PRON_TAKE(arena, int32_t, steps);
    utterance->trellis.owners = PRON_TAKE(arena, uint8_t, steps);
    utterance->track.level_db_q8 = PRON_TAKE(arena, int16_t, self->max_frames);
    utterance->track.pitch_st_q8 = PRON_TAKE(arena, int16_t, self->max_frames);
    utterance->track.voicing_q8 = PRON_TAKE(arena, uint8_t, self->max_frames);
    if (self->want & PRON_WANT_MEASURES)
        utterance->cepstra = PRON_TAKE(arena, int16_t, self->max_frames * PRON_CEPSTRA);
}

static void lay_out_gathering(pron_scorer *self, const bounds *most, pron_arena *arena) {
    const pron_stages *stages = self->stages;
    self->spare_path = PRON_TAKE(arena, pron_visit, most->script.slot_count);
    pron_boundary_work_create(&self->boundaries, arena,
                              most->script.longest_reading * stages->hmms.longest_model,
                              most->steps);
    pron_syllable_ranker_create(&self->ranker, arena, &stages->inventory, &stages->hmms,
                                most->steps);
}

static void lay_out_judging(pron_scorer *self, const bounds *most, pron_arena *arena) {
    pron_head_scores_create(&self->head, &self->stages->head, arena, &most->script);
    pron_arena running = *arena;
    pron_head_scratch_create(&self->head, &self->stages->head, &running, &most->script);
    pron_verdicts_create(&self->verdicts, arena, &most->script);
    pron_scores_create(&self->scores, arena, &most->script);
    pron_report_create(&self->report, arena, &self->stages->inventory, &most->script,
                       most->text_size, pron_most_insertions(most->ms));
    if (self->want & PRON_WANT_PITCH)
        self->report.pitch_hz = PRON_TAKE(arena, uint16_t, self->max_frames);
    cover(arena, &running);
}

static void lay_out_evidence(pron_scorer *self, const bounds *most, pron_arena *arena) {
    pron_utterance *utterance = &self->utterance;
    utterance->path = PRON_TAKE(arena, pron_visit, most->script.slot_count);
    utterance->alignment.segments = PRON_TAKE(arena, pron_segment, most->script.phone_count);
    utterance->alignment.emissions = PRON_TAKE(arena, uint16_t, most->steps);
    pron_outline_create(&self->outline, arena, &most->script, most->ms);
    /* The evidence take the recogniser's memory, unless the measures will run it again. */
    pron_arena recognising = *arena;
    pron_recogniser_create(&self->recogniser, &recognising, utterance, &self->ranker, most->steps);
    if (self->want & PRON_WANT_MEASURES)
        cover(arena, &recognising);
    pron_evidence_create(&self->evidence, arena, &self->stages->rivals, &most->script);
    cover(arena, &recognising);
}

void pron_scorer_set_up(pron_scorer *self, const pron_stages *stages, const pron_request *request,
                        uint32_t max_ms, pron_choice *choices, pron_arena *arena) {
    memset(self, 0, sizeof *self);
    self->stages = stages;
    self->session = request->session;
    self->method = request->method;
    self->strictness = request->strictness;
    self->want = request->want;
    self->text_count = request->text_count;
    self->max_ms = max_ms;
    self->samples_left = (uint32_t)(((uint64_t)max_ms * stages->features.sample_rate + 999) / 1000);
    self->max_frames = self->samples_left / stages->features.frame_samples;
    lay_out_utterance(self, arena);
    self->samples_left +=
        (uint32_t)((uint64_t)request->wait_ms * stages->features.sample_rate / 1000);
    self->choices = choices;
    pron_listener_begin(
        &self->listener,
        &(pron_listening){.utterance = &self->utterance,
                          .choices = choices,
                          .links = &self->links,
                          .text_count = self->text_count,
                          .max_frames = self->max_frames,
                          .wait_ms = request->wait_ms,
                          .pause_ms = request->pause_ms,
                          .usual_peak_db_q8 =
                              request->session ? pron_session_peak_db_q8(request->session) : 0,
                          .is_network = stages->acoustic.is_network});
}

void pron_scorer_create_hearing(pron_scorer *self, pron_arena *arena) {
    self->frontend =
        pron_frontend_create(&self->stages->features, arena, pron_scorer_take_frame, self);
    self->acoustic = pron_acoustic_create(&self->stages->acoustic, arena);
}

pron_error pron_scorer_lay_out(pron_scorer *self, const char *const *texts, uint32_t most_bytes,
                               pron_arena *arena, bool with_hearing, pron_text_span *fault) {
    bounds most = {.ms = self->max_ms, .steps = most_steps(self)};
    pron_arena judging = *arena;
    for (uint32_t i = 0; i < self->text_count || !i; i++) {
        pron_choice scratch, *choice = self->choices ? &self->choices[i] : &scratch;
        fault->text_index = i;
        pron_error error = lay_out_choice(self, choice, self->text_count ? texts[i] : NULL,
                                          most_bytes, arena, &judging, fault);
        if (error)
            return error;
        include_choice(&most, choice, &self->stages->inventory);
    }
    pron_links_create(&self->links, arena, &most.script);

    /* Judging takes the memory of the search and the gathering, which are over by then. Nothing
     * after the search is touched until the listening is over. */
    pron_arena listening = *arena;
    lay_out_gathering(self, &most, arena);
    lay_out_judging(self, &most, &judging);
    cover(arena, &judging);
    lay_out_evidence(self, &most, arena);
    if (with_hearing)
        pron_scorer_create_hearing(self, &listening);
    cover(arena, &listening);
#ifndef PRON_NO_MEASURES
    if (self->want & PRON_WANT_MEASURES)
        self->measures = pron_measures_create(arena, most.script.phone_count, most.steps);
#endif
    return PRON_OK;
}
