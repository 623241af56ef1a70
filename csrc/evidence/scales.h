/* From a rank or a margin to tenths, 0 to 1000. */
#ifndef PRON_EVIDENCE_SCALES_H
#define PRON_EVIDENCE_SCALES_H

#include "base/parameters.h"

/* floor + (1000 - floor) (1 - x) / (1 + k x), where x is step / steps and at most 1 */
int16_t pron_rank_score(int32_t step, int32_t steps, int32_t k_q16, int32_t floor);
/* The published score of a phone or a syllable that has this rank among so many. */
int16_t pron_sound_rank_score(const pron_parameters *parameters, int32_t rank, uint32_t rivals);
int16_t pron_margin_score(int32_t margin_q8, pron_margin_scale scale);
/* A parameter that is a score of 0 to 100. */
int32_t pron_tenths(int32_t score_q16);

#endif
