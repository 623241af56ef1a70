/* Chooses one pitch, or none, from each frame's candidates by fixed-lag dynamic programming. */
#ifndef PRON_FRONTEND_CONTOUR_H
#define PRON_FRONTEND_CONTOUR_H

#include "base/arena.h"
#include "frontend/periods.h"

/* A frame's states are its candidates, and then "unvoiced". */
#define PRON_CONTOUR_STATES (PRON_PERIOD_CANDIDATES + 1)

typedef struct pron_contour_frame {
    pron_periods periods;
    uint8_t previous_states[PRON_CONTOUR_STATES];
} pron_contour_frame;

typedef struct pron_contour {
    pron_contour_frame *frames; /* a ring */
    uint32_t frame_mask, frame_count;
    int32_t costs_q12[PRON_CONTOUR_STATES];
    int32_t quietest_db_q8, loudest_db_q8, background_db_q8, steady_db_q8;
    uint32_t steady_frames;
    int32_t usual_st_q8, usual_weight;
    int16_t decided_st_q8[2]; /* the last two frames, before the median */
} pron_contour;

/* A frame must be decided before `lag` more have been added. */
void pron_contour_init(pron_contour *self, pron_arena *arena, uint32_t lag);
void pron_contour_add(pron_contour *self, const pron_periods *periods);
/* Call once for each added frame, in order. The pitch is 0 where unvoiced. */
pron_period pron_contour_decide(pron_contour *self, uint32_t frame);

#endif
