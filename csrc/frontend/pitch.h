/* The pitch tracker: 60 to 600 Hz, one value for each frame of the front end. */
#ifndef PRON_FRONTEND_PITCH_H
#define PRON_FRONTEND_PITCH_H

#include "frontend/config.h"
#include "frontend/contour.h"

typedef struct pron_pitch {
    const pron_feature_config *config;
    pron_period_search search;
    pron_contour contour;
    uint32_t decimation, tap_count, input_filled, span_filled;
    int32_t until_frame; /* input samples until the next frame's span is whole */
    int32_t drift_q6, notch_low_q6, notch_band_q6;
    int32_t *scratch;
    int16_t *taps_q14, *input, *span;
} pron_pitch;

/* `scratch` is only used during a call. A frame must be decided by the time the windows of `lag`
 * more frames have been fed. */
void pron_pitch_init(pron_pitch *self, const pron_feature_config *config, pron_arena *arena,
                     int32_t *scratch, uint32_t lag);
void pron_pitch_feed(pron_pitch *self, const int16_t *samples, uint32_t count);
/* Feeds silence until `frame_count` frames can be decided. */
void pron_pitch_finish(pron_pitch *self, uint32_t frame_count);

#endif
