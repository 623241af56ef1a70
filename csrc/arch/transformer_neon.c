/* Sixteen bytes of weights are four inputs of four outputs in their low halves, and of four more in
 * their high halves. */
#include "arch/transformer_rows.h"

#if PRON_ARCH_NEON && PRON_HAS_TRANSFORMER

#include <arm_neon.h>

PRON_BEGIN_NEON

/* As many as the registers hold. */
#ifdef __aarch64__
#define ROWS_AT_ONCE 4
#else
#define ROWS_AT_ONCE 2
#endif

static inline void rescale_neon(const pron_output_scales *outputs, pron_row_scale input,
                                uint32_t count, int32_t *row) {
    const int32_t *scales_q31 = outputs->scales_q31, *biases_q16 = outputs->biases_q16;
    const pron_rescaling by = pron_rescaling_of(outputs, input);
    for (size_t i = 0; i < count; i += 4) {
        int32x4_t sums = vmulq_n_s32(vld1q_s32(row + i), input.multiplier);
        int32x4_t doubled = vqdmulhq_s32(sums, vld1q_s32(scales_q31 + i));
        int32x4_t value = vshlq_s32(doubled, vdupq_n_s32(-1 - by.down));
        value = vmaxq_s32(vminq_s32(value, vdupq_n_s32(by.limit)), vdupq_n_s32(-by.limit));
        value = vaddq_s32(vshlq_s32(value, vdupq_n_s32(by.up)), vdupq_n_s32(by.half));
        vst1q_s32(row + i, vaddq_s32(value, vld1q_s32(biases_q16 + i)));
    }
}

static inline uint16x8_t times(uint16x8_t a, uint16x8_t b) {
    uint32x4_t low = vmull_u16(vget_low_u16(a), vget_low_u16(b));
    uint32x4_t high = vmull_u16(vget_high_u16(a), vget_high_u16(b));
    return vuzpq_u16(vreinterpretq_u16_u32(low), vreinterpretq_u16_u32(high)).val[1];
}

static inline int32x4_t less_dip(int32x4_t x, uint16x4_t dip_q15) {
    return vsubq_s32(vmaxq_s32(x, vdupq_n_s32(0)), vreinterpretq_s32_u32(vshll_n_u16(dip_q15, 1)));
}

static inline void gelu_neon(uint32_t count, int32_t *row) {
    for (const int32_t *end = row + count; row != end; row += 8) {
        int32x4_t a = vld1q_s32(row), b = vld1q_s32(row + 4);
        uint16x8_t size =
            vcombine_u16(vqshrun_n_s32(vabsq_s32(a), 2), vqshrun_n_s32(vabsq_s32(b), 2));
        uint16x8_t curve =
            vsubq_u16(vdupq_n_u16(PRON_GELU_SQUARE), times(size, vdupq_n_u16(PRON_GELU_CUBE)));
        uint16x8_t slope = vaddq_u16(vdupq_n_u16(PRON_GELU_LINEAR), times(size, curve));
        uint16x8_t tail = vmvnq_u16(times(size, slope));
        for (int squarings = 0; squarings < 3; squarings++)
            tail = times(tail, tail);
        uint16x8_t dip = times(size, tail);
        vst1q_s32(row, less_dip(a, vget_low_u16(dip)));
        vst1q_s32(row + 4, less_dip(b, vget_high_u16(dip)));
    }
}

PRON_DEFINE_ROW_KERNELS(pron_neon_rows, , rescale_neon, gelu_neon);

static inline int32x4_t add_neighbours(int32x4_t a, int32x4_t b) {
#ifdef __aarch64__
    return vpaddq_s32(a, b);
#else
    return vcombine_s32(vpadd_s32(vget_low_s32(a), vget_high_s32(a)),
                        vpadd_s32(vget_low_s32(b), vget_high_s32(b)));
#endif
}

static inline int16x8_t add_short_neighbours(int16x8_t a, int16x8_t b) {
#ifdef __aarch64__
    return vpaddq_s16(a, b);
#else
    return vcombine_s16(vpadd_s16(vget_low_s16(a), vget_high_s16(a)),
                        vpadd_s16(vget_low_s16(b), vget_high_s16(b)));
#endif
}

static void add_dots_neon(const int16_t *matrix, const int16_t *vector, uint32_t count,
                          int32_t *sums) {
    for (; count >= 4; count -= 4, matrix += 4 * PRON_CHUNK, sums += 4) {
        int32x4_t own[4] = {vdupq_n_s32(0), vdupq_n_s32(0), vdupq_n_s32(0), vdupq_n_s32(0)};
#pragma GCC unroll 8
        for (size_t i = 0; i < PRON_CHUNK; i += 8) {
            int16x8_t x = vld1q_s16(vector + i);
#pragma GCC unroll 4
            for (size_t row = 0; row < 4; row++) {
                int16x8_t y = vld1q_s16(matrix + row * PRON_CHUNK + i);
                own[row] = vmlal_s16(own[row], vget_low_s16(x), vget_low_s16(y));
#ifdef __aarch64__
                own[row] = vmlal_high_s16(own[row], x, y);
#else
                own[row] = vmlal_s16(own[row], vget_high_s16(x), vget_high_s16(y));
#endif
            }
        }
        int32x4_t four =
            add_neighbours(add_neighbours(own[0], own[1]), add_neighbours(own[2], own[3]));
        vst1q_s32(sums, vaddq_s32(vld1q_s32(sums), four));
    }
    if (count)
        pron_add_dots_plain(matrix, vector, count, sums);
}

/* Takes the next four inputs. Left to itself, GCC loads far ahead and runs out of registers. */
PRON_INLINE void add_four(int16x8_t sums[4], int8x16_t low, int8x16_t high, const int8_t **inputs) {
#ifdef __aarch64__
    int8x16_t x;
    __asm__ volatile("ld1r {%0.4s}, [%1], #4" : "=w"(x), "+r"(*inputs) : : "memory");
    sums[0] = vmlal_s8(sums[0], vget_low_s8(low), vget_low_s8(x));
    sums[1] = vmlal_high_s8(sums[1], low, x);
    sums[2] = vmlal_s8(sums[2], vget_low_s8(high), vget_low_s8(x));
    sums[3] = vmlal_high_s8(sums[3], high, x);
#else
    int8x8_t x;
    __asm__ volatile("vld1.32 {%P0[]}, [%1]!" : "=w"(x), "+r"(*inputs) : : "memory");
    sums[0] = vmlal_s8(sums[0], vget_low_s8(low), x);
    sums[1] = vmlal_s8(sums[1], vget_high_s8(low), x);
    sums[2] = vmlal_s8(sums[2], vget_low_s8(high), x);
    sums[3] = vmlal_s8(sums[3], vget_high_s8(high), x);
#endif
    __asm__ volatile("" : "+w"(sums[0]), "+w"(sums[1]), "+w"(sums[2]), "+w"(sums[3]));
}

/* Each lane sums 16 products, and so two lanes together still fit 16 bits. */
PRON_INLINE void add_chunk(const int8_t *levels, const int8_t *rows,
                           int32x4_t totals[ROWS_AT_ONCE][2]) {
    int16x8_t sums[ROWS_AT_ONCE][4];
#pragma GCC unroll 16
    for (size_t i = 0; i < 4 * ROWS_AT_ONCE; i++)
        sums[i / 4][i % 4] = vdupq_n_s16(0);
    const int8_t *inputs[ROWS_AT_ONCE];
#pragma GCC unroll 4
    for (size_t row = 0; row < ROWS_AT_ONCE; row++)
        inputs[row] = rows + row * PRON_CHUNK;
#pragma GCC unroll 16
    for (size_t input = 0; input < PRON_CHUNK; input += 4) {
        int8x16_t both = vld1q_s8(levels + 16 * input);
        int8x16_t low = vshrq_n_s8(vshlq_n_s8(both, 4), 4), high = vshrq_n_s8(both, 4);
#pragma GCC unroll 4
        for (size_t row = 0; row < ROWS_AT_ONCE; row++)
            add_four(sums[row], low, high, &inputs[row]);
    }
#pragma GCC unroll 4
    for (size_t row = 0; row < ROWS_AT_ONCE; row++) {
        totals[row][0] =
            vpadalq_s16(totals[row][0], add_short_neighbours(sums[row][0], sums[row][1]));
        totals[row][1] =
            vpadalq_s16(totals[row][1], add_short_neighbours(sums[row][2], sums[row][3]));
    }
}

/* A tile stays in the nearest cache while all the rows go through it. */
static void multiply_neon(const pron_matrix *matrix, const int8_t *rows, uint32_t row_count,
                          void *scratch, int32_t *sums) {
    (void)scratch;
    const uint8_t *tile = matrix->levels;
    for (size_t first = 0; first < matrix->output_count; first += PRON_PANEL) {
        int32x4_t totals[4][PRON_MOST_ROWS][2];
        memset(totals, 0, sizeof totals);
        for (size_t input = 0; input < matrix->input_count; input += PRON_CHUNK) {
            for (size_t row = 0; row < row_count; row += ROWS_AT_ONCE) {
                pron_prefetch_share(tile, row, ROWS_AT_ONCE);
#pragma GCC unroll 1
                for (size_t quarter = 0; quarter < 4; quarter++)
                    add_chunk((const int8_t *)tile + 16 * quarter,
                              rows + input * PRON_MOST_ROWS + row * PRON_CHUNK,
                              totals[quarter] + row);
            }
            tile += PRON_TILE_BYTES;
        }
        for (size_t row = 0; row < row_count; row++)
            for (size_t i = 0; i < PRON_PANEL / 4; i++)
                vst1q_s32(sums + row * matrix->output_count + first + 4 * i,
                          totals[i % 4][row][i / 4]);
    }
}

const pron_transformer_kernels pron_transformer_neon = {"neon", multiply_neon, add_dots_neon,
                                                        &pron_neon_rows};

#if PRON_ARCH_NEON_DOT

#define ADD_DOT(sums, weights, inputs, lane)                                                       \
    __asm__(PRON_ALLOW_DOT "sdot %0.4s, %1.16b, %2.4b[" #lane "]"                                  \
            : "+w"(sums)                                                                           \
            : "w"(weights), "w"(inputs))

/* Four inputs of four outputs, in each of the rows. */
#define ADD_DOTS(lane, index, weights)                                                             \
    do {                                                                                           \
        const int8x16_t times_16 = (weights);                                                      \
        ADD_DOT(totals[0][index], times_16, x[0], lane);                                           \
        ADD_DOT(totals[1][index], times_16, x[1], lane);                                           \
        ADD_DOT(totals[2][index], times_16, x[2], lane);                                           \
        ADD_DOT(totals[3][index], times_16, x[3], lane);                                           \
    } while (0)

#define ADD_GROUP(lane)                                                                            \
    do {                                                                                           \
        const int8x16_t a = vld1q_s8(levels + 64 * lane), b = vld1q_s8(levels + 64 * lane + 16);   \
        ADD_DOTS(lane, 0, vshlq_n_s8(a, 4));                                                       \
        ADD_DOTS(lane, 1, vshlq_n_s8(b, 4));                                                       \
        ADD_DOTS(lane, 2, vandq_s8(a, vdupq_n_s8(-16)));                                           \
        ADD_DOTS(lane, 3, vandq_s8(b, vdupq_n_s8(-16)));                                           \
    } while (0)

/* Half a panel for four rows. A weight is left in the top of its byte, which keeps its sign. */
PRON_TARGET_DOT static inline void multiply_half(const pron_matrix *matrix, const int8_t *levels,
                                                 const int8_t *rows, int32_t *sums) {
    const size_t panel_bytes = (size_t)matrix->input_count * PRON_PANEL / 2;
    int32x4_t totals[4][4];
#pragma GCC unroll 16
    for (size_t i = 0; i < 16; i++)
        totals[i / 4][i % 4] = vdupq_n_s32(0);
    for (const int8_t *end = levels + panel_bytes; levels != end; rows += PRON_CHUNK_STRIDE) {
#pragma GCC unroll 1
        for (const int8_t *own = rows; own != rows + PRON_CHUNK; own += 16, levels += 4 * 64) {
            const int8x16_t x[4] = {vld1q_s8(own), vld1q_s8(own + PRON_CHUNK),
                                    vld1q_s8(own + 2 * PRON_CHUNK), vld1q_s8(own + 3 * PRON_CHUNK)};
            ADD_GROUP(0);
            ADD_GROUP(1);
            ADD_GROUP(2);
            ADD_GROUP(3);
        }
    }
#pragma GCC unroll 16
    for (size_t i = 0; i < 16; i++)
        vst1q_s32(sums + i / 4 * matrix->output_count + i % 2 * 4 + (i & 2) * 8,
                  vshrq_n_s32(totals[i / 4][i % 4], 4));
}

PRON_TARGET_DOT static void multiply_dot(const pron_matrix *matrix, const int8_t *rows,
                                         uint32_t row_count, void *scratch, int32_t *sums) {
    (void)scratch;
    for (size_t first = 0; first < matrix->output_count; first += PRON_PANEL) {
        const int8_t *levels = (const int8_t *)matrix->levels + first * matrix->input_count / 2;
        for (size_t row = 0; row < row_count; row += 4)
            for (size_t half = 0; half < 2; half++)
                multiply_half(matrix, levels + 32 * half, rows + row * PRON_CHUNK,
                              sums + row * matrix->output_count + first + 8 * half);
    }
}

const pron_transformer_kernels pron_transformer_neon_dot = {"neon-dot", multiply_dot, add_dots_neon,
                                                            &pron_neon_rows};

#endif

PRON_END_NEON

#endif
