/* The work done as audio arrives: features, state scores and the search. */
#include "api/scorer.h"

void pron_scorer_take_frame(void *scorer, const int16_t *frame) {
    pron_scorer *self = scorer;
    pron_utterance *utterance = &self->utterance;
    if (!pron_listener_take_frame(&self->listener, frame))
        return;
    if (utterance->cepstra)
        pron_frontend_cepstra(&self->stages->features, frame + PRON_FRAME_FEATURES,
                              utterance->cepstra +
                                  (utterance->track.frame_count - 1) * PRON_CEPSTRA);
    uint32_t count = self->stages->features.feature_count;
    bool is_spared =
        pron_pacer_spares(&self->listener.pacer, utterance, frame + PRON_FRAME_FEATURES, count,
                          self->stages->usual_change_q7);
    const int32_t *log_scores_q8 =
        is_spared ? NULL : pron_acoustic_hear(self->acoustic, frame, count);
    if (log_scores_q8)
        pron_listener_take_step(&self->listener, log_scores_q8);
    else
        pron_listener_check_quiet(&self->listener);
}

void pron_scorer_drain(pron_scorer *self) {
    if (self->phase == PRON_PHASE_SAMPLES)
        pron_frontend_finish(self->frontend);
    for (const int32_t *log_scores_q8; (log_scores_q8 = pron_acoustic_flush(self->acoustic));)
        pron_listener_take_step(&self->listener, log_scores_q8);
    pron_listener_catch_up(&self->listener);
}

static pron_error start_feeding(pron_scorer *self, pron_phase phase, const void *input,
                                size_t count) {
    if (!self || (count && !input))
        return PRON_ERROR_ARGUMENT;
    if (self->phase != PRON_PHASE_BEGUN && self->phase != phase)
        return PRON_ERROR_CALL_ORDER;
    if (count > (phase == PRON_PHASE_SAMPLES
                     ? self->samples_left
                     : self->samples_left / self->stages->features.frame_samples))
        return PRON_ERROR_AUDIO_TOO_LONG;
    self->phase = phase;
    return PRON_OK;
}

pron_error pron_feed(pron_scorer *self, const int16_t *samples, size_t count) {
    pron_error error = start_feeding(self, PRON_PHASE_SAMPLES, samples, count);
    if (!error && count) {
        self->samples_left -= (uint32_t)count;
        pron_frontend_feed(self->frontend, samples, count);
    }
    return error;
}

pron_error pron_feed_features(pron_scorer *self, const int16_t *frames, size_t frame_count) {
    pron_error error = start_feeding(self, PRON_PHASE_FEATURES, frames, frame_count);
    if (!error)
        self->samples_left -= (uint32_t)frame_count * self->stages->features.frame_samples;
    for (size_t i = 0; !error && i < frame_count; i++)
        pron_scorer_take_frame(
            self, frames + i * (PRON_FRAME_FEATURES + self->stages->features.feature_count));
    return error;
}

pron_error pron_get_progress(const pron_scorer *self, pron_progress *progress) {
    if (!self || !progress)
        return PRON_ERROR_ARGUMENT;
    *progress = self->listener.progress;
    return PRON_OK;
}
