/* From a rank or a margin to a score in tenths, and the duration-weighted mean of scores. */
#ifndef PRON_SCORE_FORMULAS_H
#define PRON_SCORE_FORMULAS_H

#include "pack/parameters.h"

/* floor + (1000 - floor) (1 - x) / (1 + k x), where x is step / steps and at most 1 */
int16_t pron_rank_score(int32_t step, int32_t steps, int32_t k_q16, int32_t floor);
int16_t pron_margin_score(int32_t margin_q8, pron_margin_scale scale);
/* w a + (1 - w) b; a alone where b is PRON_NONE */
int16_t pron_blend(int32_t a, int32_t b, int32_t w_q16);

/* Weighs each score by its duration to the power p. */
typedef struct pron_mean {
    int32_t p_q16;
    int64_t sum, weight;
} pron_mean;

void pron_mean_add(pron_mean *mean, int32_t score, int32_t duration_ms);
/* PRON_NONE if nothing was added. */
int16_t pron_mean_value(const pron_mean *mean);

#endif
