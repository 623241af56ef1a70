/* What the aligner pays for each thing a learner may do, in the trellis's units. */
#ifndef PRON_ALIGN_COSTS_H
#define PRON_ALIGN_COSTS_H

#include "align/trellis.h"
#include "base/parameters.h"

#define PRON_COSTS_PER_NAT 16

typedef struct pron_costs {
    int32_t cap, omission, further_omission, insertion, insertion_step, hurry, loop;
    int32_t background_step; /* the most that a step which is not the learner's costs in a gap */
    pron_hmm silence;
} pron_costs;

/* The costs of one step outside the text. */
typedef struct pron_gap_step {
    int32_t silence, anything;
} pron_gap_step;

void pron_costs_init(pron_costs *costs, const pron_parameters *parameters,
                     const pron_hmm_set *hmms);
pron_gap_step pron_gap_costs(const pron_costs *costs, const pron_trellis *trellis, uint32_t step);
/* One step in a slot that any speech may fill. */
int32_t pron_wildcard_cost(const pron_costs *costs, pron_row row);
/* True where some speech sound fits clearly better than silence. */
bool pron_is_speech(const pron_costs *costs, pron_row row);
/* Counts the learner's alone. */
uint32_t pron_count_speech(const pron_costs *costs, const pron_trellis *trellis, uint32_t start,
                           uint32_t end);

/* The text gains nothing by being found in a distant voice or a machine's sound, and in a
 * bystander's it fits as badly as can be. */
static inline int32_t pron_least_text_cost(const pron_costs *costs, uint8_t owner) {
    return owner == PRON_OWNER_BYSTANDER                                ? 2 * costs->cap
           : owner == PRON_OWNER_DISTANT || owner == PRON_OWNER_MACHINE ? costs->background_step
                                                                        : 0;
}

/* A badly spoken sound must not cost so much that leaving its word out looks better. The slope
 * that remains still places the boundaries. */
static inline int32_t pron_capped(const pron_costs *costs, int32_t cost) {
    return cost > costs->cap ? costs->cap + ((cost - costs->cap) >> 3) : cost;
}

#endif
