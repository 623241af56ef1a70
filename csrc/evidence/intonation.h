/* Which way the voice goes at the end of a phrase. */
#ifndef PRON_EVIDENCE_INTONATION_H
#define PRON_EVIDENCE_INTONATION_H

#include "evidence/evidence.h"

#define PRON_NO_LIFT INT32_MIN

/* Over the spoken syllables [first, end) of a phrase, which must not be empty: how far the pitch
 * goes up at their end, plus how far above the voice's usual pitch that leaves it. Negative for a
 * fall, and PRON_NO_LIFT where there is too little pitch to tell. */
int32_t pron_find_lift_st_q8(const pron_evidence *evidence, uint32_t first, uint32_t end);

#endif
