#include "arch/transformer_rows.h"

#if PRON_HAS_TRANSFORMER

PRON_DEFINE_ROW_KERNELS(pron_plain_rows, , pron_row_rescale, pron_row_gelu);

void pron_add_dots_plain(const int16_t *matrix, const int16_t *vector, uint32_t count,
                         int32_t *sums) {
    for (uint32_t index = 0; index < count; index++, matrix += PRON_CHUNK) {
        int32_t sum = 0;
        for (size_t i = 0; i < PRON_CHUNK; i++)
            sum += matrix[i] * vector[i];
        sums[index] += sum;
    }
}

static void unpack_tile(const uint8_t *levels, int16_t weights[PRON_PANEL * PRON_CHUNK]) {
    for (size_t input = 0; input < PRON_CHUNK; input += 4) {
        for (size_t output = 0; output < PRON_PANEL / 2; output++) {
            int16_t *low = weights + output * PRON_CHUNK + input;
            for (size_t i = 0; i < 4; i++, levels++) {
                low[i] = (int16_t)(((*levels & 15) ^ 8) - 8);
                low[i + PRON_PANEL / 2 * PRON_CHUNK] = (int16_t)(((*levels >> 4) ^ 8) - 8);
            }
        }
    }
}

static void multiply_plain(const pron_matrix *matrix, const int8_t *rows, uint32_t row_count,
                           void *scratch, int32_t *sums) {
    (void)scratch;
    const uint8_t *levels = matrix->levels;
    int16_t weights[PRON_PANEL * PRON_CHUNK], inputs[PRON_CHUNK];
    memset(sums, 0, (size_t)row_count * matrix->output_count * sizeof *sums);
    for (size_t first = 0; first < matrix->output_count; first += PRON_PANEL) {
        for (size_t chunk = 0; chunk < matrix->input_count / PRON_CHUNK; chunk++) {
            unpack_tile(levels, weights);
            levels += PRON_TILE_BYTES;
            for (size_t row = 0; row < row_count; row++) {
                for (size_t i = 0; i < PRON_CHUNK; i++)
                    inputs[i] = rows[chunk * PRON_CHUNK_STRIDE + row * PRON_CHUNK + i];
                pron_add_dots_plain(weights, inputs, PRON_PANEL,
                                    sums + row * matrix->output_count + first);
            }
        }
    }
}

const pron_transformer_kernels pron_transformer_plain = {"c", multiply_plain, pron_add_dots_plain,
                                                         &pron_plain_rows};

const pron_transformer_kernels *pron_transformer_choose_kernels(bool simd) {
    if (!simd)
        return &pron_transformer_plain;
#if PRON_ARCH_AVX2
    if (pron_cpu_has_avx2())
        return pron_cpu_has_vnni() ? &pron_transformer_vnni : &pron_transformer_avx2;
#endif
#if PRON_ARCH_NEON_DOT
    if (pron_cpu_has_neon_dot())
        return &pron_transformer_neon_dot;
#endif
#if PRON_ARCH_NEON
    if (pron_cpu_has_neon())
        return &pron_transformer_neon;
#endif
#if PRON_ARCH_WASM
    return &pron_transformer_wasm;
#else
    return &pron_transformer_plain;
#endif
}

#endif
