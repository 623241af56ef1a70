/* What the files of this folder share while they measure one sentence. */
#ifndef PRON_MEASURES_SENTENCE_H
#define PRON_MEASURES_SENTENCE_H

#include "base/fixed.h"
#include "measures/measures.h"

struct pron_measure_work {
    pron_measures result;
    pron_gop_token *tokens;
    uint8_t *counted;           /* for each segment: 0 if it is left out, being next to a silence */
    int32_t *edit_costs;        /* one more than there are segments */
    int32_t *step_evidence_q16; /* for each step: the log of the posterior's denominator */
};

typedef struct pron_average {
    int64_t sum;
    int64_t count;
} pron_average;

static inline void pron_average_add(pron_average *mean, int32_t value) {
    mean->sum += value;
    mean->count++;
}

static inline int32_t pron_average_value(const pron_average *mean) {
    return mean->count ? pron_divide(mean->sum, mean->count) : PRON_NO_MEASURE;
}

static inline int32_t pron_segment_steps(const pron_segment *segment) {
    return segment->end - segment->start;
}

/* Each fills its own entries of work->result. */
void pron_measure_likelihoods(const pron_natives *natives, pron_measure_work *work,
                              const pron_measure_input *input);
void pron_measure_durations(const pron_natives *natives, pron_measure_work *work,
                            const pron_measure_input *input);
void pron_measure_stress(const pron_natives *natives, pron_measure_work *work,
                         const pron_measure_input *input);

#endif
