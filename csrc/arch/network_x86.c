#include "arch/network_kernels.h"

#include "base/memory.h"

#if PRON_ARCH_AVX2 && !defined(PRON_NO_NETWORK)

#include <immintrin.h>

#define TARGET_VNNI __attribute__((target("avx2,avx512f,avx512bw,avx512vnni")))

static inline int32_t four_bytes(const int8_t *bytes) {
    int32_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

PRON_TARGET_AVX2 static inline __m256i load(const void *bytes) {
    return _mm256_loadu_si256((const __m256i *)bytes);
}

PRON_TARGET_AVX2 static inline __m256i rescale(__m256i value, __m256i multiplier, __m256i shift) {
    const __m256i round = _mm256_set1_epi64x(1 << 30);
    __m256i even = _mm256_add_epi64(_mm256_mul_epi32(value, multiplier), round);
    __m256i odd = _mm256_add_epi64(
        _mm256_mul_epi32(_mm256_srli_epi64(value, 32), _mm256_srli_epi64(multiplier, 32)), round);
    __m256i product =
        _mm256_blend_epi32(_mm256_srli_epi64(even, 31), _mm256_add_epi64(odd, odd), 0xAA);
    __m256i half = _mm256_srli_epi32(_mm256_sllv_epi32(_mm256_set1_epi32(1), shift), 1);
    __m256i size = _mm256_srlv_epi32(_mm256_add_epi32(_mm256_abs_epi32(product), half), shift);
    return _mm256_sign_epi32(size, product);
}

PRON_TARGET_AVX2 static inline void store_block(__m256i low, __m256i high, pron_int8_range range,
                                                int8_t *output) {
    __m256i values = _mm256_permute4x64_epi64(_mm256_packs_epi32(low, high), 0xD8);
    values = _mm256_adds_epi16(values, _mm256_set1_epi16((int16_t)range.zero));
    __m128i bytes =
        _mm_packs_epi16(_mm256_castsi256_si128(values), _mm256_extracti128_si256(values, 1));
    _mm_storeu_si128((__m128i *)output, _mm_max_epi8(bytes, _mm_set1_epi8((char)range.floor)));
}

PRON_TARGET_AVX2 static inline __m256i requantize(const pron_filter *filter, uint32_t first,
                                                  __m256i sums) {
    __m128i shifts = _mm_loadl_epi64((const __m128i *)(filter->shifts + first));
    return rescale(_mm256_add_epi32(sums, load(filter->biases + first)),
                   load(filter->multipliers_q31 + first), _mm256_cvtepu8_epi32(shifts));
}

/* maddubs saturates on 255 * 127 * 2, but not on |x| times a weight that took the sign of x. */
PRON_TARGET_AVX2 static inline __m256i dot4(__m256i sums, const int8_t *weights, __m256i x) {
    __m256i pairs = _mm256_maddubs_epi16(_mm256_abs_epi8(x), _mm256_sign_epi8(load(weights), x));
    return _mm256_add_epi32(sums, _mm256_madd_epi16(pairs, _mm256_set1_epi16(1)));
}

PRON_TARGET_AVX2 void pron_convolve_avx2(const pron_filter *settings, const int8_t *input,
                                         void *scratch, int8_t *output) {
    (void)scratch;
    const pron_filter filter = *settings;
    const int8_t *weights = filter.weights, *end = input + filter.input_count;
    for (uint32_t first = 0; first < filter.output_count; first += PRON_OUTPUT_BLOCK) {
        __m256i low = _mm256_setzero_si256(), high = low;
        for (const int8_t *x = input; x != end; x += 8, weights += 128) {
            __m256i x0 = _mm256_set1_epi32(four_bytes(x));
            __m256i x1 = _mm256_set1_epi32(four_bytes(x + 4));
            low = dot4(dot4(low, weights, x0), weights + 64, x1);
            high = dot4(dot4(high, weights + 32, x0), weights + 96, x1);
        }
        store_block(requantize(&filter, first, low), requantize(&filter, first + 8, high),
                    filter.range, output + first);
    }
}

/* dpbusd wants one side unsigned: this adds 128 to the weights, and the caller takes 128 times the
 * input's sum off again. */
TARGET_VNNI static inline __m512i offset_dot4(__m512i sums, const int8_t *weights,
                                              const int8_t *x) {
    __m512i raised = _mm512_xor_si512(_mm512_loadu_si512(weights), _mm512_set1_epi8(INT8_MIN));
    return _mm512_dpbusd_epi32(sums, raised, _mm512_set1_epi32(four_bytes(x)));
}

TARGET_VNNI void pron_convolve_vnni(const pron_filter *settings, const int8_t *input, void *scratch,
                                    int8_t *output) {
    (void)scratch;
    const pron_filter filter = *settings;
    const int8_t *weights = filter.weights, *end = input + filter.input_count;
    int32_t input_sum = 0;
    for (uint32_t index = 0; index < filter.input_count; index++)
        input_sum += input[index];
    for (uint32_t first = 0; first < filter.output_count; first += PRON_OUTPUT_BLOCK) {
        __m512i a = _mm512_set1_epi32(-128 * input_sum), b = _mm512_setzero_si512(), c = b, d = b;
        const int8_t *x = input;
        for (; end - x >= 16; x += 16, weights += 256) {
            a = offset_dot4(a, weights, x);
            b = offset_dot4(b, weights + 64, x + 4);
            c = offset_dot4(c, weights + 128, x + 8);
            d = offset_dot4(d, weights + 192, x + 12);
        }
        __m512i sums = _mm512_add_epi32(_mm512_add_epi32(a, b), _mm512_add_epi32(c, d));
        for (; x != end; x += 4, weights += 64)
            sums = offset_dot4(sums, weights, x);
        store_block(requantize(&filter, first, _mm512_castsi512_si256(sums)),
                    requantize(&filter, first + 8, _mm512_extracti64x4_epi64(sums, 1)),
                    filter.range, output + first);
    }
}

PRON_TARGET_AVX2 static inline __m256i rescale_by(const pron_int8_sum *sum, int term,
                                                  __m256i value) {
    return rescale(value, _mm256_set1_epi32(sum->multipliers_q31[term]),
                   _mm256_set1_epi32((int32_t)sum->shifts[term]));
}

PRON_TARGET_AVX2 static inline __m256i load_term(const pron_int8_sum *sum, int term,
                                                 const int8_t *bytes) {
    __m256i value = _mm256_cvtepi8_epi32(_mm_loadl_epi64((const __m128i *)bytes));
    value = _mm256_sub_epi32(value, _mm256_set1_epi32(sum->zeros[term]));
    return rescale_by(sum, term, _mm256_slli_epi32(value, PRON_ADD_HEADROOM));
}

PRON_TARGET_AVX2 static inline __m256i add8(const pron_int8_sum *sum, const int8_t *row,
                                            const int8_t *residual) {
    return rescale_by(sum, 2,
                      _mm256_add_epi32(load_term(sum, 0, row), load_term(sum, 1, residual)));
}

PRON_TARGET_AVX2 void pron_add_avx2(const pron_int8_sum *settings, const int8_t *residual,
                                    uint32_t count, int8_t *row) {
    const pron_int8_sum sum = *settings;
    for (const int8_t *end = row + count; row != end; row += 16, residual += 16)
        store_block(add8(&sum, row, residual), add8(&sum, row + 8, residual + 8), sum.range, row);
}

#endif
