#include "align/trellis.h"

#include "base/fixed.h"

uint8_t *pron_trellis_append(pron_trellis *trellis, const int32_t *log_scores_q8,
                             int32_t scale_q8) {
    uint32_t count = trellis->emission_count;
    uint8_t *restrict row = trellis->costs + (size_t)trellis->step_count * count;
    int32_t best_q8 = INT32_MIN;
    for (uint32_t i = 0; i < count; i++)
        best_q8 = pron_max(best_q8, log_scores_q8[i]);
    uint32_t widest_q8 = (255u << 12) / (uint32_t)scale_q8;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t behind_q8 = (uint32_t)best_q8 - (uint32_t)log_scores_q8[i];
        row[i] =
            behind_q8 > widest_q8 ? 255 : (uint8_t)((behind_q8 * (uint32_t)scale_q8 + 2048) >> 12);
    }
    trellis->best_q8[trellis->step_count++] = best_q8;
    return row;
}

int32_t pron_best_state_cost(const uint8_t *row, pron_hmm hmm) {
    int32_t cost = 255;
    for (uint32_t i = 0; i < hmm.state_count; i++)
        cost = pron_min(cost, row[hmm.states[i].emission]);
    return cost;
}
