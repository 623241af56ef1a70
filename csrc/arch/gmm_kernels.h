/* The GMM's dot products. Sums wrap at 32 bits, so all kernels agree on every input. */
#ifndef PRON_ARCH_GMM_KERNELS_H
#define PRON_ARCH_GMM_KERNELS_H

#include <stdint.h>

#include "arch/cpu.h"
#include "base/sizes.h"

#define PRON_GMM_BLOCK 8

typedef struct pron_gmm_input {
    uint32_t feature_count;               /* even; it also keeps the terms word-aligned */
    int16_t terms[2 * PRON_MAX_FEATURES]; /* each feature, then its square */
} pron_gmm_input;

/* `weights` is [block][feature][Gaussian of the block][term]. One sum for each Gaussian. */
typedef void pron_gmm_dot(const int16_t *weights, uint32_t block_count, const pron_gmm_input *input,
                          int32_t *sums);

typedef struct pron_gmm_kernels {
    const char *name;
    pron_gmm_dot *dot;
} pron_gmm_kernels;

const pron_gmm_kernels *pron_gmm_choose_kernels(bool simd);

#endif
