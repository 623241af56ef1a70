/* From a network's logits to log posteriors. */
#ifndef PRON_ACOUSTIC_SOFTMAX_H
#define PRON_ACOUSTIC_SOFTMAX_H

#include "base/reader.h"

#define PRON_NETWORK_TONES 5 /* the four full tones, then the neutral one */

typedef struct pron_softmax {
    const uint16_t *shares_q15; /* e^-x for each of the 256 distances below the best logit */
    const int16_t *offsets_q8;
    uint32_t count, tone_count; /* the states, and the tones that follow them */
    uint32_t logit_step_q16;
} pron_softmax;

bool pron_softmax_open(pron_softmax *softmax, pron_reader *section, uint32_t count);
void pron_log_softmax(const pron_softmax *softmax, const int8_t *logits, int32_t *scores_q8);
/* The same from a transformer's logits, the last `tone_count` of which are the tones'. */
void pron_wide_log_softmax(const int32_t *logits_q16, uint32_t count, uint32_t tone_count,
                           int32_t *scores_q8);

#endif
