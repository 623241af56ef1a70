#include "align/pace.h"

#include "base/fixed.h"

/* Pauses are heard whole, so that they end a try in time. */
#define UNDER_PEAK_DB_Q8 (30 * 256)
#define ABOVE_FLOOR_DB_Q8 (10 * 256)
#define MOST_AWAITED 32

/* Returns the sum of the bands' distances from the recent spectrum. */
static int32_t follow_spectrum(pron_pacer *self, const int16_t *features_q7, uint32_t count) {
    int32_t width = (int32_t)count / PRON_PACE_BANDS, change_q7 = 0;
    for (uint32_t band = 0; band < PRON_PACE_BANDS; band++) {
        int32_t sum_q7 = 0;
        for (int32_t i = 0; i < width; i++)
            sum_q7 += *features_q7++;
        int32_t distance_q7 = sum_q7 / width - self->bands_q7[band];
        self->bands_q7[band] = (int16_t)(self->bands_q7[band] + distance_q7 / 2);
        change_q7 += pron_abs(distance_q7);
    }
    return change_q7;
}

bool pron_pacer_spares(pron_pacer *self, const pron_utterance *utterance,
                       const int16_t *features_q7, uint32_t feature_count,
                       int32_t usual_change_q7) {
    uint32_t frame = utterance->track.frame_count - 1, size = utterance->trellis.frames_per_step;
    uint32_t awaited = frame / size - utterance->trellis.step_count;
    if (!usual_change_q7 || feature_count < PRON_PACE_BANDS || awaited >= MOST_AWAITED)
        return false;
    int32_t usual_q7 = usual_change_q7 * PRON_PACE_BANDS;
    int32_t short_q7 = usual_q7 - follow_spectrum(self, features_q7, feature_count);
    int32_t level_db_q8 = utterance->track.level_db_q8[frame];
    if (frame % size == 0 && level_db_q8 >= utterance->peak_db_q8 - UNDER_PEAK_DB_Q8 &&
        level_db_q8 >= utterance->floor_db_q8 + ABOVE_FLOOR_DB_Q8) {
        self->owed_q7 =
            pron_max(self->owed_q7 + pron_clamp(short_q7, -usual_q7 / 8, usual_q7 / 2), 0);
        if (self->owed_q7 >= usual_q7) {
            self->owed_q7 -= usual_q7;
            self->spared |= 1u << awaited;
        }
    }
    return self->spared >> awaited & 1u;
}
