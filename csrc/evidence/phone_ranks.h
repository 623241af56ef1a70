/* The rank of a spoken phone among all the phones, silence included. */
#ifndef PRON_EVIDENCE_PHONE_RANKS_H
#define PRON_EVIDENCE_PHONE_RANKS_H

#include "align/alignment.h"

/* Sets the segment's rival, rival_cost and rank. */
void pron_rank_phone(const pron_inventory *inventory, const pron_hmm_set *hmms,
                     const pron_trellis *trellis, pron_segment *segment);

#endif
