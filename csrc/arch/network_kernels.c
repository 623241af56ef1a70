#include "arch/network_kernels.h"

#include "base/hints.h"
#include "base/memory.h"

#ifndef PRON_NO_NETWORK

#if UINTPTR_MAX > UINT32_MAX

/* 64-bit CPUs have vectors, which a compiler can use once an output's weights lie side by side. */
void pron_convolve_plain(const pron_filter *settings, const int8_t *inputs, void *scratch,
                         int8_t *const outputs[PRON_BATCH]) {
    const pron_filter filter = *settings;
    const size_t size = filter.input_count;
    int8_t *own = scratch;
    for (uint32_t index = 0; index < filter.output_count; index++) {
        const int8_t *weights = pron_weights_of(&filter, index);
        for (size_t i = 0; i < size; i += 4)
            memcpy(own + i, weights + i * PRON_OUTPUT_BLOCK, 4);
        int32_t a = 0, b = 0, c = 0, d = 0;
        for (size_t i = 0; i < size; i++) {
            a += own[i] * inputs[i];
            b += own[i] * inputs[size + i];
            c += own[i] * inputs[2 * size + i];
            d += own[i] * inputs[3 * size + i];
        }
        pron_store_sums(&filter, index, (const int32_t[]){a, b, c, d}, outputs);
    }
}

#else

/* The others multiply two rows at once, as the halves of one word. A half has space for two
 * products, so after each two the high half is counted apart; the low one follows from the total.
 */
#define HALF_MIDDLE 0x8000u /* added to keep a half positive */
/* Outputs that share one reading of the inputs. Each takes four registers. */
#if defined(__riscv) && !defined(__riscv_32e)
#define AT_ONCE 2
#else
#define AT_ONCE 1
#endif

typedef struct two_rows {
    uint32_t total, high;
} two_rows;

/* `x` has the two inputs' words. */
static inline void add_two_products(two_rows *sums, const int8_t *weights, const uint32_t *x,
                                    uint32_t middles) {
    uint32_t first = x[0], second = x[1];
    uint32_t halves = (uint32_t)weights[0] * first + middles;
    PRON_SETTLE(halves);
    halves += (uint32_t)weights[1] * second;
    sums->total += halves;
    sums->high += halves >> 16;
    PRON_SETTLE(sums->total);
    PRON_SETTLE(sums->high);
}

static inline void part_rows(two_rows both, uint32_t input_count, int32_t sums[2]) {
    uint32_t added = input_count / 2 * HALF_MIDDLE;
    sums[0] = (int32_t)(both.total - (both.high << 16) - added);
    sums[1] = (int32_t)(both.high - added);
}

/* Apart from its caller, whose values would crowd the registers. */
PRON_NOT_INLINE static void sum_rows(const int8_t *weights, const uint32_t *x, uint32_t input_count,
                                     int32_t sums[AT_ONCE][PRON_BATCH]) {
    two_rows first[AT_ONCE] = {{0, 0}}, second[AT_ONCE] = {{0, 0}};
    uint32_t middles = HALF_MIDDLE * 0x10001u;
    PRON_SETTLE(middles); /* in a register, it comes free with a multiply-add */
    for (const uint32_t *end = x + 2 * input_count; x != end;
         weights += PRON_INPUT_BLOCK * PRON_OUTPUT_BLOCK) {
        PRON_UNROLLED
        for (int i = 0; i < PRON_INPUT_BLOCK; i += 2, x += 4) {
            PRON_UNROLLED
            for (int output = 0; output < AT_ONCE; output++) {
                const int8_t *w = weights + i / 4 * 4 * PRON_OUTPUT_BLOCK + 4 * output + i % 4;
                add_two_products(&first[output], w, x, middles);
                add_two_products(&second[output], w, x + 2, middles);
            }
        }
    }
    PRON_UNROLLED
    for (int output = 0; output < AT_ONCE; output++) {
        part_rows(first[output], input_count, sums[output]);
        part_rows(second[output], input_count, sums[output] + 2);
    }
}

void pron_convolve_plain(const pron_filter *settings, const int8_t *inputs, void *scratch,
                         int8_t *const outputs[PRON_BATCH]) {
    const pron_filter filter = *settings;
    const size_t size = filter.input_count;
    int8_t *const rows[PRON_BATCH] = {outputs[0], outputs[1], outputs[2], outputs[3]};
    uint32_t *packed = scratch;
    for (size_t i = 0; i < size; i += 2) {
        for (size_t row = 0; row < PRON_BATCH; row += 2) {
            const int8_t *low = inputs + row * size + i, *high = low + size;
            *packed++ = (uint32_t)(low[0] + high[0] * 0x10000);
            *packed++ = (uint32_t)(low[1] + high[1] * 0x10000);
        }
    }
    for (uint32_t index = 0; index < filter.output_count; index += AT_ONCE) {
        int32_t sums[AT_ONCE][PRON_BATCH];
        sum_rows(pron_weights_of(&filter, index), scratch, filter.input_count, sums);
        for (uint32_t output = 0; output < AT_ONCE; output++)
            pron_store_sums(&filter, index + output, sums[output], rows);
    }
}

#endif

/* pron_rescale for ADD's values, which are small enough to double: that makes the first rounding
 * the top of one product, and leaves the second no overflow to fear. */
static inline int32_t rescale_doubled(const pron_int8_sum *sum, int term, int32_t doubled) {
    int64_t product = (int64_t)doubled * sum->multipliers_q31[term];
    int32_t value = (int32_t)pron_shift64(product, 32) + (int32_t)((uint32_t)product >> 31);
    uint32_t shift = sum->shifts[term];
    value += (int32_t)(1u << shift >> 1) - (int32_t)((uint32_t)value >> 31 & (shift != 0));
    return pron_shift32(value, (int)shift);
}

void pron_add_plain(const pron_int8_sum *settings, const int8_t *residual, uint32_t count,
                    int8_t *row) {
    const pron_int8_sum sum = *settings; /* a copy, which stores to `row` cannot alias */
    const int32_t unit = 2 << PRON_ADD_HEADROOM;
    for (const int8_t *end = row + count; row != end; row++, residual++) {
        int32_t total = rescale_doubled(&sum, 0, (*row - sum.zeros[0]) * unit) +
                        rescale_doubled(&sum, 1, (*residual - sum.zeros[1]) * unit);
        *row = pron_to_int8(rescale_doubled(&sum, 2, 2 * total), sum.range);
    }
}

const pron_network_kernels *pron_network_choose_kernels(bool simd) {
    static const pron_network_kernels plain = {"c", pron_convolve_plain, pron_add_plain};
    if (!simd)
        return &plain;
#if PRON_ARCH_AVX2
    static const pron_network_kernels avx2 = {"avx2", pron_convolve_avx2, pron_add_avx2};
    static const pron_network_kernels vnni = {"avx512-vnni", pron_convolve_vnni, pron_add_avx2};
    if (pron_cpu_has_avx2())
        return pron_cpu_has_vnni() ? &vnni : &avx2;
#endif
#if PRON_ARCH_NEON_DOT
    static const pron_network_kernels dot = {"neon-dot", pron_convolve_neon_dot, pron_add_neon};
    if (pron_cpu_has_neon_dot())
        return &dot;
#endif
#if PRON_ARCH_NEON
    static const pron_network_kernels neon = {"neon", pron_convolve_neon, pron_add_neon};
    if (pron_cpu_has_neon())
        return &neon;
#endif
#if PRON_ARCH_HELIUM
    static const pron_network_kernels helium = {"helium", pron_convolve_helium, pron_add_helium};
    return &helium;
#elif PRON_NETWORK_DSP
    static const pron_network_kernels dsp = {"dsp", pron_convolve_dsp, pron_add_dsp};
    return &dsp;
#elif PRON_ARCH_WASM
    static const pron_network_kernels wasm = {"wasm-simd", pron_convolve_wasm, pron_add_plain};
    return &wasm;
#else
    return &plain;
#endif
}

#endif
