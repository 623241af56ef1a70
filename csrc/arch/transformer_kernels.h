/* The transformer's arithmetic. Between kernels a row is 32-bit values in Q16, within
 * +-2 * PRON_MOST_VALUE_Q16. Every count is whole chunks, unless it says otherwise. */
#ifndef PRON_ARCH_TRANSFORMER_KERNELS_H
#define PRON_ARCH_TRANSFORMER_KERNELS_H

#include <stddef.h>

#include "arch/cpu.h"
#include "base/fixed.h"
#include "base/has_transformer.h"
#include "base/memory.h"

#define PRON_CHUNK 64     /* inputs that are summed in 16 bits; also the width of a head */
#define PRON_PANEL 32     /* outputs whose weights lie together */
#define PRON_MOST_ROWS 16 /* that share one reading of the weights */
#define PRON_MOST_INPUTS 8192
#define PRON_MOST_VALUE_Q16 ((1 << 29) - 1)
#define PRON_MOST_GAIN_Q16 (128 * PRON_ONE_Q16)

/* From one chunk of the 8-bit rows to the next: they lie as [chunk][row][input % 64]. */
#define PRON_CHUNK_STRIDE (PRON_MOST_ROWS * PRON_CHUNK)
/* A panel's weights for one chunk. */
#define PRON_TILE_BYTES (PRON_PANEL * PRON_CHUNK / 2)
#define PRON_PRODUCT_SCRATCH_PER_INPUT (PRON_ARCH_WASM ? 2 * PRON_MOST_ROWS : 1)

/* Signed 4-bit weights, as bytes [output / 32][input / 4][output % 16][input % 4]. The low halves
 * are the panel's first 16 outputs, and the high halves the rest. */
typedef struct pron_matrix {
    const uint8_t *levels;
    uint32_t input_count, output_count; /* whole chunks, and whole panels */
} pron_matrix;

/* Output n is its sum * scales_q31[n] * 2^exponent + biases_q16[n]. */
typedef struct pron_output_scales {
    const int32_t *scales_q31, *biases_q16;
    int32_t exponent;
} pron_output_scales;

/* One unit of a quantized row is multiplier * 2^exponent, in Q16. */
typedef struct pron_row_scale {
    int32_t multiplier, exponent;
} pron_row_scale;

typedef struct pron_norm {
    const int32_t *gains_q16, *biases_q16;
} pron_norm;

/* Gives `sums` as [row][output]. Inputs are never -128. Both they and `sums` have space for
 * PRON_MOST_ROWS, as a kernel may round the rows up. */
typedef void pron_multiply(const pron_matrix *matrix, const int8_t *rows, uint32_t row_count,
                           void *scratch, int32_t *sums);
/* To each sum, adds the product of one chunk of `matrix` with the chunk `vector`. The count is any
 * number, and the caller sees to it that no sum overflows. */
typedef void pron_add_dots(const int16_t *matrix, const int16_t *vector, uint32_t count,
                           int32_t *sums);

typedef struct pron_row_kernels {
    /* From sums to values, in place. No sum times the multiplier may overflow. Whole panels. */
    void (*rescale)(const pron_output_scales *outputs, pron_row_scale input, uint32_t count,
                    int32_t *row);
    void (*gelu)(uint32_t count, int32_t *row);
    /* Saturates at PRON_MOST_VALUE_Q16, which `residual` must also lie within. */
    void (*accumulate)(const int32_t *row, uint32_t count, int32_t *residual);
    void (*normalise)(const pron_norm *norm, const int32_t *residual, uint32_t count, int32_t *row);
    /* To 8 bits by the row's own peak. The multiplier is as large as a product's sums allow. */
    pron_row_scale (*quantize)(const int32_t *row, uint32_t count, int8_t *chunks);
    /* Drops `bits` of the fraction, and saturates at `limit`. */
    void (*shorten)(const int32_t *row, uint32_t count, int bits, int32_t limit, int16_t *shorter);
    /* Of any count but 0. The shares come to less than 1. */
    void (*softmax)(const int32_t *logits_q15, uint32_t count, int16_t *shares_q15);
} pron_row_kernels;

typedef struct pron_transformer_kernels {
    const char *name;
    pron_multiply *multiply;
    pron_add_dots *add_dots;
    const pron_row_kernels *rows;
} pron_transformer_kernels;

const pron_transformer_kernels *pron_transformer_choose_kernels(bool simd);

extern const pron_transformer_kernels pron_transformer_plain, pron_transformer_avx2,
    pron_transformer_vnni, pron_transformer_neon, pron_transformer_neon_dot, pron_transformer_wasm;
extern const pron_row_kernels pron_plain_rows, pron_avx2_rows, pron_neon_rows;
pron_add_dots pron_add_dots_plain, pron_add_dots_avx2;

#ifdef __GNUC__
#define PRON_INLINE static inline __attribute__((always_inline, unused))
#else
#define PRON_INLINE static inline
#endif

PRON_INLINE int32_t pron_word_at(const void *bytes) {
    int32_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

#ifdef __GNUC__
/* The weights outgrow the caches. A prefetch cannot fault, so it may reach beyond the pack. */
PRON_INLINE void pron_prefetch(const uint8_t *levels, size_t ahead) {
    __builtin_prefetch((const void *)((uintptr_t)levels + ahead));
}

/* While some rows go through a tile, this fetches their share of one further on. */
PRON_INLINE void pron_prefetch_share(const uint8_t *tile, size_t row, size_t row_count) {
    for (size_t i = row; i < row + row_count; i++)
        pron_prefetch(tile, 2 * PRON_TILE_BYTES + i * (PRON_TILE_BYTES / PRON_MOST_ROWS));
}
#endif

#endif
