/* A whole scorer that stays open after it has finished: to judge it again with other parameters,
 * and to read what the scoring head sees. */
#include <stdlib.h>
#include <string.h>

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

/* Gives the emissions, the frames of a step, and the values of a frame. */
int32_t pron_probe_model_shape(const pron_model *model, int32_t *shape) {
    const pron_stages *stages = pron_stages_of(model);
    shape[0] = (int32_t)stages->acoustic.emission_count;
    shape[1] = (int32_t)stages->acoustic.frames_per_step;
    shape[2] = (int32_t)(PRON_FRAME_FEATURES + stages->features.feature_count);
    return 0;
}

/* `text` is NULL for free speech. */
static pron_error begin(kept *self, const pron_model *model, const char *text, int32_t method,
                        uint64_t samples) {
    uint64_t ms = samples * 1000 / pron_stages_of(model)->features.sample_rate;
    if (ms > PRON_MAX_AUDIO_MS)
        return PRON_ERROR_AUDIO_TOO_LONG;
    pron_request request = {.texts = text ? &text : NULL,
                            .text_count = text != NULL,
                            .method = (pron_method)method,
                            .max_audio_ms = (uint32_t)ms + (ms < PRON_MAX_AUDIO_MS)};
    size_t size;
    pron_error error = pron_arena_size(model, &request, &size, NULL);
    if (error)
        return error;
    self->arena = malloc(size);
    return pron_begin(model, &request, self->arena, size, &self->scorer);
}

/* Does what pron_scorer_take_frame does before the acoustic model, and says if that hears it. */
static bool take_frame(pron_scorer *scorer, const int16_t *frame, bool is_paced) {
    const pron_stages *stages = scorer->stages;
    return pron_listener_take_frame(&scorer->listener, frame) &&
           !pron_pacer_spares(&scorer->listener.pacer, &scorer->utterance,
                              frame + PRON_FRAME_FEATURES, stages->features.feature_count,
                              is_paced ? stages->usual_change_q7 : 0);
}

static int32_t *note_step(pron_scorer *scorer, int32_t frame, const int32_t *log_scores_q8,
                          int32_t *row) {
    uint32_t width = scorer->utterance.trellis.emission_count;
    *row = frame;
    memcpy(row + 1, log_scores_q8, width * sizeof *row);
    pron_listener_take_step(&scorer->listener, log_scores_q8);
    return row + 1 + width;
}

/* Runs the acoustic model. Each row is the number of the frame with which log scores came, or the
 * count of frames for those that came at the end, and then those. The other rows are left alone. */
int32_t pron_probe_hear(const pron_model *model, const int16_t *frames, int32_t count,
                        int32_t *rows) {
    const pron_feature_config *features = &pron_stages_of(model)->features;
    kept own = {NULL, NULL};
    pron_error error = begin(&own, model, NULL, 0, (uint64_t)count * features->frame_samples);
    const int32_t *log_scores_q8;
    for (int32_t i = 0; i < count && !error; i++) {
        const int16_t *frame = frames + (size_t)i * (PRON_FRAME_FEATURES + features->feature_count);
        if (take_frame(own.scorer, frame, true) &&
            (log_scores_q8 =
                 pron_acoustic_hear(own.scorer->acoustic, frame, features->feature_count)))
            rows = note_step(own.scorer, i, log_scores_q8, rows);
    }
    while (!error && (log_scores_q8 = pron_acoustic_flush(own.scorer->acoustic)))
        rows = note_step(own.scorer, count, log_scores_q8, rows);
    free(own.arena);
    return (int32_t)error;
}

static void replay(pron_scorer *scorer, const int16_t *frames, int32_t count, const int32_t *rows,
                   bool is_paced) {
    uint32_t width = PRON_FRAME_FEATURES + scorer->stages->features.feature_count;
    for (int32_t frame = 0; frame <= count; frame++) {
        if (frame < count)
            take_frame(scorer, frames + (size_t)frame * width, is_paced);
        for (; *rows == frame; rows += 1 + scorer->utterance.trellis.emission_count)
            pron_listener_take_step(&scorer->listener, rows + 1);
    }
}

/* `input` holds `count` samples; or with `rows`, `count` frames. The rows are as pron_probe_hear
 * gives them, and end with one of frame -1. Unless `is_paced`, there is one for every step. */
int32_t pron_probe_keep(kept *self, const pron_model *model, const char *text, int32_t method,
                        const int16_t *input, int32_t count, const int32_t *rows,
                        int32_t is_paced) {
    uint64_t samples = (uint64_t)count * (rows ? pron_stages_of(model)->features.frame_samples : 1);
    const pron_result *result;
    pron_error error = begin(self, model, text, method, samples);
    if (!error && rows)
        replay(self->scorer, input, count, rows, is_paced);
    else if (!error)
        error = pron_feed(self->scorer, input, (size_t)count);
    return (int32_t)(error ? error : pron_finish(self->scorer, &result));
}

/* Returns the overall score in tenths. */
int32_t pron_probe_rescore(kept *self, const pron_parameters *parameters) {
    pron_scorer_rescore(self->scorer, parameters);
    return self->scorer->scores.overall;
}

int32_t pron_probe_json(kept *self, char *buffer, int32_t capacity) {
    return (int32_t)pron_result_json(pron_scorer_report(self->scorer), buffer, (size_t)capacity);
}

int32_t pron_probe_segment_count(kept *self) {
    return (int32_t)self->scorer->utterance.alignment.segment_count;
}
int32_t pron_probe_phone_input_count(kept *self) {
    return (int32_t)pron_phone_input_count(self->scorer->utterance.inventory->phone_count, true);
}
int32_t pron_probe_sentence_input_count(void) {
    return PRON_SENTENCE_CUES;
}

int32_t pron_probe_head_inputs(kept *self, int16_t *phone_inputs_q10,
                               int16_t *sentence_inputs_q10) {
    const pron_utterance *utterance = &self->scorer->utterance;
    int32_t voice_db_q8 = 0;
    const pron_evidence *evidence = &self->scorer->evidence;
    uint32_t width = (uint32_t)pron_probe_phone_input_count(self);
    for (uint32_t segment = 0; segment < utterance->alignment.segment_count; segment++) {
        if (pron_starts_sentence(utterance, segment))
            voice_db_q8 = pron_voice_level_db_q8(utterance, segment,
                                                 pron_end_of_sentence(utterance, segment));
        pron_phone_inputs(evidence, voice_db_q8, segment, phone_inputs_q10 + segment * width);
    }
    pron_sentence_inputs(evidence, sentence_inputs_q10);
    return 0;
}
