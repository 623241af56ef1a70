/* The phone boundaries inside the slots that the search placed. */
#ifndef PRON_ALIGN_BOUNDARIES_H
#define PRON_ALIGN_BOUNDARIES_H

#include "align/search.h"

typedef struct pron_boundary_work {
    int32_t *costs;
    uint8_t *moves; /* 2 bits for each step and state: how many states back the best path was */
} pron_boundary_work;

void pron_boundary_work_create(pron_boundary_work *work, pron_arena *arena, uint32_t max_states,
                               uint32_t max_steps);
/* Fills the alignment, but for its rivals and ranks. */
void pron_find_boundaries(const pron_boundary_work *work, const pron_graph *graph,
                          const pron_hmm_set *hmms, const pron_costs *costs,
                          const pron_trellis *trellis, const pron_visit *path,
                          pron_alignment *alignment);

#endif
