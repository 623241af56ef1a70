#include "acoustic/gmm.h"

#include "base/fixed.h"
#include "frontend/frame.h"

#ifndef PRON_NO_GMM

#define MAX_VALUE 2047 /* its square over 128 fits 16 bits */
#define MAX_SCORE_Q8 (1 << 24)
#define BATCH (8 * PRON_GMM_BLOCK)

/* ln(1 + e^-x) in Q8, at the middle of each 1/16 nat */
static const uint8_t LOG_ADD_Q8[100] = {
    174, 166, 158, 151, 144, 137, 131, 125, 119, 113, 107, 102, 97, 92, 87, 83, 78, 74, 70, 66,
    63,  59,  56,  53,  50,  47,  45,  42,  40,  38,  36,  34,  32, 30, 28, 26, 25, 24, 22, 21,
    20,  18,  17,  16,  15,  15,  14,  13,  12,  11,  11,  10,  9,  9,  8,  8,  7,  7,  7,  6,
    6,   5,   5,   5,   5,   4,   4,   4,   4,   3,   3,   3,   3,  3,  2,  2,  2,  2,  2,  2,
    2,   2,   1,   1,   1,   1,   1,   1,   1,   1,   1,   1,   1,  1,  1,  1,  1,  1,  1,  0};

static uint32_t padded_feature_count(const pron_gmm_model *model) {
    return (model->feature_count + 1) & ~1u;
}

static uint32_t block_count(uint32_t gaussian_count) {
    return (gaussian_count + PRON_GMM_BLOCK - 1) / PRON_GMM_BLOCK;
}

bool pron_gmm_open(pron_gmm_model *model, pron_reader section, uint32_t feature_count, bool simd) {
    model->kernels = pron_gmm_choose_kernels(simd);
    model->feature_count = pron_read_u32(&section);
    model->emission_count = pron_read_u32(&section);
    model->gaussian_count = pron_read_u32(&section);
    model->frames_per_step = pron_read_u32(&section);
    model->centres = PRON_READ(&section, int16_t, feature_count);
    model->gains_q12 = PRON_READ(&section, int32_t, feature_count);
    model->mixture_sizes = PRON_READ(&section, uint16_t, model->emission_count);
    model->constants = PRON_READ(&section, int32_t, model->gaussian_count);
    model->weights = PRON_READ(&section, int16_t,
                               (uint64_t)block_count(model->gaussian_count) * PRON_GMM_BLOCK * 2 *
                                   padded_feature_count(model));
    if (section.failed || model->feature_count != feature_count || feature_count == 0 ||
        feature_count > PRON_MAX_FEATURES || model->emission_count == 0 ||
        model->emission_count > UINT16_MAX)
        return false;
    uint32_t total = 0;
    for (uint32_t emission = 0; emission < model->emission_count; emission++) {
        if (model->mixture_sizes[emission] == 0)
            return false;
        total += model->mixture_sizes[emission];
    }
    return total == model->gaussian_count;
}

static void expand(const pron_gmm_model *model, const int16_t *features, pron_gmm_input *input) {
    input->feature_count = padded_feature_count(model);
    input->terms[2 * input->feature_count - 2] = input->terms[2 * input->feature_count - 1] = 0;
    for (uint32_t index = 0; index < model->feature_count; index++) {
        int64_t scaled =
            (int64_t)(features[index] - model->centres[index]) * model->gains_q12[index];
        int32_t value = pron_clamp(pron_round_shift(scaled, 12), -MAX_VALUE, MAX_VALUE);
        input->terms[2 * index] = (int16_t)value;
        input->terms[2 * index + 1] = (int16_t)((value * value + 64) >> 7);
    }
}

static int32_t add_gaussians(int32_t total_q8, const int32_t *sums, const int32_t *constants,
                             uint32_t count) {
    for (const int32_t *end = sums + count; sums != end; sums++, constants++) {
        int32_t score_q8 = pron_shift32(*sums, 2 + (int)((uint32_t)*constants & 15u)) +
                           pron_shift32(*constants, 4);
        int32_t best_q8 = pron_max(total_q8, score_q8);
        int32_t gap = pron_abs(total_q8 - score_q8) >> 4;
        total_q8 = best_q8 + LOG_ADD_Q8[pron_min(gap, sizeof LOG_ADD_Q8 - 1)];
    }
    return total_q8;
}

void pron_gmm_score(const pron_gmm_model *model, const int16_t *features, int32_t *scores_q8) {
    pron_gmm_input input;
    expand(model, features, &input);
    const uint16_t *size = model->mixture_sizes;
    uint32_t left = 0; /* of a mixture, which may run on into the next batch */
    int32_t total_q8 = -MAX_SCORE_Q8;
    for (uint32_t first = 0; first < model->gaussian_count; first += BATCH) {
        int32_t sums[BATCH];
        uint32_t count = (uint32_t)pron_min((int32_t)(model->gaussian_count - first), BATCH);
        model->kernels->dot(model->weights + (size_t)first * 2 * input.feature_count,
                            block_count(count), &input, sums);
        for (uint32_t index = 0, run; index < count; index += run) {
            left = left ? left : *size++;
            run = left < count - index ? left : count - index;
            total_q8 = add_gaussians(total_q8, sums + index, model->constants + first + index, run);
            left -= run;
            if (left == 0) {
                *scores_q8++ = pron_min(total_q8, MAX_SCORE_Q8);
                total_q8 = -MAX_SCORE_Q8;
            }
        }
    }
}

#endif
