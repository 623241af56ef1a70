#include "score/formulas.h"

#include "base/fixed.h"
#include "pron.h"

#define USUAL_DURATION_MS 250 /* weighs 1, which keeps the powers in range */

int16_t pron_rank_score(int32_t step, int32_t steps, int32_t k_q16, int32_t floor) {
    if (step >= steps)
        return (int16_t)(step ? floor : 1000);
    int64_t divisor_q16 =
        (int64_t)steps * PRON_ONE_Q16 + (int64_t)pron_max(k_q16, 1 - PRON_ONE_Q16) * step;
    return (int16_t)(floor + pron_divide((int64_t)(1000 - floor) * (steps - step) * PRON_ONE_Q16,
                                         divisor_q16));
}

int16_t pron_margin_score(int32_t margin_q8, pron_margin_scale scale) {
    int32_t x_q16 = pron_divide(((int64_t)margin_q8 * 256 - scale.centre_q16) * PRON_ONE_Q16,
                                pron_max(scale.width_q16, 1));
    return (int16_t)pron_round_shift((int64_t)pron_sigmoid_q16(x_q16) * 1000, 16);
}

int16_t pron_blend(int32_t a, int32_t b, int32_t w_q16) {
    int32_t share_q16 = b == PRON_NONE ? PRON_ONE_Q16 : pron_clamp(w_q16, 0, PRON_ONE_Q16);
    return (int16_t)pron_round_shift(a * share_q16 + b * (PRON_ONE_Q16 - share_q16), 16);
}

void pron_mean_add(pron_mean *mean, int32_t score, int32_t duration_ms) {
    int64_t octaves_q16 =
        pron_log2_q16((uint64_t)pron_max(duration_ms, 1)) - pron_log2_q16(USUAL_DURATION_MS);
    int32_t power_q16 = pron_clamp(pron_round_shift(octaves_q16 * mean->p_q16, 16),
                                   -16 * PRON_ONE_Q16, 16 * PRON_ONE_Q16);
    int64_t weight = pron_max(pron_exp2_q16(power_q16), 1);
    mean->sum += weight * score;
    mean->weight += weight;
}

int16_t pron_mean_value(const pron_mean *mean) {
    return mean->weight ? (int16_t)pron_divide(mean->sum, mean->weight) : PRON_NONE;
}
