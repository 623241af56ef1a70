/* The row kernels, as plain loops that a compiler vectorises. PRON_DEFINE_ROW_KERNELS builds them
 * for one instruction set. */
#ifndef PRON_ARCH_TRANSFORMER_ROWS_H
#define PRON_ARCH_TRANSFORMER_ROWS_H

#include "arch/transformer_kernels.h"

#if PRON_HAS_TRANSFORMER

#define PRON_NORM_EPSILON_Q32 42950

/* Vectors have no 64-bit shift with a sign, and the low 32 bits need none. */
PRON_INLINE int32_t pron_shifted_product(int32_t a, int32_t b, int bits) {
    return (int32_t)(uint32_t)((uint64_t)((int64_t)a * b) >> bits);
}

/* Without pron_clamp's 64 bits. */
PRON_INLINE int32_t pron_within(int32_t value, int32_t limit) {
    return pron_max(-limit, pron_min(value, limit));
}

/* Of two fractions in Q16. */
PRON_INLINE uint16_t pron_times(uint16_t a, uint16_t b) {
    return (uint16_t)(((uint32_t)a * b) >> 16);
}

PRON_INLINE uint16_t pron_eighth_power(uint16_t value_q16) {
    uint16_t square_q16 = pron_times(value_q16, value_q16);
    uint16_t fourth_q16 = pron_times(square_q16, square_q16);
    return pron_times(fourth_q16, fourth_q16);
}

/* How the high half of a sum's product with its scale becomes Q16. */
typedef struct pron_rescaling {
    int down, up;
    int32_t limit; /* before going up */
    int32_t half;  /* makes up for rounding down */
} pron_rescaling;

PRON_INLINE pron_rescaling pron_rescaling_of(const pron_output_scales *outputs,
                                             pron_row_scale input) {
    const int32_t exponent = input.exponent + outputs->exponent + 1;
    const int up = pron_clamp(exponent, 0, 28);
    return (pron_rescaling){pron_clamp(-exponent, 0, 31), up, PRON_MOST_VALUE_Q16 >> up,
                            1 << up >> 1};
}

PRON_INLINE void pron_row_rescale(const pron_output_scales *outputs, pron_row_scale input,
                                  uint32_t count, int32_t *restrict row) {
    const int32_t *scales_q31 = outputs->scales_q31, *biases_q16 = outputs->biases_q16;
    const pron_rescaling by = pron_rescaling_of(outputs, input);
    for (size_t i = 0; i < count; i++) {
        int32_t value = pron_shifted_product(row[i] * input.multiplier, scales_q31[i], 32);
        value = pron_within(pron_shift32(value, by.down), by.limit);
        row[i] = value * (1 << by.up) + by.half + biases_q16[i];
    }
}

/* GELU is max(x, 0) - |x| * tail(|x|). The normal distribution's tail is half the eighth power of a
 * fitted cubic, and the result is within 0.0003. */
enum { PRON_GELU_LINEAR = 25437, PRON_GELU_SQUARE = 44155, PRON_GELU_CUBE = 22338 };

PRON_INLINE void pron_row_gelu(uint32_t count, int32_t *row) {
    for (size_t i = 0; i < count; i++) {
        uint16_t size_q14 = (uint16_t)pron_min(pron_abs(row[i]) >> 2, UINT16_MAX);
        uint16_t curve = (uint16_t)(PRON_GELU_SQUARE - pron_times(size_q14, PRON_GELU_CUBE));
        uint16_t slope = (uint16_t)(PRON_GELU_LINEAR + pron_times(size_q14, curve));
        uint16_t tail_q17 = pron_eighth_power((uint16_t)~pron_times(size_q14, slope));
        row[i] = pron_max(row[i], 0) - 2 * pron_times(size_q14, tail_q17);
    }
}

PRON_INLINE void pron_row_accumulate(const int32_t *row, uint32_t count,
                                     int32_t *restrict residual) {
    for (size_t i = 0; i < count; i++)
        residual[i] = pron_within(residual[i] + row[i], PRON_MOST_VALUE_Q16);
}

PRON_INLINE void pron_row_normalise(const pron_norm *norm, const int32_t *residual, uint32_t count,
                                    int32_t *restrict row) {
    const int32_t *gains_q16 = norm->gains_q16, *biases_q16 = norm->biases_q16;
    int64_t total = 0, squares_q22 = 0;
    for (size_t i = 0; i < count; i++)
        total += residual[i];
    const int32_t mean = pron_divide(total, count);
    for (size_t i = 0; i < count; i++) {
        int32_t centred_q11 = pron_shift32(residual[i] - mean + 16, 5);
        squares_q22 += (int64_t)centred_q11 * centred_q11;
    }
    uint32_t deviation = pron_sqrt(((uint64_t)squares_q22 / count << 10) + PRON_NORM_EPSILON_Q32);
    const int32_t inverse_q22 = pron_divide((int64_t)1 << 38, deviation);
    for (size_t i = 0; i < count; i++) {
        int32_t standard_q20 = pron_shifted_product(residual[i] - mean, inverse_q22, 18);
        row[i] = pron_shifted_product(standard_q20, gains_q16[i], 20) + biases_q16[i];
    }
}

PRON_INLINE pron_row_scale pron_row_quantize(const int32_t *row, uint32_t count,
                                             int8_t *restrict chunks) {
    int32_t peak = 0;
    for (size_t i = 0; i < count; i++)
        peak = pron_max(peak, pron_abs(row[i]));
    int bits = 0;
    while (peak >> bits >= INT8_MAX * 256)
        bits++;
    pron_row_scale scale = {(peak >> bits) / INT8_MAX + 1, bits};
    const int32_t inverse_q23 = (1 << 23) / scale.multiplier;
    for (const int32_t *end = row + count; row != end; row += PRON_CHUNK) {
        for (size_t i = 0; i < PRON_CHUNK; i++)
            chunks[i] =
                (int8_t)pron_shift32(pron_shift32(row[i], bits) * inverse_q23 + (1 << 22), 23);
        chunks += PRON_CHUNK_STRIDE;
    }
    /* A sum is less than 1024 for each input. */
    for (; (uint32_t)scale.multiplier * count <= 1u << 20; scale.exponent--)
        scale.multiplier *= 2;
    return scale;
}

PRON_INLINE void pron_row_shorten(const int32_t *row, uint32_t count, int bits, int32_t limit,
                                  int16_t *restrict shorter) {
    for (size_t i = 0; i < count; i++)
        shorter[i] = (int16_t)pron_within(pron_shift32(row[i] + (1 << bits >> 1), bits), limit);
}

/* e^-x is the 16th power of a fitted cubic, to within 0.0003. */
PRON_INLINE void pron_row_softmax(const int32_t *logits_q15, uint32_t count,
                                  int16_t *restrict shares_q15) {
    uint16_t *powers_q16 = (uint16_t *)shares_q15;
    int32_t best = INT32_MIN;
    for (size_t i = 0; i < count; i++)
        best = pron_max(best, logits_q15[i]);
    uint32_t total_q16 = 0;
    for (size_t i = 0; i < count; i++) {
        int32_t behind_q12 = (int32_t)(((uint32_t)best - (uint32_t)logits_q15[i]) >> 3);
        uint16_t x_q12 = (uint16_t)pron_min(behind_q12, UINT16_MAX);
        uint16_t curve = (uint16_t)(32760 - pron_times(x_q12, 8900));
        uint16_t slope = (uint16_t)~pron_times(x_q12, curve);
        uint16_t root_q16 = pron_eighth_power((uint16_t)~pron_times(x_q12, slope));
        powers_q16[i] = pron_times(root_q16, root_q16);
        total_q16 += powers_q16[i];
    }
    const uint16_t inverse_q15 = (uint16_t)(INT32_MAX / total_q16);
    for (size_t i = 0; i < count; i++)
        powers_q16[i] = pron_times(powers_q16[i], inverse_q15);
}

/* Compilers do poorly with two of them, which an instruction set may therefore write out. */
#define PRON_DEFINE_ROW_KERNELS(name, target, rescale, gelu)                                       \
    target static void name##_rescale(const pron_output_scales *outputs, pron_row_scale input,     \
                                      uint32_t count, int32_t *row) {                              \
        rescale(outputs, input, count, row);                                                       \
    }                                                                                              \
    target static void name##_gelu(uint32_t count, int32_t *row) {                                 \
        gelu(count, row);                                                                          \
    }                                                                                              \
    target static void name##_accumulate(const int32_t *row, uint32_t count, int32_t *residual) {  \
        pron_row_accumulate(row, count, residual);                                                 \
    }                                                                                              \
    target static void name##_normalise(const pron_norm *norm, const int32_t *residual,            \
                                        uint32_t count, int32_t *row) {                            \
        pron_row_normalise(norm, residual, count, row);                                            \
    }                                                                                              \
    target static pron_row_scale name##_quantize(const int32_t *row, uint32_t count,               \
                                                 int8_t *chunks) {                                 \
        return pron_row_quantize(row, count, chunks);                                              \
    }                                                                                              \
    target static void name##_shorten(const int32_t *row, uint32_t count, int bits, int32_t limit, \
                                      int16_t *shorter) {                                          \
        pron_row_shorten(row, count, bits, limit, shorter);                                        \
    }                                                                                              \
    target static void name##_softmax(const int32_t *logits_q15, uint32_t count,                   \
                                      int16_t *shares_q15) {                                       \
        pron_row_softmax(logits_q15, count, shares_q15);                                           \
    }                                                                                              \
    const pron_row_kernels name = {name##_rescale,   name##_gelu,     name##_accumulate,           \
                                   name##_normalise, name##_quantize, name##_shorten,              \
                                   name##_softmax}

#endif

#endif
