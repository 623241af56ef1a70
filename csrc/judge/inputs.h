/* The scales that both classifiers' inputs share. */
#ifndef PRON_JUDGE_INPUTS_H
#define PRON_JUDGE_INPUTS_H

#include "base/fixed.h"
#include "evidence/evidence.h"

#define PRON_MOST_SHORT_SLOTS 2

static inline int16_t pron_log2_q10(int32_t value) {
    return (int16_t)(pron_log2_q16((uint32_t)value) / 64);
}

static inline int16_t pron_flag_q10(bool is_set) {
    return is_set ? 1024 : 0;
}

/* Whether the text is a word or two, which have thresholds of their own. */
static inline bool pron_is_short_text(const pron_evidence *evidence) {
    return evidence->utterance->graph->script.slot_count <= PRON_MOST_SHORT_SLOTS;
}

#endif
