#include "arch/network_kernels.h"

#if PRON_ARCH_NEON && !defined(PRON_NO_NETWORK)

#include "arch/lanes.h"

PRON_BEGIN_NEON

static inline void store8(int32x4_t low, int32x4_t high, pron_int8_range range, int8_t *output) {
    int16x8_t values = vcombine_s16(vqmovn_s32(low), vqmovn_s32(high));
    int8x8_t bytes = vqmovn_s16(vqaddq_s16(values, vdupq_n_s16((int16_t)range.zero)));
    vst1_s8(output, vmax_s8(bytes, vdup_n_s8((int8_t)range.floor)));
}

static inline void requantize8(const pron_filter *filter, uint32_t first, int32x4_t low,
                               int32x4_t high, int8_t *output) {
    const int32_t *biases = filter->biases + first, *multipliers = filter->multipliers_q31 + first;
    int16x8_t shifts = vnegq_s16(vreinterpretq_s16_u16(vmovl_u8(vld1_u8(filter->shifts + first))));
    low = pron_lanes_rescale(vaddq_s32(low, vld1q_s32(biases)), vld1q_s32(multipliers),
                             vmovl_s16(vget_low_s16(shifts)));
    high = pron_lanes_rescale(vaddq_s32(high, vld1q_s32(biases + 4)), vld1q_s32(multipliers + 4),
                              vmovl_s16(vget_high_s16(shifts)));
    store8(low, high, filter->range, output + first);
}

/* The running sums of four outputs, in two halves. */
typedef struct quad {
    int32x4_t first, second;
} quad;

/* Adds eight inputs. Each output has two lanes, and each half two outputs. */
static inline quad accumulate(quad sums, const int8_t *weights, int8x8_t x) {
    int8x8_t x0 = vreinterpret_s8_s32(vdup_lane_s32(vreinterpret_s32_s8(x), 0));
    int8x8_t x1 = vreinterpret_s8_s32(vdup_lane_s32(vreinterpret_s32_s8(x), 1));
    int16x8_t low = vmlal_s8(vmull_s8(vld1_s8(weights), x0), vld1_s8(weights + 64), x1);
    int16x8_t high = vmlal_s8(vmull_s8(vld1_s8(weights + 8), x0), vld1_s8(weights + 72), x1);
    return (quad){vpadalq_s16(sums.first, low), vpadalq_s16(sums.second, high)};
}

static inline int32x4_t total(quad sums) {
    int32x4x2_t lanes = vuzpq_s32(sums.first, sums.second);
    return vaddq_s32(lanes.val[0], lanes.val[1]);
}

/* Inlined into each caller, so that the two functions are too. A block's weights stay in the cache
 * from row to row. */
static inline __attribute__((always_inline)) void
convolve(const pron_filter filter, const int8_t *inputs, int8_t *const outputs[PRON_BATCH],
         quad (*add_inputs)(quad, const int8_t *, int8x8_t), int32x4_t (*join)(quad)) {
    for (uint32_t first = 0; first < filter.output_count; first += PRON_OUTPUT_BLOCK) {
        const int8_t *next = inputs;
        for (uint32_t row = 0; row < PRON_BATCH; row++) {
            const int8_t *weights = pron_weights_of(&filter, first);
            quad a = {vdupq_n_s32(0), vdupq_n_s32(0)}, b = a, c = a, d = a;
            for (const int8_t *end = next + filter.input_count; next != end; next += 8) {
                int8x8_t x = vld1_s8(next);
                a = add_inputs(a, weights, x);
                b = add_inputs(b, weights + 16, x);
                c = add_inputs(c, weights + 32, x);
                d = add_inputs(d, weights + 48, x);
                weights += 128;
            }
            requantize8(&filter, first, join(a), join(b), outputs[row]);
            requantize8(&filter, first + 8, join(c), join(d), outputs[row]);
        }
    }
}

void pron_convolve_neon(const pron_filter *filter, const int8_t *inputs, void *scratch,
                        int8_t *const outputs[PRON_BATCH]) {
    (void)scratch;
    convolve(*filter, inputs, outputs, accumulate, total);
}

#if PRON_ARCH_NEON_DOT

PRON_TARGET_DOT static inline quad accumulate_dot(quad sums, const int8_t *weights, int8x8_t x) {
    __asm__(PRON_ALLOW_DOT "sdot %0.4s, %2.16b, %4.4b[0]\n"
                           "sdot %1.4s, %3.16b, %4.4b[1]"
            : "+&w"(sums.first), "+w"(sums.second)
            : "w"(vld1q_s8(weights)), "w"(vld1q_s8(weights + 64)), "w"(x));
    return sums;
}

static inline int32x4_t total_dot(quad sums) {
    return vaddq_s32(sums.first, sums.second);
}

PRON_TARGET_DOT void pron_convolve_neon_dot(const pron_filter *filter, const int8_t *inputs,
                                            void *scratch, int8_t *const outputs[PRON_BATCH]) {
    (void)scratch;
    convolve(*filter, inputs, outputs, accumulate_dot, total_dot);
}

#endif

static inline int32x4_t rescale_by(const pron_int8_sum *sum, int term, int32x4_t value) {
    return pron_lanes_rescale(value, vdupq_n_s32(sum->multipliers_q31[term]),
                              vdupq_n_s32(-(int32_t)sum->shifts[term]));
}

static inline int32x4_t add4(const pron_int8_sum *sum, int16x4_t own, int16x4_t residual) {
    int32x4_t a = rescale_by(sum, 0, vshlq_n_s32(vmovl_s16(own), PRON_ADD_HEADROOM));
    int32x4_t b = rescale_by(sum, 1, vshlq_n_s32(vmovl_s16(residual), PRON_ADD_HEADROOM));
    return rescale_by(sum, 2, vaddq_s32(a, b));
}

void pron_add_neon(const pron_int8_sum *settings, const int8_t *residual, uint32_t count,
                   int8_t *row) {
    const pron_int8_sum sum = *settings;
    for (const int8_t *end = row + count; row != end; row += 8, residual += 8) {
        int16x8_t a = vsubl_s8(vld1_s8(row), vdup_n_s8((int8_t)sum.zeros[0]));
        int16x8_t b = vsubl_s8(vld1_s8(residual), vdup_n_s8((int8_t)sum.zeros[1]));
        store8(add4(&sum, vget_low_s16(a), vget_low_s16(b)),
               add4(&sum, vget_high_s16(a), vget_high_s16(b)), sum.range, row);
    }
}

PRON_END_NEON

#endif
