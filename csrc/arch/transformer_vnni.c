/* vpdpbusd multiplies unsigned bytes by signed ones, so the weights are raised by 8, and each sum
 * starts 8 times its inputs lower. The high halves are not shifted down: their sums are. */
#include "arch/transformer_kernels.h"

#if PRON_ARCH_AVX2 && PRON_HAS_TRANSFORMER

#include <immintrin.h>

#define ROWS_AT_ONCE 8

#ifndef PRON_ADD_BYTE_DOTS /* a test has a stand-in */
/* Around the intrinsic, GCC copies each sum to another register and back. */
#define PRON_ADD_BYTE_DOTS(sums, without_sign, with_sign)                                          \
    __asm__("vpdpbusd %2, %1, %0" : "+v"(sums) : "v"(without_sign), "v"(with_sign))
#endif

PRON_TARGET_VNNI static int32_t start_of(const int8_t *row, size_t chunk_count) {
    __m512i sums = _mm512_set1_epi32(0);
    for (size_t chunk = 0; chunk < chunk_count; chunk++, row += PRON_CHUNK_STRIDE)
        PRON_ADD_BYTE_DOTS(sums, _mm512_set1_epi8(8), _mm512_loadu_si512(row));
    return -_mm512_reduce_add_epi32(sums);
}

/* `count` is a constant, so that the sums stay in registers. */
PRON_TARGET_VNNI PRON_INLINE void multiply_panel(const pron_matrix *matrix, size_t first,
                                                 const int8_t *rows, const int32_t *starts,
                                                 size_t count, int32_t *sums) {
    const __m512i signs = _mm512_set1_epi8((char)0x88), low_bits = _mm512_set1_epi8(15);
    const size_t panel_bytes = (size_t)matrix->input_count * PRON_PANEL / 2;
    const uint8_t *levels = matrix->levels + first / PRON_PANEL * panel_bytes;
    __m512i lows[ROWS_AT_ONCE], highs[ROWS_AT_ONCE];
#pragma GCC unroll 8
    for (size_t row = 0; row < count; row++) {
        lows[row] = _mm512_set1_epi32(starts[row]);
        highs[row] = _mm512_set1_epi32(16 * starts[row]);
    }
    for (const uint8_t *end = levels + panel_bytes; levels != end; rows += PRON_CHUNK_STRIDE) {
        for (size_t input = 0; input < PRON_CHUNK; input += 4, levels += 64) {
            pron_prefetch(levels, panel_bytes);
            __m512i raised = _mm512_xor_si512(_mm512_loadu_si512(levels), signs);
            __m512i low = _mm512_and_si512(low_bits, raised);
            __m512i high = _mm512_andnot_si512(low_bits, raised);
#pragma GCC unroll 8
            for (size_t row = 0; row < count; row++) {
                __m512i four = _mm512_set1_epi32(pron_word_at(rows + row * PRON_CHUNK + input));
                PRON_ADD_BYTE_DOTS(lows[row], low, four);
                PRON_ADD_BYTE_DOTS(highs[row], high, four);
            }
        }
    }
#pragma GCC unroll 8
    for (size_t row = 0; row < count; row++) {
        int32_t *own = sums + row * matrix->output_count + first;
        _mm512_storeu_si512(own, lows[row]);
        _mm512_storeu_si512(own + PRON_PANEL / 2, _mm512_srai_epi32(highs[row], 4));
    }
}

PRON_TARGET_VNNI static void multiply_vnni(const pron_matrix *matrix, const int8_t *rows,
                                           uint32_t row_count, void *scratch, int32_t *sums) {
    (void)scratch;
    int32_t starts[PRON_MOST_ROWS] = {0};
    for (size_t row = 0; row < row_count; row++)
        starts[row] = start_of(rows + row * PRON_CHUNK, matrix->input_count / PRON_CHUNK);
    for (size_t first = 0; first < matrix->output_count; first += PRON_PANEL) {
        for (size_t row = 0; row < row_count; row += ROWS_AT_ONCE) {
            const int8_t *own = rows + row * PRON_CHUNK;
            int32_t *own_sums = sums + row * matrix->output_count;
            if (row_count - row > ROWS_AT_ONCE / 2)
                multiply_panel(matrix, first, own, starts + row, ROWS_AT_ONCE, own_sums);
            else
                multiply_panel(matrix, first, own, starts + row, ROWS_AT_ONCE / 2, own_sums);
        }
    }
}

const pron_transformer_kernels pron_transformer_vnni = {"avx512-vnni", multiply_vnni,
                                                        pron_add_dots_avx2, &pron_avx2_rows};

#endif
