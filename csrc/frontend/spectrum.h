/* One window of samples to its static features: log-mel bands or cepstra, and log energy. */
#ifndef PRON_FRONTEND_SPECTRUM_H
#define PRON_FRONTEND_SPECTRUM_H

#include "frontend/config.h"

static inline uint32_t pron_spectrum_scratch_count(const pron_feature_config *config) {
    return 4 * config->fft_points;
}

/* `window` is readable from index -1, which repeats its first sample, to its padded length. */
void pron_spectrum_statics(const pron_feature_config *config, const int16_t *window,
                           const pron_moments *moments, int32_t *scratch, int16_t *statics_q7);
/* Gives `cosine_rows` liftered cepstra. */
void pron_spectrum_cepstra(const pron_feature_config *config, const int16_t *bands_q7,
                           int16_t *cepstra_q7);

/* The sum of squares about the mean. */
static inline uint64_t pron_centred_squares(const pron_moments *moments, uint32_t count) {
    return moments->squares - (uint64_t)((int64_t)moments->sum * moments->sum) / count;
}

#endif
