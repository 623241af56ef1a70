/* From feature frames to a log score for each emission, by Gaussian mixtures, a convolutional
 * network or a transformer. */
#ifndef PRON_ACOUSTIC_ACOUSTIC_H
#define PRON_ACOUSTIC_ACOUSTIC_H

#include "acoustic/gmm.h"
#include "acoustic/network.h"
#include "acoustic/transformer.h"
#include "base/container.h"

#define PRON_MAX_FRAMES_PER_STEP 8

typedef struct pron_acoustic_model {
    uint32_t input_count, emission_count, frames_per_step;
    /* 0, or how many of the last emissions are tones. No state uses those, and the likeliest of
     * them has the score of the best state, so they cost what they lie behind that tone. */
    uint32_t tone_count;
    const char *kind, *kernels;
    bool is_network; /* of either kind */
    bool is_transformer;
    union {
        pron_gmm_model gmm;
        pron_network_model network;
#if PRON_HAS_TRANSFORMER
        pron_transformer_model transformer;
#endif
    } as;
} pron_acoustic_model;

typedef struct pron_acoustic pron_acoustic;

/* PRON_NO_GMM, PRON_NO_NETWORK and PRON_NO_TRANSFORMER compile kinds out. */
pron_error pron_acoustic_open(pron_acoustic_model *model, const pron_container *pack,
                              uint32_t input_count, bool simd);
/* NULL while the arena counts. */
pron_acoustic *pron_acoustic_create(const pron_acoustic_model *model, pron_arena *arena);
/* NULL, or the next step's log scores in nats (Q8, within +-2^24), valid until the next call.
 * Step k stands for frames k*n to k*n + n - 1. */
const int32_t *pron_acoustic_push(pron_acoustic *acoustic, const int16_t *inputs);
/* The same from a whole frame. Inputs beyond its features are the pitch cues. */
const int32_t *pron_acoustic_hear(pron_acoustic *acoustic, const int16_t *frame,
                                  uint32_t feature_count);
/* After the last frame: the steps still owed, then NULL. In all there are ceil(frames / n). */
const int32_t *pron_acoustic_flush(pron_acoustic *acoustic);

#endif
