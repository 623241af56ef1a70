#include "acoustic/softmax.h"

#include "base/fixed.h"

#ifndef PRON_NO_NETWORK

bool pron_softmax_open(pron_softmax *softmax, pron_reader *section, uint32_t count) {
    softmax->count = count;
    softmax->logit_step_q16 = pron_read_u32(section);
    softmax->shares_q15 = PRON_READ(section, uint16_t, 256);
    softmax->offsets_q8 = PRON_READ(section, int16_t, count);
    return !section->failed && softmax->logit_step_q16 <= 64 * PRON_ONE_Q16;
}

void pron_log_softmax(const pron_softmax *softmax, const int8_t *logits, int32_t *scores_q8) {
    const uint32_t count = softmax->count;
    const int32_t step_q16 = (int32_t)softmax->logit_step_q16;
    const int16_t *offsets_q8 = softmax->offsets_q8;
    int8_t best = INT8_MIN;
    for (uint32_t index = 0; index < count; index++)
        best = logits[index] > best ? logits[index] : best;
    uint32_t total_q15 = 0;
    for (uint32_t index = 0; index < count; index++)
        total_q15 += softmax->shares_q15[best - logits[index]];
    int32_t base_q16 = 128 - best * step_q16 - pron_log_q16((uint64_t)total_q15 << 1);
    for (uint32_t index = 0; index < count; index++)
        scores_q8[index] = pron_shift32(logits[index] * step_q16 + base_q16, 8) + offsets_q8[index];
}

#endif
