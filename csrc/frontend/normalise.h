/* Streaming stand-ins for HTK's _Z and ENORMALISE, which need the whole recording. */
#ifndef PRON_FRONTEND_NORMALISE_H
#define PRON_FRONTEND_NORMALISE_H

#include "base/arena.h"
#include "frontend/config.h"

typedef struct pron_normaliser {
    int32_t *mean_q15;
    int32_t mean_frames, peak_energy_q7;
    int32_t quietest_db_q8, loudest_db_q8;
    uint32_t pause_samples; /* since the last speech */
} pron_normaliser;

void pron_normaliser_init(pron_normaliser *self, const pron_feature_config *config,
                          pron_arena *arena);
/* Learns from a new frame, and floors and scales its energy. Differences are taken after this. */
void pron_normaliser_observe(pron_normaliser *self, const pron_feature_config *config,
                             int32_t level_db_q8, int16_t *statics_q7);
/* Takes off the mean and the peak so far. */
void pron_normaliser_apply(const pron_normaliser *self, const pron_feature_config *config,
                           int16_t *statics_q7);

#endif
