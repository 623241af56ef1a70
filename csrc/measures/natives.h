/* Statistics of native speech (MEAS), against which the measures judge a learner. */
#ifndef PRON_MEASURES_NATIVES_H
#define PRON_MEASURES_NATIVES_H

#include "base/inventory.h"

#define PRON_DURATION_BINS 32
#define PRON_STRESS_FEATURES 19
#define PRON_ANY_STRESS 3

/* Negative log probabilities in 1/16 nat. Bin b is 2^((b - 12) / 4) mean phone durations. */
typedef struct pron_histogram {
    uint8_t costs[PRON_DURATION_BINS];
} pron_histogram;

typedef struct pron_unit_histogram {
    uint32_t key; /* FNV-1a of the phones of a syllable or word */
    pron_histogram durations;
} pron_unit_histogram;

typedef struct pron_spread {
    int32_t mean_q16, sigma_q16; /* sigma 0: unknown */
} pron_spread;

/* Which of a phone's tokens a spread is taken over. */
enum { PRON_TOKENS_GOP_ZERO, PRON_TOKENS_ALL, PRON_TOKENS_GOP_POSITIVE, PRON_TOKEN_SETS };

typedef struct pron_native_phone {
    int32_t log_prior_q16;
    pron_spread log_scores[PRON_TOKEN_SETS];
    pron_histogram durations;
} pron_native_phone;

typedef struct pron_stress_gaussian {
    uint16_t phone, stress;
    int32_t log_peak_q16;
    int16_t means[PRON_STRESS_FEATURES];
    uint16_t sigmas[PRON_STRESS_FEATURES];
} pron_stress_gaussian;

typedef struct pron_natives {
    const pron_native_phone *phones; /* NULL without statistics */
    const pron_histogram *timing;
    const pron_unit_histogram *syllables, *words;
    const pron_stress_gaussian *gaussians;
    uint32_t phone_count, syllable_count, word_count, gaussian_count;
    bool skips_next_to_silence;
} pron_natives;

bool pron_natives_open(pron_natives *natives, const pron_container *pack, uint32_t phone_count);

#endif
