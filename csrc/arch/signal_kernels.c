/* The plain C kernels, which define what the SIMD ones must give. */
#include "arch/signal_kernels.h"
#include "base/fixed.h"
#include "base/hints.h"

typedef struct point {
    int32_t re, im;
} point;

static inline int32_t add(int32_t a, int32_t b) {
    return (int32_t)((uint32_t)a + (uint32_t)b);
}

static inline int32_t subtract(int32_t a, int32_t b) {
    return (int32_t)((uint32_t)a - (uint32_t)b);
}

static inline int32_t multiply_high(int32_t a, int32_t b) {
    return (int32_t)(uint32_t)((uint64_t)((int64_t)a * b) >> 32);
}

/* Half of the product. */
static inline point rotate(point value, int32_t re_q31, int32_t im_q31) {
    return (point){subtract(multiply_high(value.re, re_q31), multiply_high(value.im, im_q31)),
                   add(multiply_high(value.re, im_q31), multiply_high(value.im, re_q31))};
}

pron_moments pron_add_moments(pron_moments so_far, const int16_t *samples, uint32_t count) {
    int32_t high = so_far.peak, low = 0;
    for (uint32_t i = 0; i < count; i++) {
        int32_t sample = samples[i];
        so_far.squares += (uint32_t)(sample * sample);
        so_far.sum += sample;
        high = pron_max(high, sample);
        low = pron_min(low, sample);
    }
    so_far.peak = pron_max(high, -low);
    return so_far;
}

static pron_moments moments(const int16_t *samples, uint32_t count) {
    return pron_add_moments((pron_moments){0, 0, 0}, samples, count);
}

static uint32_t taper(const int16_t *samples, const int32_t *window_q31, uint32_t count,
                      int16_t emphasis_q14, int32_t offset_q14, int32_t *points, uint32_t size) {
    int32_t bits = 0;
    for (const int16_t *end = samples + count; samples < end; samples += 2, window_q31 += 2) {
        int32_t even_q14 = samples[0] * (1 << PRON_EMPHASIS_BITS) - samples[-1] * emphasis_q14;
        int32_t odd_q14 = samples[1] * (1 << PRON_EMPHASIS_BITS) - samples[0] * emphasis_q14;
        int32_t re = multiply_high(subtract(even_q14, offset_q14), window_q31[0]);
        int32_t im = multiply_high(subtract(odd_q14, offset_q14), window_q31[1]);
        points[size] = im;
        *points++ = re;
        bits |= pron_abs(re) | pron_abs(im);
    }
    return (uint32_t)bits;
}

static inline point load(const int32_t *at, uint32_t size, int shift) {
    return (point){pron_shift32(at[0], shift), pron_shift32(at[size], shift)};
}

static inline void store(int32_t *at, uint32_t size, point value) {
    at[0] = value.re;
    at[size] = value.im;
}

static inline point plus(point a, point b) {
    return (point){add(a.re, b.re), add(a.im, b.im)};
}

static inline point minus(point a, point b) {
    return (point){subtract(a.re, b.re), subtract(a.im, b.im)};
}

static inline void butterfly(const int32_t *in, uint32_t size, int shift, point out[4]) {
    uint32_t quarter = size / 4;
    point a = load(in, size, shift), c = load(in + 2 * quarter, size, shift);
    point ac_sum = plus(a, c), ac_difference = minus(a, c);
    point b = load(in + quarter, size, shift), d = load(in + 3 * quarter, size, shift);
    point bd_sum = plus(b, d), bd_turned = {subtract(b.im, d.im), subtract(d.re, b.re)};
    out[0] = plus(ac_sum, bd_sum);
    out[1] = plus(ac_difference, bd_turned);
    out[2] = minus(ac_sum, bd_sum);
    out[3] = minus(ac_difference, bd_turned);
}

static void fft_pass(const int32_t *in, int32_t *out, uint32_t size, uint32_t stride, int shift,
                     const int32_t *twiddles_q31) {
    uint32_t quarter = size / 4;
    for (uint32_t i = 0; i < quarter; i++) {
        uint32_t group = i & ~(stride - 1);
        const int32_t *twiddle = twiddles_q31 + group;
        int32_t *target = out + i + 3 * group;
        point sums[4];
        butterfly(in + i, size, shift, sums);
        store(target, size, (point){pron_shift32(sums[0].re, 1), pron_shift32(sums[0].im, 1)});
        store(target + stride, size, rotate(sums[1], twiddle[0], twiddle[quarter]));
        twiddle += 2 * quarter;
        store(target + 2 * stride, size, rotate(sums[2], twiddle[0], twiddle[quarter]));
        twiddle += 2 * quarter;
        store(target + 3 * stride, size, rotate(sums[3], twiddle[0], twiddle[quarter]));
    }
}

static void fft_last_pass(const int32_t *in, int32_t *out, uint32_t size, uint32_t stride) {
    if (2 * stride == size) {
        for (uint32_t i = 0; i < stride; i++) {
            point a = load(in + i, size, 0), b = load(in + i + stride, size, 0);
            store(out + i, size, plus(a, b));
            store(out + i + stride, size, minus(a, b));
        }
        return;
    }
    for (uint32_t i = 0; i < stride; i++) {
        point sums[4];
        butterfly(in + i, size, 0, sums);
        store(out + i, size, sums[0]);
        store(out + i + stride, size, sums[1]);
        store(out + i + 2 * stride, size, sums[2]);
        store(out + i + 3 * stride, size, sums[3]);
    }
}

static void unfold(const int32_t *in, int32_t *out, uint32_t size, int shift,
                   const int32_t *twiddles_q31) {
    int32_t half = 1 << (shift - 1);
    for (uint32_t bin = 1; bin <= size / 2; bin++, twiddles_q31++) {
        point low = load(in + bin, size, 0), high = load(in + size - bin, size, 0);
        point even = {add(pron_shift32(add(low.re, high.re), 1), half),
                      add(pron_shift32(subtract(low.im, high.im), 1), half)};
        point odd = {add(low.im, high.im), subtract(high.re, low.re)};
        odd = rotate(odd, twiddles_q31[0], twiddles_q31[size / 2]);
        /* The upper bin is left conjugated: only its magnitude is used. */
        low = plus(even, odd);
        high = minus(even, odd);
        store(out + bin, size, (point){pron_shift32(low.re, shift), pron_shift32(low.im, shift)});
        store(out + size - bin, size,
              (point){pron_shift32(high.re, shift), pron_shift32(high.im, shift)});
    }
}

/* Where there are vectors, a compiler does better with a simple loop. */
#define AT_ONCE (UINTPTR_MAX > UINT32_MAX || PRON_ARCH_WASM || PRON_ARCH_DSP ? 1 : 16)

static void dots(const int16_t *a, int32_t a_step, const int16_t *b, int32_t b_step,
                 uint32_t length, uint32_t count, int32_t *sums) {
    for (int32_t j = 0; j < (int32_t)count; j++) {
        const int16_t *left = a + j * a_step, *right = b + j * b_step;
        uint32_t sum = 0;
        for (const int16_t *end = left + length; left != end; left += AT_ONCE, right += AT_ONCE) {
            PRON_UNROLLED
            for (int i = 0; i < AT_ONCE; i++)
                sum += (uint32_t)(left[i] * right[i]);
        }
        sums[j] = (int32_t)sum;
    }
}

const pron_signal_kernels *pron_signal_kernels_choose(bool simd) {
    static const pron_signal_kernels PLAIN = {moments,       taper,  fft_pass,
                                              fft_last_pass, unfold, dots};
    if (!simd)
        return &PLAIN;
#if PRON_ARCH_AVX2
    if (pron_cpu_has_avx2())
        return &pron_signal_kernels_avx2;
#endif
#if PRON_ARCH_NEON
    if (pron_cpu_has_neon())
        return &pron_signal_kernels_neon;
#endif
#if PRON_ARCH_HELIUM
    return &pron_signal_kernels_helium;
#elif PRON_ARCH_DSP
    static const pron_signal_kernels DSP = {moments,       taper,  fft_pass,
                                            fft_last_pass, unfold, pron_dots_dsp};
    return &DSP;
#else
    return &PLAIN;
#endif
}
