#include "acoustic/softmax.h"

#include "base/fixed.h"
#include "base/has_transformer.h"

#ifndef PRON_NO_NETWORK

bool pron_softmax_open(pron_softmax *softmax, pron_reader *section, uint32_t count) {
    softmax->logit_step_q16 = pron_read_u32(section);
    softmax->shares_q15 = PRON_READ(section, uint16_t, 256);
    softmax->offsets_q8 = PRON_READ(section, int16_t, count);
    softmax->tone_count = section->left ? pron_read_u32(section) : 0;
    softmax->count = count - softmax->tone_count;
    return !section->failed && softmax->logit_step_q16 <= 64 * PRON_ONE_Q16 &&
           (softmax->tone_count == 0 || softmax->tone_count == PRON_NETWORK_TONES) &&
           softmax->tone_count < count;
}

static void score_tones(const pron_softmax *softmax, const int8_t *logits, int32_t *scores_q8) {
    uint32_t first = softmax->count, end = first + softmax->tone_count;
    int32_t best_state_q8 = INT32_MIN, best_tone = INT8_MIN;
    for (uint32_t index = 0; index < first; index++)
        best_state_q8 = pron_max(best_state_q8, scores_q8[index]);
    for (uint32_t index = first; index < end; index++)
        best_tone = pron_max(best_tone, logits[index]);
    for (uint32_t index = first; index < end; index++)
        scores_q8[index] =
            best_state_q8 - (best_tone - logits[index]) * (int32_t)softmax->logit_step_q16 / 256;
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
    if (softmax->tone_count)
        score_tones(softmax, logits, scores_q8);
}

#endif

#if PRON_HAS_TRANSFORMER

#define NEGLIGIBLE_Q8 (-12 * 256)

static void behind_the_best(const int32_t *logits_q16, uint32_t count, int32_t *scores_q8) {
    int32_t best_q16 = INT32_MIN;
    for (uint32_t index = 0; index < count; index++)
        best_q16 = pron_max(best_q16, logits_q16[index]);
    for (uint32_t index = 0; index < count; index++)
        scores_q8[index] =
            -(int32_t)(((uint32_t)best_q16 - (uint32_t)logits_q16[index] + 128) >> 8);
}

void pron_wide_log_softmax(const int32_t *logits_q16, uint32_t count, uint32_t tone_count,
                           int32_t *scores_q8) {
    const uint32_t state_count = count - tone_count;
    behind_the_best(logits_q16, state_count, scores_q8);
    behind_the_best(logits_q16 + state_count, tone_count, scores_q8 + state_count);
    uint64_t total_q16 = 0;
    for (uint32_t index = 0; index < state_count; index++)
        if (scores_q8[index] > NEGLIGIBLE_Q8)
            total_q16 += (uint32_t)pron_exp_q16(scores_q8[index] * 256);
    const int32_t log_total_q8 = (int32_t)pron_round_shift(pron_log_q16(total_q16), 8);
    for (uint32_t index = 0; index < count; index++)
        scores_q8[index] -= log_total_q8;
}

#endif
