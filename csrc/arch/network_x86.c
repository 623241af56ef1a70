#include "arch/network_kernels.h"

#include "base/memory.h"

#if PRON_ARCH_AVX2 && !defined(PRON_NO_NETWORK)

#include <immintrin.h>

static inline int32_t four_bytes(const int8_t *bytes) {
    int32_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

PRON_TARGET_AVX2 static inline __m256i load(const void *bytes) {
    return _mm256_loadu_si256((const __m256i *)bytes);
}

PRON_TARGET_AVX2 static inline __m256i shift_rounding(__m256i value, __m256i shift) {
    __m256i half = _mm256_srli_epi32(_mm256_sllv_epi32(_mm256_set1_epi32(1), shift), 1);
    __m256i size = _mm256_srlv_epi32(_mm256_add_epi32(_mm256_abs_epi32(value), half), shift);
    return _mm256_sign_epi32(size, value);
}

PRON_TARGET_AVX2 static inline __m256i rescale(__m256i value, __m256i multiplier, __m256i shift) {
    const __m256i round = _mm256_set1_epi64x(1 << 30);
    __m256i even = _mm256_add_epi64(_mm256_mul_epi32(value, multiplier), round);
    __m256i odd = _mm256_add_epi64(
        _mm256_mul_epi32(_mm256_srli_epi64(value, 32), _mm256_srli_epi64(multiplier, 32)), round);
    return shift_rounding(
        _mm256_blend_epi32(_mm256_srli_epi64(even, 31), _mm256_add_epi64(odd, odd), 0xAA), shift);
}

PRON_TARGET_AVX2 static inline void store_block(__m256i low, __m256i high, pron_int8_range range,
                                                int8_t *output) {
    __m256i values = _mm256_permute4x64_epi64(_mm256_packs_epi32(low, high), 0xD8);
    values = _mm256_adds_epi16(values, _mm256_set1_epi16((int16_t)range.zero));
    __m128i bytes =
        _mm_packs_epi16(_mm256_castsi256_si128(values), _mm256_extracti128_si256(values, 1));
    _mm_storeu_si128((__m128i *)output, _mm_max_epi8(bytes, _mm_set1_epi8((char)range.floor)));
}

/* Of eight outputs. They are loaded once for all the rows, whose stores might alias them. */
typedef struct scales {
    __m256i biases, multipliers, shifts;
} scales;

PRON_TARGET_AVX2 static inline scales scales_at(const pron_filter *filter, uint32_t first) {
    __m128i shifts = _mm_loadl_epi64((const __m128i *)(filter->shifts + first));
    return (scales){load(filter->biases + first), load(filter->multipliers_q31 + first),
                    _mm256_cvtepu8_epi32(shifts)};
}

PRON_TARGET_AVX2 static inline __m256i requantize(__m256i sums, scales by) {
    return rescale(_mm256_add_epi32(sums, by.biases), by.multipliers, by.shifts);
}

typedef struct block_sums {
    __m256i low, high;
} block_sums;

/* The weights of eight outputs, as 16-bit pairs for inputs 0 and 2, and for 1 and 3. */
typedef struct weight_pairs {
    __m256i even, odd;
} weight_pairs;

PRON_TARGET_AVX2 static inline weight_pairs unpack(const int8_t *bytes) {
    __m256i both = load(bytes);
    return (weight_pairs){_mm256_srai_epi16(_mm256_slli_epi16(both, 8), 8),
                          _mm256_srai_epi16(both, 8)};
}

/* The inputs in the same pairs: all the even ones, and then all the odd ones. */
PRON_TARGET_AVX2 static void widen(const int8_t *inputs, size_t count, int8_t *pairs) {
    for (size_t at = 0; at < count; at += 32) {
        weight_pairs both = unpack(inputs + at);
        _mm256_storeu_si256((__m256i *)(pairs + at), both.even);
        _mm256_storeu_si256((__m256i *)(pairs + count + at), both.odd);
    }
}

PRON_TARGET_AVX2 static inline __m256i add_pair(__m256i sums, __m256i weights, __m256i x) {
    sums = _mm256_add_epi32(sums, _mm256_madd_epi16(weights, x));
    __asm__("" : "+x"(sums)); /* or GCC regroups the additions, and runs out of registers */
    return sums;
}

PRON_TARGET_AVX2 static inline block_sums add_group(block_sums sums, weight_pairs low,
                                                    weight_pairs high, const int8_t *evens,
                                                    size_t to_odds) {
    __m256i even = _mm256_set1_epi32(four_bytes(evens));
    sums = (block_sums){add_pair(sums.low, low.even, even), add_pair(sums.high, high.even, even)};
    __m256i odd = _mm256_set1_epi32(four_bytes(evens + to_odds));
    return (block_sums){add_pair(sums.low, low.odd, odd), add_pair(sums.high, high.odd, odd)};
}

PRON_TARGET_AVX2 static inline void store_sums(const pron_filter *filter, uint32_t first,
                                               const block_sums sums[PRON_BATCH],
                                               int8_t *const outputs[PRON_BATCH]) {
    const scales low = scales_at(filter, first), high = scales_at(filter, first + 8);
    for (uint32_t row = 0; row < PRON_BATCH; row++)
        store_block(requantize(sums[row].low, low), requantize(sums[row].high, high), filter->range,
                    outputs[row] + first);
}

PRON_TARGET_AVX2 void pron_convolve_avx2(const pron_filter *settings, const int8_t *inputs,
                                         void *scratch, int8_t *const outputs[PRON_BATCH]) {
    const pron_filter filter = *settings;
    const size_t size = filter.input_count, all = PRON_BATCH * size;
    const int8_t *weights = filter.weights, *pairs = scratch;
    widen(inputs, all, scratch);
    for (uint32_t first = 0; first < filter.output_count; first += PRON_OUTPUT_BLOCK) {
        block_sums a = {_mm256_setzero_si256(), _mm256_setzero_si256()}, b = a, c = a, d = a;
        for (const int8_t *x = pairs; x != pairs + size; x += 4, weights += 64) {
            weight_pairs low = unpack(weights), high = unpack(weights + 32);
            a = add_group(a, low, high, x, all);
            b = add_group(b, low, high, x + size, all);
            c = add_group(c, low, high, x + 2 * size, all);
            d = add_group(d, low, high, x + 3 * size, all);
        }
        store_sums(&filter, first, (const block_sums[]){a, b, c, d}, outputs);
    }
}

/* An output block's sums over the even groups of four inputs, and over the odd ones. With one
 * sum, each product would wait for the last. */
typedef struct split_sums {
    __m512i even, odd;
} split_sums;

PRON_TARGET_VNNI static inline __m512i raised(const int8_t *weights) {
    return _mm512_xor_si512(_mm512_loadu_si512(weights), _mm512_set1_epi8(INT8_MIN));
}

PRON_TARGET_VNNI static inline split_sums add_raised(split_sums sums, __m512i even, __m512i odd,
                                                     const int8_t *x) {
    return (split_sums){_mm512_dpbusd_epi32(sums.even, even, _mm512_set1_epi32(four_bytes(x))),
                        _mm512_dpbusd_epi32(sums.odd, odd, _mm512_set1_epi32(four_bytes(x + 4)))};
}

PRON_TARGET_VNNI static inline block_sums halves(split_sums sums) {
    __m512i whole = _mm512_add_epi32(sums.even, sums.odd);
    return (block_sums){_mm512_castsi512_si256(whole), _mm512_extracti64x4_epi64(whole, 1)};
}

/* dpbusd wants one side unsigned, so the weights are raised by 128, and each sum starts 128 times
 * its inputs' total lower. */
PRON_TARGET_VNNI void pron_convolve_vnni(const pron_filter *settings, const int8_t *inputs,
                                         void *scratch, int8_t *const outputs[PRON_BATCH]) {
    (void)scratch;
    const pron_filter filter = *settings;
    const size_t size = filter.input_count;
    const int8_t *weights = filter.weights;
    split_sums starts[PRON_BATCH];
    for (size_t row = 0; row < PRON_BATCH; row++) {
        int32_t total = 0;
        for (size_t index = 0; index < size; index++)
            total += inputs[row * size + index];
        starts[row] = (split_sums){_mm512_set1_epi32(-128 * total), _mm512_setzero_si512()};
    }
    for (uint32_t first = 0; first < filter.output_count; first += PRON_OUTPUT_BLOCK) {
        split_sums a = starts[0], b = starts[1], c = starts[2], d = starts[3];
        for (const int8_t *x = inputs; x != inputs + size; x += 8, weights += 128) {
            __m512i even = raised(weights), odd = raised(weights + 64);
            a = add_raised(a, even, odd, x);
            b = add_raised(b, even, odd, x + size);
            c = add_raised(c, even, odd, x + 2 * size);
            d = add_raised(d, even, odd, x + 3 * size);
        }
        store_sums(&filter, first, (const block_sums[]){halves(a), halves(b), halves(c), halves(d)},
                   outputs);
    }
}

/* A term has only nine bits, so its first rounding needs no 64-bit product: the multiplier is cut
 * where that rounds. */
PRON_TARGET_AVX2 static inline __m256i load_term(const pron_int8_sum *sum, int term,
                                                 const int8_t *bytes) {
    const int32_t multiplier_q31 = sum->multipliers_q31[term], bits = 31 - PRON_ADD_HEADROOM;
    __m256i value = _mm256_cvtepi8_epi32(_mm_loadl_epi64((const __m128i *)bytes));
    value = _mm256_sub_epi32(value, _mm256_set1_epi32(sum->zeros[term]));
    __m256i high = _mm256_mullo_epi32(value, _mm256_set1_epi32(multiplier_q31 >> bits));
    __m256i low = _mm256_madd_epi16(value, _mm256_set1_epi32(multiplier_q31 & ((1 << bits) - 1)));
    low = _mm256_srai_epi32(_mm256_add_epi32(low, _mm256_set1_epi32(1 << (bits - 1))), bits);
    return shift_rounding(_mm256_add_epi32(high, low),
                          _mm256_set1_epi32((int32_t)sum->shifts[term]));
}

PRON_TARGET_AVX2 static inline __m256i add8(const pron_int8_sum *sum, const int8_t *row,
                                            const int8_t *residual) {
    return rescale(_mm256_add_epi32(load_term(sum, 0, row), load_term(sum, 1, residual)),
                   _mm256_set1_epi32(sum->multipliers_q31[2]),
                   _mm256_set1_epi32((int32_t)sum->shifts[2]));
}

PRON_TARGET_AVX2 void pron_add_avx2(const pron_int8_sum *settings, const int8_t *residual,
                                    uint32_t count, int8_t *row) {
    const pron_int8_sum sum = *settings;
    for (const int8_t *end = row + count; row != end; row += 16, residual += 16)
        store_block(add8(&sum, row, residual), add8(&sum, row + 8, residual + 8), sum.range, row);
}

#endif
