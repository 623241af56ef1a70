#include "frontend/pitch.h"

#include "base/fixed.h"
#include "base/memory.h"

#define NOMINAL_RATE 4000
#define FILTER_PERIODS 8 /* the low-pass filter's length, in decimated samples */
#define BLOCK 48         /* decimated samples made at a time, at most */
#define DRIFT_SHIFT 3
#define NOTCH_RADIANS_PER_SECOND 346 /* 55 Hz */

/* Half of a windowed sinc that cuts off at 800 Hz, in quarters of a decimated sample. */
static const int16_t LOW_PASS_Q14[] = {6619, 6453, 5976, 5242, 4335, 3353, 2391, 1534, 836,
                                       326,  0,    -168, -222, -207, -165, -125, -100};

static void design_filter(pron_pitch *self) {
    int32_t decimation = (int32_t)self->decimation, length = FILTER_PERIODS * decimation;
    int32_t padding = (int32_t)self->tap_count - length;
    memset(self->taps_q14, 0, self->tap_count * sizeof *self->taps_q14);
    for (int32_t i = 0; i < length; i++) {
        int32_t place_q8 = pron_abs(2 * i + 1 - length) * 512 / decimation;
        const int16_t *near_q14 = LOW_PASS_Q14 + (place_q8 >> 8);
        int32_t tap_q22 = near_q14[0] * 256 + (near_q14[1] - near_q14[0]) * (place_q8 & 255);
        self->taps_q14[i + padding / 2] = (int16_t)(tap_q22 / (256 * decimation));
    }
}

void pron_pitch_init(pron_pitch *self, const pron_feature_config *config, pron_arena *arena,
                     int32_t *scratch, uint32_t lag) {
    uint32_t decimation = (config->sample_rate + NOMINAL_RATE / 2) / NOMINAL_RATE;
    uint32_t tap_count = (FILTER_PERIODS * decimation + 15u) & ~15u;
    *self = (pron_pitch){
        .config = config,
        .scratch = scratch,
        .search = pron_period_search_at(config->kernels, config->sample_rate, decimation),
        .decimation = decimation,
        .tap_count = tap_count,
        .input_filled = (tap_count - decimation) / 2,
        .span_filled = PRON_PERIOD_SPAN,
        .until_frame = (int32_t)(config->window_samples + PRON_PERIOD_SPAN * decimation) / 2};
    /* With a long window, pitch frames are whole before the front end's are. */
    pron_contour_init(&self->contour, arena,
                      lag + 2 + config->window_samples / 2 / config->frame_samples);
    self->taps_q14 = PRON_TAKE(arena, int16_t, tap_count);
    self->input = PRON_TAKE(arena, int16_t, tap_count + BLOCK * decimation);
    self->span = PRON_TAKE(arena, int16_t, 2 * PRON_PERIOD_SPAN + BLOCK);
    if (!self->span)
        return;
    design_filter(self);
    memset(self->input, 0, self->input_filled * sizeof *self->input);
    memset(self->span, 0, PRON_PERIOD_SPAN * sizeof *self->span);
}

/* Takes off DC and rumble, then 50 and 60 Hz with one broad notch. */
static void remove_hum(pron_pitch *self, const int32_t *in_q14, uint32_t count, int16_t *out) {
    int32_t drift_q6 = self->drift_q6, low_q6 = self->notch_low_q6, band_q6 = self->notch_band_q6;
    int32_t turn_q10 =
        (int32_t)(NOTCH_RADIANS_PER_SECOND * 1024 * self->decimation / self->config->sample_rate);
    for (uint32_t i = 0; i < count; i++) {
        int32_t value_q6 = pron_shift32(in_q14[i], 8) - drift_q6;
        drift_q6 += pron_shift32(value_q6, DRIFT_SHIFT);
        value_q6 -= band_q6 + pron_shift32(band_q6, 1);
        low_q6 += pron_shift32(band_q6 * turn_q10 + 512, 10);
        band_q6 += pron_shift32((value_q6 - low_q6) * turn_q10 + 512, 10);
        out[i] = (int16_t)pron_max(pron_min(pron_shift32(value_q6 + 32, 6), INT16_MAX), INT16_MIN);
    }
    self->drift_q6 = drift_q6;
    self->notch_low_q6 = low_q6;
    self->notch_band_q6 = band_q6;
}

static void decimate(pron_pitch *self) {
    if (self->input_filled < self->tap_count)
        return;
    uint32_t count = (self->input_filled - self->tap_count) / self->decimation + 1;
    uint32_t used = count * self->decimation;
    self->config->kernels->dots(self->taps_q14, 0, self->input, (int32_t)self->decimation,
                                self->tap_count, count, self->scratch);
    remove_hum(self, self->scratch, count, self->span + self->span_filled);
    self->span_filled += count;
    self->input_filled -= used;
    for (uint32_t i = 0; i < self->input_filled; i++)
        self->input[i] = self->input[used + i];
    self->until_frame -= (int32_t)used;
}

void pron_pitch_feed(pron_pitch *self, const int16_t *samples, uint32_t count) {
    int32_t decimation = (int32_t)self->decimation;
    while (count > 0) {
        uint32_t space = self->tap_count + (BLOCK - 1) * self->decimation - self->input_filled;
        uint32_t taken = count < space ? count : space;
        memcpy(self->input + self->input_filled, samples, taken * sizeof *samples);
        self->input_filled += taken;
        samples += taken;
        count -= taken;
        decimate(self);
        const int16_t *newest = self->span + self->span_filled - PRON_PERIOD_SPAN;
        for (; self->until_frame <= 0; self->until_frame += (int32_t)self->config->frame_samples) {
            pron_periods periods;
            pron_periods_find(&self->search, newest + self->until_frame / decimation, self->scratch,
                              &periods);
            pron_contour_add(&self->contour, &periods);
        }
        if (self->span_filled >= 2 * PRON_PERIOD_SPAN) {
            memcpy(self->span, newest, PRON_PERIOD_SPAN * sizeof *newest);
            self->span_filled = PRON_PERIOD_SPAN;
        }
    }
}

void pron_pitch_finish(pron_pitch *self, uint32_t frame_count) {
    static const int16_t SILENCE[16];
    while (self->contour.frame_count < frame_count)
        pron_pitch_feed(self, SILENCE, sizeof SILENCE / sizeof *SILENCE);
}
