#include "frontend/frontend.h"

#include "base/fixed.h"
#include "base/memory.h"
#include "frontend/level.h"
#include "frontend/normalise.h"
#include "frontend/pitch.h"
#include "frontend/spectrum.h"

/* A held frame: these, then its static features. */
enum { HELD_LEVEL, HELD_CLIPPED, HELD_STATICS };

struct pron_frontend {
    const pron_feature_config *config;
    pron_frame_sink sink;
    void *context;
    pron_normaliser normaliser;
    pron_pitch pitch;
    int32_t *scratch;
    int16_t *window, *held;
    uint32_t window_filled, held_count, analysed, emitted;
};

pron_frontend *pron_frontend_create(const pron_feature_config *config, pron_arena *arena,
                                    pron_frame_sink sink, void *context) {
    const pron_feature_settings *settings = config->settings;
    pron_frontend *self = PRON_TAKE(arena, pron_frontend, 1);
    pron_frontend state = {.config = config, .sink = sink, .context = context};
    pron_normaliser_init(&state.normaliser, config, arena);
    int32_t scratch_count =
        pron_max((int32_t)pron_spectrum_scratch_count(config), PRON_PERIOD_SCRATCH_COUNT);
    state.scratch = PRON_TAKE(arena, int32_t, scratch_count);
    pron_pitch_init(&state.pitch, config, arena, state.scratch, PRON_DELAY_FRAMES);
    state.held_count =
        PRON_DELAY_FRAMES + 1 + settings->delta_window + settings->acceleration_window;
    state.held =
        PRON_TAKE(arena, int16_t, state.held_count * (HELD_STATICS + config->static_count));
    uint32_t sample_count = 1 + pron_padded_window(config);
    int16_t *samples = PRON_TAKE(arena, int16_t, sample_count);
    if (self) {
        memset(samples, 0, sample_count * sizeof *samples);
        state.window = samples + 1;
        *self = state;
    }
    return self;
}

static int16_t *held_frame(const pron_frontend *self, uint32_t frame) {
    return self->held + frame % self->held_count * (HELD_STATICS + self->config->static_count);
}

/* The first and last frames stand in for those beyond them. */
static uint32_t neighbour(const pron_frontend *self, uint32_t frame, int32_t offset) {
    return (uint32_t)pron_clamp((int64_t)frame + offset, 0, (int32_t)(self->analysed - 1));
}

/* Adds `weight` times the numerator of HTK's regression at a frame. */
static void add_slopes(const pron_frontend *self, uint32_t frame, int32_t weight, int32_t *sums) {
    uint32_t count = self->config->static_count;
    for (int32_t step = 1; step <= (int32_t)self->config->settings->delta_window; step++) {
        const int16_t *after = held_frame(self, neighbour(self, frame, step)) + HELD_STATICS;
        const int16_t *before = held_frame(self, neighbour(self, frame, -step)) + HELD_STATICS;
        for (uint32_t i = 0; i < count; i++)
            sums[i] += weight * step * (after[i] - before[i]);
    }
}

static int32_t regression_divisor(uint32_t window) {
    return (int32_t)(window * (window + 1) * (2 * window + 1) / 3);
}

static void divide_all(const int32_t *sums, uint32_t count, int32_t divisor, int16_t *quotients) {
    int32_t reciprocal_q24 = ((1 << 24) + divisor / 2) / divisor;
    for (uint32_t i = 0; i < count; i++)
        quotients[i] = pron_saturate16(pron_round_shift((int64_t)sums[i] * reciprocal_q24, 24));
}

static void append_differences(const pron_frontend *self, uint32_t frame, int16_t *features_q7) {
    const pron_feature_settings *settings = self->config->settings;
    uint32_t count = self->config->static_count;
    int32_t *sums = self->scratch, divisor = regression_divisor(settings->delta_window);
    memset(sums, 0, 2 * count * sizeof *sums);
    add_slopes(self, frame, 1, sums);
    divide_all(sums, count, divisor, features_q7 + count);
    if (!settings->acceleration_window)
        return;
    for (int32_t step = 1; step <= (int32_t)settings->acceleration_window; step++) {
        add_slopes(self, neighbour(self, frame, step), step, sums + count);
        add_slopes(self, neighbour(self, frame, -step), -step, sums + count);
    }
    divisor *= regression_divisor(settings->acceleration_window);
    divide_all(sums + count, count, divisor, features_q7 + 2 * count);
}

static void emit(pron_frontend *self) {
    const pron_feature_config *config = self->config;
    const int16_t *held = held_frame(self, self->emitted);
    int16_t frame[PRON_FRAME_FEATURES + PRON_MAX_FEATURES];
    int16_t *features_q7 = frame + PRON_FRAME_FEATURES;
    frame[PRON_FRAME_LEVEL_DB_Q8] = held[HELD_LEVEL];
    frame[PRON_FRAME_CLIPPED] = held[HELD_CLIPPED];
    pron_period period = {0, 0};
    if (config->track_pitch)
        period = pron_contour_decide(&self->pitch.contour, self->emitted);
    frame[PRON_FRAME_PITCH_ST_Q8] = period.pitch_st_q8;
    frame[PRON_FRAME_VOICING_Q8] = (int16_t)pron_min(period.strength_q12 >> 4, 255);
    memcpy(features_q7, held + HELD_STATICS, config->static_count * sizeof *held);
    pron_normaliser_apply(&self->normaliser, config, features_q7);
    if (config->settings->delta_window)
        append_differences(self, self->emitted, features_q7);
    self->emitted++;
    self->sink(self->context, frame);
}

static int16_t count_clipped(const int16_t *samples, uint32_t count) {
    uint32_t clipped = 0;
    for (uint32_t i = 0; i < count; i++)
        clipped += pron_abs(samples[i]) >= INT16_MAX;
    return (int16_t)clipped;
}

static void analyse(pron_frontend *self) {
    const pron_feature_config *config = self->config;
    uint32_t size = config->window_samples;
    uint32_t new_count = self->analysed ? config->frame_samples : size;
    const int16_t *new_samples = self->window + size - new_count;
    int16_t *held = held_frame(self, self->analysed++);
    pron_moments moments = config->kernels->moments(self->window, size);
    held[HELD_LEVEL] = pron_level_db_q8(pron_centred_squares(&moments, size), size);
    held[HELD_CLIPPED] = moments.peak >= INT16_MAX ? count_clipped(new_samples, new_count) : 0;
    self->window[-1] = self->window[0];
    pron_spectrum_statics(config, self->window, &moments, self->scratch, held + HELD_STATICS);
    pron_normaliser_observe(&self->normaliser, config, held[HELD_LEVEL], held + HELD_STATICS);
    if (config->track_pitch)
        pron_pitch_feed(&self->pitch, new_samples, new_count);
}

/* In pieces that do not overlap, since the core has no memmove. */
static void advance_window(pron_frontend *self) {
    uint32_t step = self->config->frame_samples;
    self->window_filled -= step;
    for (uint32_t done = 0; done < self->window_filled; done += step) {
        uint32_t count = (uint32_t)pron_min((int32_t)step, (int32_t)(self->window_filled - done));
        memcpy(self->window + done, self->window + done + step, count * sizeof *self->window);
    }
}

void pron_frontend_feed(pron_frontend *self, const int16_t *samples, size_t count) {
    while (count > 0) {
        uint32_t space = self->config->window_samples - self->window_filled;
        uint32_t taken = count < space ? (uint32_t)count : space;
        memcpy(self->window + self->window_filled, samples, taken * sizeof *samples);
        self->window_filled += taken;
        samples += taken;
        count -= taken;
        if (taken < space)
            return;
        analyse(self);
        advance_window(self);
        if (self->analysed - self->emitted > PRON_DELAY_FRAMES)
            emit(self);
    }
}

void pron_frontend_finish(pron_frontend *self) {
    const pron_feature_config *config = self->config;
    if (config->track_pitch && self->emitted < self->analysed) {
        uint32_t fed = config->window_samples - config->frame_samples;
        pron_pitch_feed(&self->pitch, self->window + fed, self->window_filled - fed);
        pron_pitch_finish(&self->pitch, self->analysed);
    }
    while (self->emitted < self->analysed)
        emit(self);
}

void pron_frontend_cepstra(const pron_feature_config *config, const int16_t *features,
                           int16_t cepstra[PRON_CEPSTRA]) {
    if (!(config->settings->flags & PRON_FEATURE_MFCC)) {
        pron_spectrum_cepstra(config, features, cepstra);
        return;
    }
    for (uint32_t i = 0; i < PRON_CEPSTRA; i++)
        cepstra[i] = i < config->static_count ? features[i] : 0;
}
