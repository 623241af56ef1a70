/* The acoustic model's verdict on a recording: a cost for each step and emission. */
#ifndef PRON_ALIGN_TRELLIS_H
#define PRON_ALIGN_TRELLIS_H

#include "align/hmm.h"
#include "base/assert.h"

/* Whose the sound of a step is. */
typedef enum pron_owner {
    PRON_OWNER_LEARNER,
    /* The background. */
    PRON_OWNER_FAINT,     /* as faint as other talk, but beside the learner's speech */
    PRON_OWNER_DISTANT,   /* as faint, and well away from that speech */
    PRON_OWNER_MACHINE,   /* a beep, music or a bang */
    PRON_OWNER_BYSTANDER, /* someone else's reading, which the text may not claim */
    /* The learner's too, but set aside from the reading that is judged. */
    PRON_OWNER_EARLIER_TRY,
    PRON_OWNER_INSERTION
} pron_owner;

/* log score in nats = best_q8 / 256 - cost / 16 / acoustic scale, with the cost capped at 255 */
typedef struct pron_trellis {
    uint8_t *costs;
    int32_t *best_q8;
    uint32_t emission_count, step_count;
    uint32_t frames_per_step;
    uint8_t *owners; /* a pron_owner a step */
    /* 1 if costs are rounded to one of 16, so that two steps share each byte; or else 0. */
    uint32_t is_coarse;
    uint32_t skew; /* 1 if step 0 has the upper halves of its bytes */
} pron_trellis;

typedef struct pron_row {
    const uint8_t *codes, *meanings;
} pron_row;

/* The cost in a byte: in all of it, in its lower half, and in its upper half. */
extern const uint8_t pron_cost_meanings[3][256];

static inline pron_row pron_trellis_row(const pron_trellis *trellis, uint32_t step) {
    PRON_ASSERT(step < trellis->step_count);
    uint32_t place = step + trellis->skew, coarse = trellis->is_coarse;
    return (pron_row){trellis->costs + (size_t)(place >> coarse) * trellis->emission_count,
                      pron_cost_meanings[coarse + (place & coarse)]};
}

/* A macro, because -Os would not inline a function. */
#define PRON_COST(row, emission) ((row).meanings[(row).codes[emission]])

static inline uint8_t pron_cost_at(const pron_trellis *trellis, uint32_t step, uint32_t emission) {
    pron_row row = pron_trellis_row(trellis, step);
    return PRON_COST(row, emission);
}

/* The rows of bytes that so many steps need. */
static inline uint32_t pron_trellis_byte_rows(const pron_trellis *trellis, uint32_t steps) {
    return trellis->is_coarse ? steps / 2 + 1 : steps;
}

static inline bool pron_is_background(const pron_trellis *trellis, uint32_t step) {
    return trellis->owners[step] >= PRON_OWNER_FAINT &&
           trellis->owners[step] <= PRON_OWNER_BYSTANDER;
}

void pron_trellis_append(pron_trellis *trellis, const int32_t *log_scores_q8, int32_t scale_q8);
void pron_trellis_set(pron_trellis *trellis, uint32_t step, uint32_t emission, uint8_t cost);
/* Forgets the costs of the first steps. */
void pron_trellis_drop(pron_trellis *trellis, uint32_t steps);
/* The cost of a model's best state at one step. */
int32_t pron_best_state_cost(pron_row row, pron_hmm hmm);

#endif
