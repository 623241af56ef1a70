/* The steps around one spoken phone, and the cost of reading them with something else in its place.
 *
 * They run from the start of the phone before to the end of the phone after, or a little way into
 * a pause. Every reading covers the same steps and finds its own boundaries within them.
 */
#ifndef PRON_EVIDENCE_BOUT_H
#define PRON_EVIDENCE_BOUT_H

#include "align/utterance.h"
#include "evidence/rivals.h"

typedef struct pron_bout_side {
    const pron_segment *neighbour; /* NULL where the steps end in a pause */
    bool is_joined;                /* the neighbour is of the same word, or Mandarin syllable */
} pron_bout_side;

typedef struct pron_bout {
    const pron_utterance *utterance;
    const pron_segment *segment;
    pron_bout_side before, after;
    uint32_t start, end;
    pron_setting setting;
} pron_bout;

/* `spellings` are those of the segment's word. */
void pron_bout_begin(pron_bout *bout, const pron_utterance *utterance, uint32_t segment,
                     uint32_t spellings);
/* PRON_UNREACHED or more where the steps are too few for what the rival says. */
int32_t pron_bout_cost(const pron_bout *bout, const pron_rival *rival);

#endif
