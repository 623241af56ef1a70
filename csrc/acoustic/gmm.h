/* Diagonal Gaussian mixtures (GMMS). A Gaussian's log density is a quadratic in each feature, so it
 * is stored as the weights of one dot product with the features and their squares. */
#ifndef PRON_ACOUSTIC_GMM_H
#define PRON_ACOUSTIC_GMM_H

#include "arch/gmm_kernels.h"
#include "base/reader.h"

typedef struct pron_gmm_model {
    const pron_gmm_kernels *kernels;
    const int16_t *centres;
    const int32_t *gains_q12;
    const uint16_t *mixture_sizes;
    const int32_t *constants; /* 16 * the constant term in Q8, plus the sum's shift less 2 */
    const int16_t *weights;
    uint32_t feature_count, emission_count, gaussian_count, frames_per_step;
} pron_gmm_model;

bool pron_gmm_open(pron_gmm_model *model, pron_reader section, uint32_t feature_count, bool simd);
void pron_gmm_score(const pron_gmm_model *model, const int16_t *features, int32_t *scores_q8);

#endif
