/* How well some of the path's slots fit, and how far they stand apart from other speech. */
#ifndef PRON_ALIGN_EXTENT_H
#define PRON_ALIGN_EXTENT_H

#include "align/utterance.h"

/* Of the spoken slots, wildcards aside; all zeros if there are none. */
typedef struct pron_extent {
    uint32_t start, end;
    uint32_t slots, speech; /* the latter in steps */
    int32_t step_cost;      /* the mean */
    int32_t peak_db_q8;
} pron_extent;

/* Of the slots before `end_slot`. Needs the path's alignment. */
pron_extent pron_extent_of(const pron_utterance *utterance, uint32_t end_slot);
/* How long voices that are about as loud run on from its two ends, earlier tries aside. */
int32_t pron_adjoining_ms(const pron_utterance *utterance, const pron_extent *extent);

#endif
