/* Where each phone of the text was spoken. */
#ifndef PRON_ALIGN_ALIGNMENT_H
#define PRON_ALIGN_ALIGNMENT_H

#include "align/trellis.h"

typedef struct pron_segment {
    pron_hmm hmm;
    int32_t cost;                       /* Viterbi, transitions included */
    uint16_t start, end;                /* steps */
    uint16_t word, syllable;            /* in the script */
    uint8_t phone, left, right, stress; /* as given to pron_hmm_find */
} pron_segment;

typedef struct pron_alignment {
    pron_segment *segments; /* spoken phones only: none for an insertion or a wildcard */
    uint32_t segment_count;
    uint16_t *emissions; /* the aligned state's, at each step inside a segment */
} pron_alignment;

/* The Viterbi cost of one model over steps [start, end). A span shorter than the model spreads the
 * states evenly over it. */
int32_t pron_hmm_cost(const pron_trellis *trellis, pron_hmm hmm, uint32_t start, uint32_t end);

#endif
