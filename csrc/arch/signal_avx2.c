#include "arch/signal_kernels.h"

#if PRON_ARCH_AVX2

#include <immintrin.h>

#define INLINE PRON_TARGET_AVX2 static inline __attribute__((always_inline))

typedef struct points {
    __m256i re, im;
} points;

INLINE __m256i load(const void *at) {
    return _mm256_loadu_si256(at);
}

INLINE void store(void *at, __m256i value) {
    _mm256_storeu_si256(at, value);
}

INLINE points load_points(const int32_t *at, uint32_t size) {
    return (points){load(at), load(at + size)};
}

INLINE void store_points(int32_t *at, uint32_t size, points value) {
    store(at, value.re);
    store(at + size, value.im);
}

INLINE points plus(points a, points b) {
    return (points){_mm256_add_epi32(a.re, b.re), _mm256_add_epi32(a.im, b.im)};
}

INLINE points minus(points a, points b) {
    return (points){_mm256_sub_epi32(a.re, b.re), _mm256_sub_epi32(a.im, b.im)};
}

INLINE points shifted(points value, int bits) {
    return (points){_mm256_srai_epi32(value.re, bits), _mm256_srai_epi32(value.im, bits)};
}

INLINE __m256i odd_lanes(__m256i value) {
    return _mm256_shuffle_epi32(value, 0xF5);
}

INLINE __m256i high_halves(__m256i even_products, __m256i odd_products) {
    return _mm256_blend_epi32(odd_lanes(even_products), odd_products, 0xAA);
}

INLINE __m256i multiply_high(__m256i a, __m256i b) {
    return high_halves(_mm256_mul_epi32(a, b), _mm256_mul_epi32(odd_lanes(a), odd_lanes(b)));
}

/* Of the even lanes. 32-bit sums, so that no carry comes up from the products' low halves. */
INLINE points wide_product(points a, points b) {
    return (points){_mm256_sub_epi32(_mm256_mul_epi32(a.re, b.re), _mm256_mul_epi32(a.im, b.im)),
                    _mm256_add_epi32(_mm256_mul_epi32(a.re, b.im), _mm256_mul_epi32(a.im, b.re))};
}

INLINE points odd_points(points value) {
    return (points){odd_lanes(value.re), odd_lanes(value.im)};
}

INLINE points rotate(points value, points even_twiddles, points odd_twiddles) {
    points even = wide_product(value, even_twiddles);
    points odd = wide_product(odd_points(value), odd_twiddles);
    return (points){high_halves(even.re, odd.re), high_halves(even.im, odd.im)};
}

INLINE __m128i sum_of_halves(__m256i value) {
    return _mm_add_epi32(_mm256_castsi256_si128(value), _mm256_extracti128_si256(value, 1));
}

INLINE int32_t sum_of_lanes(__m256i value) {
    __m128i sums = sum_of_halves(value);
    sums = _mm_add_epi32(sums, _mm_shuffle_epi32(sums, 0x4E));
    return _mm_cvtsi128_si32(_mm_add_epi32(sums, _mm_shuffle_epi32(sums, 0xB1)));
}

PRON_TARGET_AVX2 static pron_moments moments(const int16_t *samples, uint32_t count) {
    const __m256i zero = _mm256_setzero_si256();
    __m256i squares = zero, sums = zero, peaks = zero;
    for (; count >= 16; count -= 16, samples += 16) {
        __m256i values = load(samples), pairs = _mm256_madd_epi16(values, values);
        squares =
            _mm256_add_epi64(squares, _mm256_add_epi64(_mm256_srli_epi64(pairs, 32),
                                                       _mm256_blend_epi32(pairs, zero, 0xAA)));
        sums = _mm256_add_epi32(sums, _mm256_madd_epi16(values, _mm256_set1_epi16(1)));
        peaks = _mm256_max_epu16(peaks, _mm256_abs_epi16(values));
    }
    uint64_t lanes[4];
    store(lanes, squares);
    __m128i peak = _mm_max_epu16(_mm256_castsi256_si128(peaks), _mm256_extracti128_si256(peaks, 1));
    __m128i least = _mm_minpos_epu16(_mm_xor_si128(peak, _mm_set1_epi16(-1)));
    pron_moments whole = {lanes[0] + lanes[1] + lanes[2] + lanes[3], sum_of_lanes(sums),
                          0xFFFF - _mm_extract_epi16(least, 0)};
    return pron_add_moments(whole, samples, count);
}

PRON_TARGET_AVX2 static uint32_t taper(const int16_t *samples, const int32_t *window_q31,
                                       uint32_t count, int16_t emphasis_q14, int32_t offset_q14,
                                       int32_t *out, uint32_t size) {
    const __m256i filter = _mm256_unpacklo_epi16(_mm256_set1_epi16((int16_t)-emphasis_q14),
                                                 _mm256_set1_epi16(1 << PRON_EMPHASIS_BITS));
    const __m256i offset = _mm256_set1_epi32(offset_q14);
    const __m256i even_first = _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7);
    __m256i bits = _mm256_setzero_si256();
    for (uint32_t i = 0; i < count; i += 16) {
        __m256i even = _mm256_sub_epi32(_mm256_madd_epi16(load(samples + i - 1), filter), offset);
        __m256i odd = _mm256_sub_epi32(_mm256_madd_epi16(load(samples + i), filter), offset);
        __m256i low = _mm256_permutevar8x32_epi32(load(window_q31 + i), even_first);
        __m256i high = _mm256_permutevar8x32_epi32(load(window_q31 + i + 8), even_first);
        points value = {multiply_high(even, _mm256_permute2x128_si256(low, high, 0x20)),
                        multiply_high(odd, _mm256_permute2x128_si256(low, high, 0x31))};
        store_points(out + i / 2, size, value);
        bits = _mm256_or_si256(
            bits, _mm256_or_si256(_mm256_abs_epi32(value.re), _mm256_abs_epi32(value.im)));
    }
    __m128i half = _mm_or_si128(_mm256_castsi256_si128(bits), _mm256_extracti128_si256(bits, 1));
    uint64_t pair = (uint64_t)(_mm_cvtsi128_si64(half) | _mm_extract_epi64(half, 1));
    return (uint32_t)(pair | pair >> 32);
}

INLINE void butterfly(const int32_t *in, uint32_t size, int shift, points out[4]) {
    uint32_t quarter = size / 4;
    points a = shifted(load_points(in, size), shift);
    points b = shifted(load_points(in + quarter, size), shift);
    points c = shifted(load_points(in + 2 * quarter, size), shift);
    points d = shifted(load_points(in + 3 * quarter, size), shift);
    points bd_turned = {_mm256_sub_epi32(b.im, d.im), _mm256_sub_epi32(d.re, b.re)};
    out[0] = plus(plus(a, c), plus(b, d));
    out[1] = plus(minus(a, c), bd_turned);
    out[2] = minus(plus(a, c), plus(b, d));
    out[3] = minus(minus(a, c), bd_turned);
}

INLINE points rotate_groups(points value, const int32_t *twiddle, uint32_t quarter,
                            uint32_t stride) {
    if (stride > 4) {
        points shared = {_mm256_set1_epi32(twiddle[0]), _mm256_set1_epi32(twiddle[quarter])};
        return rotate(value, shared, shared);
    }
    points each = load_points(twiddle, quarter);
    if (stride == 1)
        return rotate(value, each, odd_points(each));
    points shared = {_mm256_shuffle_epi32(each.re, 0), _mm256_shuffle_epi32(each.im, 0)};
    return rotate(value, shared, shared);
}

/* Interleaves four vectors in runs of `stride` lanes. */
INLINE void scatter(int32_t *at, uint32_t stride, __m256i a, __m256i b, __m256i c, __m256i d) {
    if (stride > 4) {
        store(at, a);
        store(at + stride, b);
        store(at + 2 * stride, c);
        store(at + 3 * stride, d);
        return;
    }
    if (stride == 1) {
        __m256i ab_low = _mm256_unpacklo_epi32(a, b), ab_high = _mm256_unpackhi_epi32(a, b);
        __m256i cd_low = _mm256_unpacklo_epi32(c, d), cd_high = _mm256_unpackhi_epi32(c, d);
        a = _mm256_unpacklo_epi64(ab_low, cd_low);
        b = _mm256_unpackhi_epi64(ab_low, cd_low);
        c = _mm256_unpacklo_epi64(ab_high, cd_high);
        d = _mm256_unpackhi_epi64(ab_high, cd_high);
    }
    store(at, _mm256_permute2x128_si256(a, b, 0x20));
    store(at + 8, _mm256_permute2x128_si256(c, d, 0x20));
    store(at + 16, _mm256_permute2x128_si256(a, b, 0x31));
    store(at + 24, _mm256_permute2x128_si256(c, d, 0x31));
}

INLINE void pass(const int32_t *in, int32_t *out, uint32_t size, uint32_t stride, int shift,
                 const int32_t *twiddles_q31) {
    uint32_t quarter = size / 4;
    for (uint32_t i = 0; i < quarter; i += 8) {
        uint32_t group = i & ~(stride - 1);
        points sums[4];
        butterfly(in + i, size, shift, sums);
        points a = shifted(sums[0], 1);
        points b = rotate_groups(sums[1], twiddles_q31 + group, quarter, stride);
        points c = rotate_groups(sums[2], twiddles_q31 + 2 * quarter + group, quarter, stride);
        points d = rotate_groups(sums[3], twiddles_q31 + 4 * quarter + group, quarter, stride);
        scatter(out + i + 3 * group, stride, a.re, b.re, c.re, d.re);
        scatter(out + size + i + 3 * group, stride, a.im, b.im, c.im, d.im);
    }
}

PRON_TARGET_AVX2 static void fft_pass(const int32_t *in, int32_t *out, uint32_t size,
                                      uint32_t stride, int shift, const int32_t *twiddles_q31) {
    if (stride > 4)
        pass(in, out, size, stride, 0, twiddles_q31);
    else if (stride == 4)
        pass(in, out, size, 4, 0, twiddles_q31);
    else
        pass(in, out, size, 1, shift, twiddles_q31);
}

PRON_TARGET_AVX2 static void fft_last_pass(const int32_t *in, int32_t *out, uint32_t size,
                                           uint32_t stride) {
    for (uint32_t i = 0; i < stride; i += 8) {
        if (2 * stride == size) {
            points a = load_points(in + i, size), b = load_points(in + i + stride, size);
            store_points(out + i, size, plus(a, b));
            store_points(out + i + stride, size, minus(a, b));
            continue;
        }
        points sums[4];
        butterfly(in + i, size, 0, sums);
        for (uint32_t k = 0; k < 4; k++)
            store_points(out + i + k * stride, size, sums[k]);
    }
}

INLINE points reversed(points value) {
    const __m256i order = _mm256_setr_epi32(7, 6, 5, 4, 3, 2, 1, 0);
    return (points){_mm256_permutevar8x32_epi32(value.re, order),
                    _mm256_permutevar8x32_epi32(value.im, order)};
}

PRON_TARGET_AVX2 static void unfold(const int32_t *in, int32_t *out, uint32_t size, int shift,
                                    const int32_t *twiddles_q31) {
    const points half = {_mm256_set1_epi32(1 << (shift - 1)), _mm256_set1_epi32(1 << (shift - 1))};
    for (uint32_t bin = 1; bin <= size / 2; bin += 8) {
        points low = load_points(in + bin, size);
        points high = reversed(load_points(in + size - bin - 7, size));
        points even = {_mm256_add_epi32(low.re, high.re), _mm256_sub_epi32(low.im, high.im)};
        points odd = {_mm256_add_epi32(low.im, high.im), _mm256_sub_epi32(high.re, low.re)};
        points twiddles = load_points(twiddles_q31 + bin - 1, size / 2);
        even = plus(shifted(even, 1), half);
        odd = rotate(odd, twiddles, odd_points(twiddles));
        store_points(out + bin, size, shifted(plus(even, odd), shift));
        store_points(out + size - bin - 7, size, reversed(shifted(minus(even, odd), shift)));
    }
}

INLINE __m256i dot(const int16_t *a, const int16_t *b, uint32_t length) {
    __m256i sums = _mm256_setzero_si256();
    for (uint32_t i = 0; i < length; i += 16)
        sums = _mm256_add_epi32(sums, _mm256_madd_epi16(load(a + i), load(b + i)));
    return sums;
}

INLINE void dots_of_length(const int16_t *a, int32_t a_step, const int16_t *b, int32_t b_step,
                           uint32_t length, uint32_t count, int32_t *sums) {
    int32_t j = 0;
    for (; j + 4 <= (int32_t)count; j += 4) {
        const int16_t *left = a + j * a_step, *right = b + j * b_step;
        __m256i first =
            _mm256_hadd_epi32(dot(left, right, length), dot(left + a_step, right + b_step, length));
        __m256i second = _mm256_hadd_epi32(dot(left + 2 * a_step, right + 2 * b_step, length),
                                           dot(left + 3 * a_step, right + 3 * b_step, length));
        _mm_storeu_si128((void *)(sums + j), sum_of_halves(_mm256_hadd_epi32(first, second)));
    }
    for (; j < (int32_t)count; j++)
        sums[j] = sum_of_lanes(dot(a + j * a_step, b + j * b_step, length));
}

PRON_TARGET_AVX2 static void dots(const int16_t *a, int32_t a_step, const int16_t *b,
                                  int32_t b_step, uint32_t length, uint32_t count, int32_t *sums) {
    /* The lengths of the pitch tracker at 16 kHz, for the compiler to unroll. */
    if (length == 32)
        dots_of_length(a, a_step, b, b_step, 32, count, sums);
    else if (length == 80)
        dots_of_length(a, a_step, b, b_step, 80, count, sums);
    else
        dots_of_length(a, a_step, b, b_step, length, count, sums);
}

const pron_signal_kernels pron_signal_kernels_avx2 = {moments,       taper,  fft_pass,
                                                      fft_last_pass, unfold, dots};

#endif
