/* A whole scorer that stays open after it has finished: to mark it again with other parameters,
 * and to read what the scoring head sees. */
#include <stdlib.h>

#include "evidence/head_inputs.h"
#include "kept.h"

int32_t pron_probe_model_size(void) {
    return sizeof(pron_model);
}
int32_t pron_probe_kept_size(void) {
    return sizeof(kept);
}

int32_t pron_probe_model_open(pron_model *model, const void *pack, int32_t size) {
    return (int32_t)pron_model_open(model, pack, (size_t)size, 0);
}

int32_t pron_probe_error_message(int32_t error, char *message, int32_t capacity) {
    pron_strings text = {message, (uint32_t)capacity, 0, 0};
    pron_strings_add_name(&text, pron_error_message((pron_error)error));
    return (int32_t)text.used;
}

int32_t pron_probe_release(kept *self) {
    free(self->arena);
    self->arena = NULL;
    return 0;
}

/* Puts another acoustic model's scores in the place of the pack's. */
static void replace_scores(pron_scorer *scorer, const int32_t *log_scores_q8) {
    pron_trellis *trellis = &scorer->evidence.trellis;
    pron_search *search = &scorer->choices->search;
    pron_scorer_drain(scorer);
    uint32_t steps = trellis->step_count;
    trellis->step_count = 0;
    for (uint32_t step = 0; step < steps; step++)
        pron_trellis_append(trellis, log_scores_q8 + step * trellis->emission_count,
                            scorer->evidence.hmms->acoustic_scale_q8);
    pron_search_run(search, trellis, 0, search->end_slot, 0, steps, false, &scorer->links, NULL);
}

/* `input` holds `count` samples, or `count` frames of features. `log_scores_q8` may be NULL, and
 * goes with frames only. */
int32_t pron_probe_keep(kept *self, const pron_model *model, const char *text, int32_t method,
                        const int16_t *input, int32_t count, int32_t is_frames,
                        const int32_t *log_scores_q8) {
    const pron_feature_config *features = &pron_stages_of(model)->features;
    uint64_t ms =
        (uint64_t)count * (is_frames ? features->frame_samples : 1) * 1000 / features->sample_rate +
        1;
    pron_request request = {.texts = &text,
                            .text_count = 1,
                            .method = (pron_method)method,
                            .max_audio_ms =
                                ms < PRON_MAX_AUDIO_MS ? (uint32_t)ms : PRON_MAX_AUDIO_MS};
    const pron_result *result;
    size_t size;
    pron_error error = pron_arena_size(model, &request, &size, NULL);
    if (error)
        return (int32_t)error;
    self->arena = malloc(size);
    error = pron_begin(model, &request, self->arena, size, &self->scorer);
    if (!error)
        error = is_frames ? pron_feed_features(self->scorer, input, (size_t)count)
                          : pron_feed(self->scorer, input, (size_t)count);
    if (!error && log_scores_q8)
        replace_scores(self->scorer, log_scores_q8);
    return (int32_t)(error ? error : pron_finish(self->scorer, &result));
}

/* Returns the overall score in tenths. */
int32_t pron_probe_mark(kept *self, const pron_parameters *parameters) {
    pron_scorer_mark(self->scorer, parameters);
    return self->scorer->marks.overall;
}

int32_t pron_probe_json(kept *self, char *buffer, int32_t capacity) {
    return (int32_t)pron_result_json(pron_scorer_report(self->scorer), buffer, (size_t)capacity);
}

int32_t pron_probe_segment_count(kept *self) {
    return (int32_t)self->scorer->evidence.alignment.segment_count;
}
int32_t pron_probe_phone_input_count(kept *self) {
    return (int32_t)pron_phone_input_count(self->scorer->evidence.inventory->phone_count,
                                           self->scorer->findings.rivals != NULL);
}
int32_t pron_probe_sentence_input_count(void) {
    return PRON_SENTENCE_CUES;
}

int32_t pron_probe_head_inputs(kept *self, int16_t *phone_inputs_q10,
                               int16_t *sentence_inputs_q10) {
    const pron_utterance *evidence = &self->scorer->evidence;
    int32_t voice_db_q8 = pron_voice_level_db_q8(evidence);
    const pron_findings *findings = &self->scorer->findings;
    uint32_t width = (uint32_t)pron_probe_phone_input_count(self);
    for (uint32_t segment = 0; segment < evidence->alignment.segment_count; segment++)
        pron_phone_inputs(findings, voice_db_q8, segment, phone_inputs_q10 + segment * width);
    pron_sentence_inputs(findings, sentence_inputs_q10);
    return 0;
}
