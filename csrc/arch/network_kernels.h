/* Rows of TFLite's int8 CONV_2D and ADD, equal to its reference kernels to the bit. */
#ifndef PRON_ARCH_NETWORK_KERNELS_H
#define PRON_ARCH_NETWORK_KERNELS_H

#include "arch/cpu.h"
#include "base/fixed.h"
#include "base/hints.h"

#define PRON_INPUT_BLOCK 8
#define PRON_OUTPUT_BLOCK 16
/* The rows that share one reading of the weights. */
#define PRON_BATCH 4
#define PRON_MAX_FILTER_INPUTS 8192
/* ADD works on its inputs times 2^20. */
#define PRON_ADD_HEADROOM 20

#define PRON_NETWORK_DSP (PRON_ARCH_DSP && !PRON_ARCH_HELIUM)
#define PRON_SCRATCH_PER_INPUT (2 * PRON_BATCH)

/* For the arguments of a function that is all assembly. */
#define PRON_IN_REGISTER __attribute__((unused))

typedef struct pron_int8_range {
    int32_t zero, floor; /* a ReLU is a floor at the zero point */
} pron_int8_range;

typedef struct pron_filter {
    const int8_t *weights; /* [output / 16][input / 4][output % 16][input % 4], never -128 */
    const int32_t *biases; /* with the input's zero point folded in */
    const int32_t *multipliers_q31;
    const uint8_t *shifts;
    uint32_t input_count, output_count; /* whole blocks */
    pron_int8_range range;
} pron_filter;

/* Index 0 is the layer's own row, 1 the residual, and 2 their sum. */
typedef struct pron_int8_sum {
    int32_t zeros[2];
    int32_t multipliers_q31[3];
    uint32_t shifts[3];
    pron_int8_range range;
} pron_int8_sum;

/* `inputs` holds a batch of windows, one after another. It and `scratch` are word-aligned. */
typedef void pron_convolve(const pron_filter *filter, const int8_t *inputs, void *scratch,
                           int8_t *const outputs[PRON_BATCH]);
/* Adds `residual` to `row`; `count` is whole output blocks. */
typedef void pron_add(const pron_int8_sum *sum, const int8_t *residual, uint32_t count,
                      int8_t *row);

typedef struct pron_network_kernels {
    const char *name;
    pron_convolve *convolve;
    pron_add *add;
} pron_network_kernels;

const pron_network_kernels *pron_network_choose_kernels(bool simd);

pron_convolve pron_convolve_plain, pron_convolve_avx2, pron_convolve_vnni, pron_convolve_neon,
    pron_convolve_neon_dot, pron_convolve_dsp, pron_convolve_helium, pron_convolve_wasm;
pron_add pron_add_plain, pron_add_avx2, pron_add_neon, pron_add_dsp, pron_add_helium;

static inline uint32_t pron_round_up(uint32_t count, uint32_t block) {
    return (count + block - 1) / block * block;
}

/* TFLite rounds twice: the product with halves upwards, then the shift with halves outwards. */
static inline int32_t pron_rescale(int32_t value, int32_t multiplier_q31, uint32_t shift) {
    int32_t product = (int32_t)pron_round_shift((int64_t)value * multiplier_q31, 31);
    int32_t size = (int32_t)(((uint32_t)pron_abs(product) + (1u << shift >> 1)) >> shift);
    return product < 0 ? -size : size;
}

static inline int8_t pron_to_int8(int32_t value, pron_int8_range range) {
    return (int8_t)pron_max(range.floor, pron_min(value + range.zero, INT8_MAX));
}

/* One output, from its sum in each row of the batch. */
static inline void pron_store_sums(const pron_filter *filter, uint32_t index,
                                   const int32_t sums[PRON_BATCH],
                                   int8_t *const outputs[PRON_BATCH]) {
    int32_t bias = filter->biases[index], multiplier_q31 = filter->multipliers_q31[index];
    uint32_t shift = filter->shifts[index];
#if !PRON_ARCH_DSP /* where this is only the plain twin, and flash is dear */
    PRON_UNROLLED
#endif
    for (uint32_t row = 0; row < PRON_BATCH; row++)
        outputs[row][index] =
            pron_to_int8(pron_rescale(sums[row] + bias, multiplier_q31, shift), filter->range);
}

/* An output's first four weights. The next four lie a block's width further on. */
static inline const int8_t *pron_weights_of(const pron_filter *filter, uint32_t index) {
    uint32_t lane = index % PRON_OUTPUT_BLOCK;
    return filter->weights + (index - lane) * filter->input_count + 4 * lane;
}

#endif
