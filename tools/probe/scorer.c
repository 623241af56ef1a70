/* A whole scorer that stays open after it has finished: to mark it again with other parameters,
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

/* Runs the acoustic model. Each step's row is its log scores, after the number of the frame with
 * which they came: the count of frames for those that came at the end. */
int32_t pron_probe_hear(const pron_model *model, const int16_t *frames, int32_t count,
                        int32_t *steps) {
    const pron_stages *stages = pron_stages_of(model);
    uint32_t features = stages->features.feature_count, width = stages->acoustic.emission_count;
    pron_arena arena = {NULL, 0};
    pron_acoustic_create(&stages->acoustic, &arena);
    arena = (pron_arena){malloc((size_t)arena.used), 0};
    pron_acoustic *acoustic = pron_acoustic_create(&stages->acoustic, &arena);
    const int32_t *log_scores_q8 = NULL;
    for (int32_t frame = 0; frame <= count; frame += frame < count || !log_scores_q8) {
        log_scores_q8 = frame < count ? pron_acoustic_hear(acoustic, frames, features)
                                      : pron_acoustic_flush(acoustic);
        frames += frame < count ? PRON_FRAME_FEATURES + features : 0;
        if (log_scores_q8) {
            *steps++ = frame;
            memcpy(steps, log_scores_q8, width * sizeof *steps);
            steps += width;
        }
    }
    free(arena.base);
    return 0;
}

/* Feeds frames as pron_feed_features does, with their steps given. */
static void replay(pron_scorer *scorer, const int16_t *frames, int32_t count,
                   const int32_t *steps) {
    const pron_trellis *trellis = &scorer->evidence.trellis;
    uint32_t left = ((uint32_t)count + trellis->frames_per_step - 1) / trellis->frames_per_step,
             width = PRON_FRAME_FEATURES + scorer->stages->features.feature_count;
    for (int32_t frame = 0; frame <= count; frame++) {
        if (frame < count)
            pron_listener_take_frame(&scorer->listener, frames + (size_t)frame * width);
        for (; left && *steps == frame; left--, steps += 1 + trellis->emission_count)
            pron_listener_take_step(&scorer->listener, steps + 1);
    }
}

/* `input` holds `count` samples; or with `steps`, as pron_probe_hear gives them, `count` frames. */
int32_t pron_probe_keep(kept *self, const pron_model *model, const char *text, int32_t method,
                        const int16_t *input, int32_t count, const int32_t *steps) {
    const pron_feature_config *features = &pron_stages_of(model)->features;
    uint64_t ms =
        (uint64_t)count * (steps ? features->frame_samples : 1) * 1000 / features->sample_rate + 1;
    pron_request request = {.texts = &text,
                            .text_count = 1,
                            .method = (pron_method)method,
                            .max_audio_ms =
                                ms < PRON_MAX_AUDIO_MS ? (uint32_t)ms : PRON_MAX_AUDIO_MS};
    const pron_result *result;
    size_t size;
    pron_error error = pron_arena_size(model, &request, &size, NULL);
    if (error || (steps && ms - 1 > PRON_MAX_AUDIO_MS))
        return (int32_t)(error ? error : PRON_ERROR_AUDIO_TOO_LONG);
    self->arena = malloc(size);
    error = pron_begin(model, &request, self->arena, size, &self->scorer);
    if (!error && steps)
        replay(self->scorer, input, count, steps);
    else if (!error)
        error = pron_feed(self->scorer, input, (size_t)count);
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
