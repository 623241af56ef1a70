/* Samples in chunks of any size to frames of features, level and pitch. */
#ifndef PRON_FRONTEND_FRONTEND_H
#define PRON_FRONTEND_FRONTEND_H

#include "base/arena.h"
#include "frontend/config.h"
#include "pron.h"

typedef struct pron_frontend pron_frontend;

/* NULL while the arena counts. The config must outlive the front end. The sink gets frames laid out
 * as in frame.h, which last until it returns. */
pron_frontend *pron_frontend_create(const pron_feature_config *config, pron_arena *arena,
                                    pron_frame_sink sink, void *context);
void pron_frontend_feed(pron_frontend *self, const int16_t *samples, size_t count);
/* Gives the frames held back: in all (samples - window) / frame_samples + 1, as HTK does. */
void pron_frontend_finish(pron_frontend *self);
/* From either kind of feature: cepstra 1 to 12, then cepstrum 0 or else the energy, in Q7. */
void pron_frontend_cepstra(const pron_feature_config *config, const int16_t *features,
                           int16_t cepstra[PRON_CEPSTRA]);

#endif
