/* Thumb-2 with the DSP extension. The inner loop is assembly, because compilers neither pair its
 * loads nor fold the rotation into sxtb16. */
#include "arch/network_kernels.h"

#include <stddef.h>

#if PRON_NETWORK_DSP && !defined(PRON_NO_NETWORK)

typedef uint32_t __attribute__((may_alias)) four_bytes;

/* smlad takes pairs, and sxtb16 picks bytes 0 and 2, or 1 and 3: widen the input the same way. */
static void widen(const int8_t *input, uint32_t count, four_bytes *pairs) {
    const four_bytes *next = (const four_bytes *)(const void *)input;
    for (const four_bytes *end = next + count / 4; next != end; next++, pairs += 2) {
        uint32_t even, odd;
        __asm__("sxtb16 %0, %2\n"
                "sxtb16 %1, %2, ror #8"
                : "=&r"(even), "=r"(odd)
                : "r"(*next));
        pairs[0] = even, pairs[1] = odd;
    }
}

/* clang-format off */
#define DOT4(sum, weights) \
    "sxtb16 %[pair], %[" #weights "]\n" \
    "smlad %[" #sum "], %[pair], %[even], %[" #sum "]\n" \
    "sxtb16 %[pair], %[" #weights "], ror #8\n" \
    "smlad %[" #sum "], %[pair], %[odd], %[" #sum "]\n"
#define GROUP \
    "ldrd %[even], %[odd], [%[x]], #8\n" \
    "ldrd %[w0], %[w1], [%[weights], #8]\n" DOT4(c, w0) DOT4(d, w1) \
    "ldrd %[w0], %[w1], [%[weights]], #64\n" DOT4(a, w0) DOT4(b, w1)
/* clang-format on */

/* Halves outwards. A negative value goes down by one unless the shift is 0; then the last bit that
 * is shifted out rounds. */
static inline int32_t shift_rounding(int32_t value, uint32_t shift) {
    uint32_t negated = 0u - shift;
    value -= (int32_t)(((uint32_t)value & negated) >> 31);
    __asm__("cmn %1, #0\n" /* clears the carry, which a shift by 0 leaves alone */
            "asrs %0, %0, %1\n"
            "adc %0, %0, #0"
            : "+r"(value)
            : "r"(shift)
            : "cc");
    return value;
}

static inline int8_t to_int8(int32_t value, pron_int8_range range) {
    __asm__("ssat %0, #8, %1" : "=r"(value) : "r"(value + range.zero) : "cc");
    return (int8_t)pron_max(value, range.floor);
}

static void sum_block(const int8_t *block, const four_bytes *pairs, const four_bytes *end,
                      int32_t *sums) {
    for (const int8_t *column = block; column != block + 64; column += 16, sums += 4) {
        const int8_t *weights = column;
        const four_bytes *x = pairs;
        int32_t a = 0, b = 0, c = 0, d = 0, even, odd, w0, w1, pair;
        __asm__("1:\n" GROUP GROUP "cmp %[x], %[end]\n"
                "bne 1b"
                : [a] "+&r"(a), [b] "+&r"(b), [c] "+&r"(c), [d] "+&r"(d), [x] "+&r"(x),
                  [weights] "+&r"(weights), [even] "=&r"(even), [odd] "=&r"(odd), [w0] "=&r"(w0),
                  [w1] "=&r"(w1), [pair] "=&r"(pair)
                : [end] "r"(end)
                : "cc", "memory");
        sums[0] = a, sums[1] = b, sums[2] = c, sums[3] = d;
    }
}

void pron_convolve_dsp(const pron_filter *settings, const int8_t *input, void *scratch,
                       int8_t *output) {
    pron_filter filter = *settings;
    four_bytes *pairs = scratch;
    widen(input, filter.input_count, pairs);
    for (const int8_t *end = output + filter.output_count; output != end;) {
        int32_t sums[PRON_OUTPUT_BLOCK];
        sum_block(filter.weights, pairs, pairs + filter.input_count / 2, sums);
        filter.weights += PRON_OUTPUT_BLOCK * filter.input_count;
        for (const int32_t *sum = sums; sum != sums + PRON_OUTPUT_BLOCK; sum++) {
            int64_t product = (int64_t)(*sum + *filter.biases++) * *filter.multipliers_q31++;
            int32_t value =
                shift_rounding((int32_t)pron_round_shift(product, 31), *filter.shifts++);
            *output++ = to_int8(value, filter.range);
        }
    }
}

/* ADD's values are small enough to double, which makes the first rounding one instruction. */
static inline int32_t rescale_doubled(const pron_int8_sum *sum, int term, int32_t doubled) {
    int32_t product;
    __asm__("smmulr %0, %1, %2" : "=r"(product) : "r"(doubled), "r"(sum->multipliers_q31[term]));
    return shift_rounding(product, sum->shifts[term]);
}

void pron_add_dsp(const pron_int8_sum *settings, const int8_t *residual, uint32_t count,
                  int8_t *row) {
    const pron_int8_sum sum = *settings;
    const int32_t unit = 2 << PRON_ADD_HEADROOM;
    for (const int8_t *end = row + count; row != end; row++, residual++) {
        int32_t total = rescale_doubled(&sum, 0, (*row - sum.zeros[0]) * unit) +
                        rescale_doubled(&sum, 1, (*residual - sum.zeros[1]) * unit);
        *row = to_int8(rescale_doubled(&sum, 2, 2 * total), sum.range);
    }
}

#endif
