#include "arch/network_kernels.h"

#include <stddef.h>

#ifndef PRON_NO_NETWORK

/* A macro, because -Os would not inline a function. */
#define DOT4(w, x, sum)                                                                            \
    ((sum) + (w)[0] * (x)[0] + (w)[1] * (x)[1] + (w)[2] * (x)[2] + (w)[3] * (x)[3])

/* Four sums at a time stay in registers on 32-bit ARM. */
void pron_convolve_plain(const pron_filter *filter, const int8_t *input, void *scratch,
                         int8_t *output) {
    (void)scratch;
    const int8_t *end = input + filter->input_count;
    for (uint32_t first = 0; first < filter->output_count; first += 4) {
        uint32_t lane = first % PRON_OUTPUT_BLOCK;
        const int8_t *group = filter->weights + (size_t)(first - lane) * filter->input_count;
        int32_t a = 0, b = 0, c = 0, d = 0;
        for (const int8_t *x = input; x != end; x += 4, group += 4 * PRON_OUTPUT_BLOCK) {
            const int8_t *weights = group + 4 * lane;
            a = DOT4(weights, x, a);
            b = DOT4(weights + 4, x, b);
            c = DOT4(weights + 8, x, c);
            d = DOT4(weights + 12, x, d);
        }
        const int32_t sums[4] = {a, b, c, d};
        for (uint32_t index = first; index < first + 4; index++) {
            int32_t value = pron_rescale(sums[index - first] + filter->biases[index],
                                         filter->multipliers_q31[index], filter->shifts[index]);
            output[index] = pron_to_int8(value, filter->range);
        }
    }
}

static inline int32_t rescale_term(const pron_int8_sum *sum, int term, int32_t value) {
    return pron_rescale((value - sum->zeros[term]) * (1 << PRON_ADD_HEADROOM),
                        sum->multipliers_q31[term], sum->shifts[term]);
}

void pron_add_plain(const pron_int8_sum *settings, const int8_t *residual, uint32_t count,
                    int8_t *row) {
    const pron_int8_sum sum = *settings; /* a copy, which stores to `row` cannot alias */
    for (uint32_t index = 0; index < count; index++) {
        int32_t total = rescale_term(&sum, 0, row[index]) + rescale_term(&sum, 1, residual[index]);
        row[index] =
            pron_to_int8(pron_rescale(total, sum.multipliers_q31[2], sum.shifts[2]), sum.range);
    }
}

const pron_network_kernels *pron_network_choose_kernels(bool simd) {
    static const pron_network_kernels plain = {"c", pron_convolve_plain, pron_add_plain};
#if PRON_ARCH_AVX2
    static const pron_network_kernels avx2 = {"avx2", pron_convolve_avx2, pron_add_avx2};
    static const pron_network_kernels vnni = {"avx512-vnni", pron_convolve_vnni, pron_add_avx2};
    return !simd ? &plain : pron_cpu_has_vnni() ? &vnni : pron_cpu_has_avx2() ? &avx2 : &plain;
#elif PRON_ARCH_NEON
    static const pron_network_kernels neon = {"neon", pron_convolve_neon, pron_add_neon};
#if PRON_ARCH_NEON_DOT
    static const pron_network_kernels dot = {"neon-dot", pron_convolve_neon_dot, pron_add_neon};
    if (simd && pron_cpu_has_neon_dot())
        return &dot;
#endif
    return simd ? &neon : &plain;
#elif PRON_NETWORK_DSP
    static const pron_network_kernels dsp = {"dsp", pron_convolve_dsp, pron_add_dsp};
    return simd ? &dsp : &plain;
#else
    (void)simd;
    return &plain;
#endif
}

#endif
