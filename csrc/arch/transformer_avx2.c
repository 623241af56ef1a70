/* vpmaddubsw multiplies unsigned bytes by signed ones, so the weights are raised by 8, and each sum
 * starts 8 times its inputs lower. A chunk's sums then fit 16 bits, however they wrap on the way.
 */
#include "arch/transformer_rows.h"

#if PRON_ARCH_AVX2 && PRON_HAS_TRANSFORMER

#include <immintrin.h>

#define VECTORS (PRON_PANEL / 8)
#define GROUPS (PRON_CHUNK / 4)

PRON_TARGET_AVX2 static inline __m256i load(const void *bytes) {
    return _mm256_loadu_si256((const __m256i *)bytes);
}

PRON_TARGET_AVX2 static inline __m256i repeat_word(const void *bytes) {
    return _mm256_set1_epi32(pron_word_at(bytes));
}

/* Two 16-bit values: for inputs 0 and 1 of each four, and for inputs 2 and 3. */
PRON_TARGET_AVX2 static inline int32_t start_of(const int8_t *chunk) {
    const __m256i eight = _mm256_set1_epi8(8);
    __m256i both = _mm256_add_epi16(_mm256_maddubs_epi16(eight, load(chunk)),
                                    _mm256_maddubs_epi16(eight, load(chunk + 32)));
    __m128i sums = _mm_add_epi16(_mm256_castsi256_si128(both), _mm256_extracti128_si256(both, 1));
    sums = _mm_add_epi16(sums, _mm_srli_si128(sums, 8));
    sums = _mm_add_epi16(sums, _mm_srli_si128(sums, 4));
    return _mm_cvtsi128_si32(_mm_sub_epi16(_mm_setzero_si128(), sums));
}

PRON_TARGET_AVX2 static inline void unpack_group(const uint8_t *tile, size_t group,
                                                 __m256i weights[GROUPS][VECTORS]) {
    const __m256i signs = _mm256_set1_epi8((char)0x88), low = _mm256_set1_epi8(15);
    pron_prefetch_share(tile, group, 1);
    for (size_t half = 0; half < 2; half++) {
        __m256i raised = _mm256_xor_si256(load(tile + 64 * group + 32 * half), signs);
        weights[group][half] = _mm256_and_si256(raised, low);
        weights[group][half + 2] = _mm256_and_si256(_mm256_srli_epi16(raised, 4), low);
    }
}

PRON_TARGET_AVX2 static inline __m256i add_four(__m256i sums, __m256i weights, __m256i inputs) {
    sums = _mm256_add_epi16(sums, _mm256_maddubs_epi16(weights, inputs));
    __asm__("" : "+x"(sums)); /* or GCC regroups the additions, and runs out of registers */
    return sums;
}

/* `count` is a constant, 1 or 2, so that the sums stay in registers. */
PRON_TARGET_AVX2 PRON_INLINE void add_tile(__m256i weights[GROUPS][VECTORS], const int8_t *rows,
                                           const int32_t *starts, size_t count,
                                           __m256i totals[][VECTORS]) {
    __m256i sums[2 * VECTORS];
#pragma GCC unroll 8
    for (size_t i = 0; i < count * VECTORS; i++)
        sums[i] = repeat_word(starts + i % count);
#pragma GCC unroll 16
    for (size_t group = 0; group < GROUPS; group++)
#pragma GCC unroll 8
        for (size_t i = 0; i < count * VECTORS; i++)
            sums[i] = add_four(sums[i], weights[group][i / count],
                               repeat_word(rows + i % count * PRON_CHUNK + 4 * group));
#pragma GCC unroll 8
    for (size_t i = 0; i < count * VECTORS; i++) {
        __m256i *total = &totals[i % count][i / count];
        *total = _mm256_add_epi32(*total, _mm256_madd_epi16(sums[i], _mm256_set1_epi16(1)));
    }
}

/* The next tile is unpacked a little at a time, while the multipliers are busy with this one. */
PRON_TARGET_AVX2 static void multiply_avx2(const pron_matrix *matrix, const int8_t *rows,
                                           uint32_t row_count, void *scratch, int32_t *sums) {
    const size_t chunk_count = matrix->input_count / PRON_CHUNK, width = matrix->output_count;
    const uint8_t *tile = matrix->levels;
    const uint8_t *last_tile = tile + (width / PRON_PANEL * chunk_count - 1) * PRON_TILE_BYTES;
    int32_t *starts = scratch;
    for (size_t chunk = 0; chunk < chunk_count; chunk++)
        for (size_t row = 0; row < row_count; row++)
            starts[chunk * PRON_MOST_ROWS + row] =
                start_of(rows + chunk * PRON_CHUNK_STRIDE + row * PRON_CHUNK);
    __m256i weights[2][GROUPS][VECTORS], totals[PRON_MOST_ROWS][VECTORS];
    size_t now = 0;
    for (size_t group = 0; group < GROUPS; group++)
        unpack_group(tile, group, weights[now]);
    for (size_t first = 0; first < width; first += PRON_PANEL) {
        for (size_t row = 0; row < row_count; row++)
            for (size_t i = 0; i < VECTORS; i++)
                totals[row][i] = _mm256_setzero_si256();
        for (size_t chunk = 0; chunk < chunk_count; chunk++, now ^= 1) {
            const int8_t *own = rows + chunk * PRON_CHUNK_STRIDE;
            const int32_t *own_starts = starts + chunk * PRON_MOST_ROWS;
            tile += tile == last_tile ? 0 : PRON_TILE_BYTES;
            size_t row = 0;
            for (; row + 2 <= row_count; row += 2) {
                unpack_group(tile, row, weights[now ^ 1]);
                add_tile(weights[now], own + row * PRON_CHUNK, own_starts + row, 2, totals + row);
                unpack_group(tile, row + 1, weights[now ^ 1]);
            }
            if (row < row_count)
                add_tile(weights[now], own + row * PRON_CHUNK, own_starts + row, 1, totals + row);
            for (size_t group = row; group < GROUPS; group++)
                unpack_group(tile, group, weights[now ^ 1]);
        }
        for (size_t row = 0; row < row_count; row++)
            for (size_t i = 0; i < VECTORS; i++)
                _mm256_storeu_si256((__m256i *)(sums + row * width + first) + i, totals[row][i]);
    }
}

PRON_TARGET_AVX2 static inline __m256i dot(const int16_t *chunk, const __m256i vector[4]) {
    __m256i sums = _mm256_madd_epi16(load(chunk), vector[0]);
#pragma GCC unroll 3
    for (size_t i = 1; i < 4; i++)
        sums = _mm256_add_epi32(sums, _mm256_madd_epi16(load(chunk + 16 * i), vector[i]));
    return sums;
}

/* Leaves each half with a sum for each of the four. */
PRON_TARGET_AVX2 static inline __m256i fold(__m256i a, __m256i b, __m256i c, __m256i d) {
    __m256i ab = _mm256_add_epi32(_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
    __m256i cd = _mm256_add_epi32(_mm256_unpacklo_epi32(c, d), _mm256_unpackhi_epi32(c, d));
    return _mm256_add_epi32(_mm256_unpacklo_epi64(ab, cd), _mm256_unpackhi_epi64(ab, cd));
}

PRON_TARGET_AVX2 void pron_add_dots_avx2(const int16_t *matrix, const int16_t *vector,
                                         uint32_t count, int32_t *sums) {
    const __m256i x[4] = {load(vector), load(vector + 16), load(vector + 32), load(vector + 48)};
    for (; count >= 4; count -= 4, matrix += 4 * PRON_CHUNK, sums += 4) {
        __m256i halves = fold(dot(matrix, x), dot(matrix + PRON_CHUNK, x),
                              dot(matrix + 2 * PRON_CHUNK, x), dot(matrix + 3 * PRON_CHUNK, x));
        __m128i four =
            _mm_add_epi32(_mm256_castsi256_si128(halves), _mm256_extracti128_si256(halves, 1));
        _mm_storeu_si128((__m128i *)sums, _mm_add_epi32(four, _mm_loadu_si128((__m128i *)sums)));
    }
    if (count)
        pron_add_dots_plain(matrix, vector, count, sums);
}

PRON_TARGET_AVX2 static inline void rescale_avx2(const pron_output_scales *outputs,
                                                 pron_row_scale input, uint32_t count,
                                                 int32_t *row) {
    const int32_t *scales_q31 = outputs->scales_q31, *biases_q16 = outputs->biases_q16;
    const pron_rescaling by = pron_rescaling_of(outputs, input);
    for (size_t i = 0; i < count; i += 8) {
        __m256i sums = _mm256_mullo_epi32(load(row + i), _mm256_set1_epi32(input.multiplier));
        __m256i scales = load(scales_q31 + i), even = _mm256_mul_epi32(sums, scales);
        __m256i odd =
            _mm256_mul_epi32(_mm256_shuffle_epi32(sums, 0xF5), _mm256_shuffle_epi32(scales, 0xF5));
        __m256i value = _mm256_blend_epi32(_mm256_shuffle_epi32(even, 0xF5), odd, 0xAA);
        value = _mm256_min_epi32(_mm256_srai_epi32(value, by.down), _mm256_set1_epi32(by.limit));
        value = _mm256_slli_epi32(_mm256_max_epi32(value, _mm256_set1_epi32(-by.limit)), by.up);
        value = _mm256_add_epi32(value, _mm256_set1_epi32(by.half));
        _mm256_storeu_si256((__m256i *)(row + i), _mm256_add_epi32(value, load(biases_q16 + i)));
    }
}

PRON_TARGET_AVX2 static inline __m256i less_dip(__m256i x, __m256i dip_q15) {
    return _mm256_sub_epi32(_mm256_max_epi32(x, _mm256_setzero_si256()),
                            _mm256_add_epi32(dip_q15, dip_q15));
}

PRON_TARGET_AVX2 static inline void gelu_avx2(uint32_t count, int32_t *row) {
    const __m256i zero = _mm256_setzero_si256();
    for (const int32_t *end = row + count; row != end; row += 16) {
        __m256i a = load(row), b = load(row + 8);
        __m256i size = _mm256_packus_epi32(_mm256_srli_epi32(_mm256_abs_epi32(a), 2),
                                           _mm256_srli_epi32(_mm256_abs_epi32(b), 2));
        __m256i curve =
            _mm256_sub_epi16(_mm256_set1_epi16((int16_t)PRON_GELU_SQUARE),
                             _mm256_mulhi_epu16(size, _mm256_set1_epi16(PRON_GELU_CUBE)));
        __m256i slope =
            _mm256_add_epi16(_mm256_set1_epi16(PRON_GELU_LINEAR), _mm256_mulhi_epu16(size, curve));
        __m256i tail = _mm256_xor_si256(_mm256_mulhi_epu16(size, slope), _mm256_set1_epi16(-1));
        for (int squarings = 0; squarings < 3; squarings++)
            tail = _mm256_mulhi_epu16(tail, tail);
        __m256i dip = _mm256_mulhi_epu16(size, tail);
        _mm256_storeu_si256((__m256i *)row, less_dip(a, _mm256_unpacklo_epi16(dip, zero)));
        _mm256_storeu_si256((__m256i *)row + 1, less_dip(b, _mm256_unpackhi_epi16(dip, zero)));
    }
}

PRON_DEFINE_ROW_KERNELS(pron_avx2_rows, PRON_TARGET_AVX2, rescale_avx2, gelu_avx2);

const pron_transformer_kernels pron_transformer_avx2 = {"avx2", multiply_avx2, pron_add_dots_avx2,
                                                        &pron_avx2_rows};

#endif
