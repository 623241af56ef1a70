/* Whether a recording can be scored at all, and what is wrong with its sound. */
#ifndef PRON_MISCUE_REFUSAL_H
#define PRON_MISCUE_REFUSAL_H

#include "align/evidence.h"
#include "frontend/level.h"

/* Needs no alignment. */
bool pron_has_speech(const pron_evidence *evidence);
/* Needs the alignment that allowed miscues. */
bool pron_is_off_text(const pron_evidence *evidence, int32_t least_fit_q16);
uint32_t pron_find_warnings(const pron_evidence *evidence, uint32_t clipped_samples,
                            uint32_t frame_samples);

#endif
