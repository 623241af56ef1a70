/* From the scores of phones and syllables to those of words and the whole. */
#ifndef PRON_JUDGE_MEANS_H
#define PRON_JUDGE_MEANS_H

#include "judge/scores.h"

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

typedef struct pron_weighing {
    int32_t p_sound_q16, p_tone_q16;
    int32_t sound_share_q16; /* against the tones */
    bool counts_stress;      /* in the tones' place, through the rank formula with this k */
    int32_t k_stress_q16;
} pron_weighing;

/* Sets the words' scores, the accuracy and the tone, and returns the blend of those two. */
int32_t pron_average_scores(pron_scores *scores, const pron_evidence *evidence,
                            const pron_weighing *weighing);

#endif
