/* A text that was read more than once: the last whole reading is the one to judge. */
#ifndef PRON_ALIGN_RETRIES_H
#define PRON_ALIGN_RETRIES_H

#include "align/boundaries.h"
#include "align/utterance.h"

/* What trying another path needs. */
typedef struct pron_aligner {
    pron_search *search;
    pron_links *links;
    const pron_boundary_work *boundaries;
    pron_visit *spare_path;
} pron_aligner;

/* Fills the utterance's alignment from its path. */
void pron_align_path(pron_utterance *utterance, const pron_aligner *aligner);
/* Moves the path to the last reading, and gives the steps of those before it to
 * PRON_OWNER_EARLIER_TRY. Needs the path's alignment, and keeps it up to date. Returns the step
 * after the earlier tries, which is 0 if there were none. */
uint32_t pron_take_last_reading(pron_utterance *utterance, const pron_aligner *aligner);

#endif
