/* How a spoken phone compares with all the others, silence included. */
#ifndef PRON_EVIDENCE_PHONE_RANKS_H
#define PRON_EVIDENCE_PHONE_RANKS_H

#include "align/alignment.h"
#include "align/syllable_ranks.h"

typedef struct pron_phone_rank {
    int32_t lead;      /* the rival's cost less its own */
    int16_t margin_q8; /* that, in nats a step */
    uint8_t rank;
    uint8_t heard, rival; /* the best phone, and the best of the others; or PRON_SILENCE */
} pron_phone_rank;

pron_standing pron_phone_standing(const pron_inventory *inventory, const pron_hmm_set *hmms,
                                  const pron_trellis *trellis, const pron_segment *segment);

#endif
