/* WebAssembly's SIMD, whose dot product takes pairs of 16-bit values. */
#include "arch/transformer_kernels.h"

#if PRON_ARCH_WASM && PRON_HAS_TRANSFORMER

#include <wasm_simd128.h>

#define ROWS_AT_ONCE 4

/* For each group of rows, and each four inputs: every row's inputs 0, 2, 1 and 3. */
static void widen_rows(const int8_t *rows, size_t row_count, size_t input_count, int16_t *pairs) {
    for (size_t first = 0; first < row_count; first += ROWS_AT_ONCE) {
        for (size_t input = 0; input < input_count; input += 4) {
            const int8_t *x = rows + input / PRON_CHUNK * PRON_CHUNK_STRIDE + input % PRON_CHUNK +
                              first * PRON_CHUNK;
            for (size_t row = 0; row < ROWS_AT_ONCE; row++, x += PRON_CHUNK, pairs += 4)
                pairs[0] = x[0], pairs[1] = x[2], pairs[2] = x[1], pairs[3] = x[3];
        }
    }
}

/* Four outputs from the low halves of the bytes, and four from the high halves. */
static inline void multiply_eight(const pron_matrix *matrix, const uint8_t *levels,
                                  const int16_t *pairs, int32_t *sums) {
    v128_t totals[ROWS_AT_ONCE][2] = {{{0}}};
    for (size_t input = 0; input < matrix->input_count; input += 4, levels += 64) {
        const v128_t both = wasm_v128_load(levels);
        for (size_t odd = 0; odd < 2; odd++) {
            v128_t top = odd ? both : wasm_i16x8_shl(both, 8);
            v128_t low = wasm_i16x8_shr(wasm_i16x8_shl(top, 4), 12), high = wasm_i16x8_shr(top, 12);
            for (size_t row = 0; row < ROWS_AT_ONCE; row++) {
                v128_t x = wasm_v128_load32_splat(pairs + 4 * row + 2 * odd);
                totals[row][0] = wasm_i32x4_add(totals[row][0], wasm_i32x4_dot_i16x8(low, x));
                totals[row][1] = wasm_i32x4_add(totals[row][1], wasm_i32x4_dot_i16x8(high, x));
            }
        }
        pairs += 4 * ROWS_AT_ONCE;
    }
    for (size_t row = 0; row < ROWS_AT_ONCE; row++, sums += matrix->output_count) {
        wasm_v128_store(sums, totals[row][0]);
        wasm_v128_store(sums + PRON_PANEL / 2, totals[row][1]);
    }
}

static void multiply_wasm(const pron_matrix *matrix, const int8_t *rows, uint32_t row_count,
                          void *scratch, int32_t *sums) {
    const int16_t *pairs = scratch;
    widen_rows(rows, row_count, matrix->input_count, scratch);
    for (size_t first = 0; first < matrix->output_count; first += PRON_PANEL) {
        const uint8_t *levels = matrix->levels + first * matrix->input_count / 2;
        for (size_t row = 0; row < row_count; row += ROWS_AT_ONCE)
            for (size_t quarter = 0; quarter < 4; quarter++)
                multiply_eight(matrix, levels + 16 * quarter, pairs + row * matrix->input_count,
                               sums + row * matrix->output_count + first + 4 * quarter);
    }
}

static void add_dots_wasm(const int16_t *matrix, const int16_t *vector, uint32_t count,
                          int32_t *sums) {
    for (uint32_t index = 0; index < count; index++, matrix += PRON_CHUNK) {
        v128_t own = {0};
        for (size_t i = 0; i < PRON_CHUNK; i += 8)
            own = wasm_i32x4_add(
                own, wasm_i32x4_dot_i16x8(wasm_v128_load(matrix + i), wasm_v128_load(vector + i)));
        sums[index] += own[0] + own[1] + own[2] + own[3];
    }
}

const pron_transformer_kernels pron_transformer_wasm = {"wasm-simd", multiply_wasm, add_dots_wasm,
                                                        &pron_plain_rows};

#endif
