/* The likely periods in one stretch of low-passed speech. */
#ifndef PRON_FRONTEND_PERIODS_H
#define PRON_FRONTEND_PERIODS_H

#include "arch/signal_kernels.h"

#define PRON_PERIOD_CANDIDATES 5
#define PRON_PERIOD_SPAN 176 /* the samples looked at: the longest lag and the compared length */
#define PRON_PERIOD_MAX_RATE 5000
#define PRON_PERIOD_SCRATCH_COUNT 264

typedef struct pron_period {
    int16_t pitch_st_q8;
    int16_t strength_q12; /* the normalised correlation */
} pron_period;

typedef struct pron_periods {
    pron_period candidates[PRON_PERIOD_CANDIDATES]; /* the best first */
    uint8_t count;
    int16_t level_db_q8; /* at the middle of the span */
} pron_periods;

typedef struct pron_period_search {
    const pron_signal_kernels *kernels;
    int32_t rate_log2_q16;
    uint32_t shortest_lag, longest_lag;
} pron_period_search;

/* For audio at sample_rate / decimation, which is under PRON_PERIOD_MAX_RATE. */
pron_period_search pron_period_search_at(const pron_signal_kernels *kernels, uint32_t sample_rate,
                                         uint32_t decimation);
void pron_periods_find(const pron_period_search *search, const int16_t *span, int32_t *scratch,
                       pron_periods *found);

#endif
