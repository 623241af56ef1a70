#include "arch/signal_kernels.h"

#if PRON_ARCH_NEON

#include <arm_neon.h>

typedef struct points {
    int32x4_t re, im;
} points;

/* GCC takes signed vector sums for C's, whose overflow is undefined. */
static inline int32x4_t add(int32x4_t a, int32x4_t b) {
    return vreinterpretq_s32_u32(vaddq_u32(vreinterpretq_u32_s32(a), vreinterpretq_u32_s32(b)));
}

static inline int32x4_t subtract(int32x4_t a, int32x4_t b) {
    return vreinterpretq_s32_u32(vsubq_u32(vreinterpretq_u32_s32(a), vreinterpretq_u32_s32(b)));
}

/* vqdmulh saturates for INT32_MIN squared alone, and no table may hold INT32_MIN. */
static inline int32x4_t multiply_high(int32x4_t value, int32x4_t table_q31) {
    return vshrq_n_s32(vqdmulhq_s32(value, table_q31), 1);
}

static inline points load(const int32_t *at, uint32_t size) {
    return (points){vld1q_s32(at), vld1q_s32(at + size)};
}

static inline void store(int32_t *at, uint32_t size, points value) {
    vst1q_s32(at, value.re);
    vst1q_s32(at + size, value.im);
}

static inline points plus(points a, points b) {
    return (points){add(a.re, b.re), add(a.im, b.im)};
}

static inline points minus(points a, points b) {
    return (points){subtract(a.re, b.re), subtract(a.im, b.im)};
}

static inline points shifted(points value, int bits) {
    int32x4_t left = vdupq_n_s32(-bits);
    return (points){vshlq_s32(value.re, left), vshlq_s32(value.im, left)};
}

static inline points rotate(points value, points by_q31) {
    return (points){
        subtract(multiply_high(value.re, by_q31.re), multiply_high(value.im, by_q31.im)),
        add(multiply_high(value.re, by_q31.im), multiply_high(value.im, by_q31.re))};
}

static inline int32_t sum_of_lanes(int32x4_t value) {
    int32x2_t pair = vpadd_s32(vget_low_s32(value), vget_high_s32(value));
    return vget_lane_s32(vpadd_s32(pair, pair), 0);
}

static pron_moments moments(const int16_t *samples, uint32_t count) {
    int64x2_t squares = vdupq_n_s64(0);
    int32x4_t sums = vdupq_n_s32(0);
    uint16x8_t peaks = vdupq_n_u16(0);
    for (; count >= 8; count -= 8, samples += 8) {
        int16x8_t values = vld1q_s16(samples);
        squares = vpadalq_s32(squares, vmull_s16(vget_low_s16(values), vget_low_s16(values)));
        squares = vpadalq_s32(squares, vmull_s16(vget_high_s16(values), vget_high_s16(values)));
        sums = vpadalq_s16(sums, values);
        peaks = vmaxq_u16(peaks, vreinterpretq_u16_s16(vabdq_s16(values, vdupq_n_s16(0))));
    }
    uint16x4_t peak = vpmax_u16(vget_low_u16(peaks), vget_high_u16(peaks));
    peak = vpmax_u16(peak, peak);
    pron_moments whole = {(uint64_t)(vgetq_lane_s64(squares, 0) + vgetq_lane_s64(squares, 1)),
                          sum_of_lanes(sums), vget_lane_u16(vpmax_u16(peak, peak), 0)};
    return pron_add_moments(whole, samples, count);
}

static uint32_t taper(const int16_t *samples, const int32_t *window_q31, uint32_t count,
                      int16_t emphasis_q14, int32_t offset_q14, int32_t *out, uint32_t size) {
    int32x4_t offset = vdupq_n_s32(offset_q14), bits = vdupq_n_s32(0);
    for (uint32_t i = 0; i < count; i += 8) {
        int16x4x2_t now = vld2_s16(samples + i), before = vld2_s16(samples + i - 1);
        int32x4x2_t window = vld2q_s32(window_q31 + i);
        int32x4_t even =
            vmlsl_n_s16(vshll_n_s16(now.val[0], PRON_EMPHASIS_BITS), before.val[0], emphasis_q14);
        int32x4_t odd =
            vmlsl_n_s16(vshll_n_s16(now.val[1], PRON_EMPHASIS_BITS), before.val[1], emphasis_q14);
        points value = {multiply_high(subtract(even, offset), window.val[0]),
                        multiply_high(subtract(odd, offset), window.val[1])};
        store(out + i / 2, size, value);
        bits = vorrq_s32(bits, vorrq_s32(vabsq_s32(value.re), vabsq_s32(value.im)));
    }
    int32x2_t pair = vorr_s32(vget_low_s32(bits), vget_high_s32(bits));
    return (uint32_t)(vget_lane_s32(pair, 0) | vget_lane_s32(pair, 1));
}

static inline void butterfly(const int32_t *in, uint32_t size, int shift, points out[4]) {
    uint32_t quarter = size / 4;
    points a = load(in, size), b = load(in + quarter, size);
    points c = load(in + 2 * quarter, size), d = load(in + 3 * quarter, size);
    if (shift) {
        a = shifted(a, shift);
        b = shifted(b, shift);
        c = shifted(c, shift);
        d = shifted(d, shift);
    }
    points bd_turned = {subtract(b.im, d.im), subtract(d.re, b.re)};
    out[0] = plus(plus(a, c), plus(b, d));
    out[1] = plus(minus(a, c), bd_turned);
    out[2] = minus(plus(a, c), plus(b, d));
    out[3] = minus(minus(a, c), bd_turned);
}

static void first_pass(const int32_t *in, int32_t *out, uint32_t size, int shift,
                       const int32_t *twiddles_q31) {
    uint32_t quarter = size / 4;
    for (uint32_t i = 0; i < quarter; i += 4) {
        points sums[4];
        butterfly(in + i, size, shift, sums);
        points a = shifted(sums[0], 1), b = rotate(sums[1], load(twiddles_q31 + i, quarter));
        points c = rotate(sums[2], load(twiddles_q31 + 2 * quarter + i, quarter));
        points d = rotate(sums[3], load(twiddles_q31 + 4 * quarter + i, quarter));
        int32x4x4_t re = {{a.re, b.re, c.re, d.re}}, im = {{a.im, b.im, c.im, d.im}};
        vst4q_s32(out + 4 * i, re);
        vst4q_s32(out + size + 4 * i, im);
    }
}

static inline points repeated(const int32_t *at, uint32_t size) {
    return (points){vld1q_dup_s32(at), vld1q_dup_s32(at + size)};
}

static void fft_pass(const int32_t *in, int32_t *out, uint32_t size, uint32_t stride, int shift,
                     const int32_t *twiddles_q31) {
    if (stride == 1) {
        first_pass(in, out, size, shift, twiddles_q31);
        return;
    }
    uint32_t quarter = size / 4;
    for (uint32_t i = 0; i < quarter; i += 4) {
        uint32_t group = i & ~(stride - 1);
        const int32_t *twiddle = twiddles_q31 + group;
        int32_t *target = out + i + 3 * group;
        points sums[4];
        butterfly(in + i, size, 0, sums);
        store(target, size, shifted(sums[0], 1));
        store(target + stride, size, rotate(sums[1], repeated(twiddle, quarter)));
        store(target + 2 * stride, size, rotate(sums[2], repeated(twiddle + 2 * quarter, quarter)));
        store(target + 3 * stride, size, rotate(sums[3], repeated(twiddle + 4 * quarter, quarter)));
    }
}

static void fft_last_pass(const int32_t *in, int32_t *out, uint32_t size, uint32_t stride) {
    for (uint32_t i = 0; i < stride; i += 4) {
        if (2 * stride == size) {
            points a = load(in + i, size), b = load(in + i + stride, size);
            store(out + i, size, plus(a, b));
            store(out + i + stride, size, minus(a, b));
            continue;
        }
        points sums[4];
        butterfly(in + i, size, 0, sums);
        store(out + i, size, sums[0]);
        store(out + i + stride, size, sums[1]);
        store(out + i + 2 * stride, size, sums[2]);
        store(out + i + 3 * stride, size, sums[3]);
    }
}

static inline points reversed(points value) {
    int32x4_t re = vrev64q_s32(value.re), im = vrev64q_s32(value.im);
    return (points){vextq_s32(re, re, 2), vextq_s32(im, im, 2)};
}

static void unfold(const int32_t *in, int32_t *out, uint32_t size, int shift,
                   const int32_t *twiddles_q31) {
    const points half = {vdupq_n_s32(1 << (shift - 1)), vdupq_n_s32(1 << (shift - 1))};
    for (uint32_t bin = 1; bin <= size / 2; bin += 4) {
        points low = load(in + bin, size), high = reversed(load(in + size - bin - 3, size));
        points even = {add(low.re, high.re), subtract(low.im, high.im)};
        points odd = {add(low.im, high.im), subtract(high.re, low.re)};
        even = plus(shifted(even, 1), half);
        odd = rotate(odd, load(twiddles_q31 + bin - 1, size / 2));
        store(out + bin, size, shifted(plus(even, odd), shift));
        store(out + size - bin - 3, size, reversed(shifted(minus(even, odd), shift)));
    }
}

static inline int32x4_t add_products(int32x4_t sums, const int16_t *a, const int16_t *b) {
    int16x8_t left = vld1q_s16(a), right = vld1q_s16(b);
    sums = vmlal_s16(sums, vget_low_s16(left), vget_low_s16(right));
    return vmlal_s16(sums, vget_high_s16(left), vget_high_s16(right));
}

static void dots(const int16_t *a, int32_t a_step, const int16_t *b, int32_t b_step,
                 uint32_t length, uint32_t count, int32_t *sums) {
    for (int32_t j = 0; j < (int32_t)count; j++) {
        const int16_t *left = a + j * a_step, *right = b + j * b_step;
        int32x4_t first = vdupq_n_s32(0), second = first;
        for (uint32_t i = 0; i < length; i += 16) {
            first = add_products(first, left + i, right + i);
            second = add_products(second, left + i + 8, right + i + 8);
        }
        sums[j] = sum_of_lanes(add(first, second));
    }
}

const pron_signal_kernels pron_signal_kernels_neon = {moments,       taper,  fft_pass,
                                                      fft_last_pass, unfold, dots};

#endif
