/* A variable frame rate, for a network that has only heard fluent speech. Where the spectrum
 * changes slowly, it is spared up to every other step, so that slow speech reaches it at a usual
 * pace. Such a step takes the next one's scores, and so all times stay true. */
#ifndef PRON_ALIGN_PACE_H
#define PRON_ALIGN_PACE_H

#include "align/utterance.h"

#define PRON_PACE_BANDS 10

/* Starts from all zeros. */
typedef struct pron_pacer {
    uint32_t spared; /* a bit for each step whose scores are awaited, from the oldest */
    int32_t owed_q7; /* how far the changes have fallen short of the usual */
    int16_t bands_q7[PRON_PACE_BANDS]; /* the recent spectrum, coarsely */
} pron_pacer;

/* A feature's mean change in a frame of fluent speech; 0 if the pack asks for every frame. It is
 * the second optional value after the parameters. */
static inline int16_t pron_usual_change_q7(pron_reader section) {
    if (!PRON_READ(&section, pron_parameters, 1))
        return 0;
    pron_read_u32(&section);
    return (int16_t)(pron_read_u32(&section) >> 9 & INT16_MAX);
}

/* Takes the features of the track's newest frame. True if the network is not to hear it. */
bool pron_pacer_spares(pron_pacer *pacer, const pron_utterance *utterance,
                       const int16_t *features_q7, uint32_t feature_count, int32_t usual_change_q7);

/* Whether the oldest awaited step was spared. Call it once for each step. */
static inline bool pron_pacer_next(pron_pacer *pacer) {
    bool was_spared = pacer->spared & 1u;
    pacer->spared >>= 1;
    return was_spared;
}

#endif
