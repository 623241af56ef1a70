/* Every kernel that this CPU can run against plain C, and plain C against the definitions. */
#include <math.h>
#include <string.h>

#include "arch/transformer_kernels.h"
#include "check.h"

#if PRON_HAS_TRANSFORMER

#if PRON_ARCH_AVX2
#include "vnni_stand_ins.h"
#endif

#define MOST_OUTPUTS (2 * PRON_PANEL)
#define ROW 192

static uint32_t seed = 1;

/* Random values, or only the lowest, or only the highest, or both of those. */
static int32_t pick(uint32_t style, int32_t low, int32_t high) {
    uint32_t bits = check_random(&seed);
    if (style % 4 == 0)
        return (int32_t)(low + (int64_t)(bits % ((int64_t)high - low + 1)));
    return style % 4 == 1 || (style % 4 == 3 && bits & 64) ? low : high;
}

static void fill(int32_t *values, uint32_t style, int32_t limit) {
    for (size_t i = 0; i < ROW; i++)
        values[i] = pick(style, -limit, limit);
}

static void test_product(pron_multiply *multiply, uint32_t inputs, uint32_t outputs,
                         uint32_t row_count, uint32_t style) {
    static int8_t weights[MOST_OUTPUTS][PRON_MOST_INPUTS], rows[PRON_MOST_ROWS * PRON_MOST_INPUTS];
    static uint8_t levels[MOST_OUTPUTS * PRON_MOST_INPUTS / 2];
    static int32_t scratch[PRON_MOST_INPUTS * PRON_PRODUCT_SCRATCH_PER_INPUT / 4];
    static int32_t sums[PRON_MOST_ROWS * MOST_OUTPUTS];
    memset(levels, 0, outputs * inputs / 2);
    for (size_t output = 0; output < outputs; output++) {
        for (size_t input = 0; input < inputs; input++) {
            weights[output][input] = (int8_t)pick(style, -8, 7);
            size_t at = output / 32 * 16 * inputs + input / 4 * 64 + output % 16 * 4 + input % 4;
            levels[at] |= (uint8_t)((weights[output][input] & 15) << (output & 16) / 4);
        }
    }
    for (size_t i = 0; i < PRON_MOST_ROWS * inputs; i++)
        rows[i] = (int8_t)pick(style / 4, -127, 127);
    multiply(&(pron_matrix){levels, inputs, outputs}, rows, row_count, scratch, sums);
    uint32_t wrong = 0;
    for (size_t row = 0; row < row_count; row++) {
        for (size_t output = 0; output < outputs; output++) {
            int32_t sum = 0;
            for (size_t i = 0; i < inputs; i++)
                sum += weights[output][i] * rows[i / 64 * PRON_CHUNK_STRIDE + row * 64 + i % 64];
            wrong += sum != sums[row * outputs + output];
        }
    }
    CHECK(wrong == 0);
}

static void test_products(pron_multiply *multiply) {
    for (uint32_t round = 0; round < 4 * PRON_MOST_ROWS; round++)
        test_product(multiply, PRON_CHUNK * (1 + round % 3), PRON_PANEL * (1 + round % 5 % 2),
                     1 + round % PRON_MOST_ROWS, round < 2 * PRON_MOST_ROWS ? 0 : round);
    for (uint32_t style = 5; style < 11; style++)
        test_product(multiply, PRON_MOST_INPUTS, PRON_PANEL, 2, style);
}

static void test_dots(pron_add_dots *add_dots) {
    for (uint32_t round = 0; round < 48; round++) {
        int16_t matrix[12 * PRON_CHUNK], vector[PRON_CHUNK];
        int32_t expected[ROW], actual[ROW];
        for (size_t i = 0; i < 12 * PRON_CHUNK; i++)
            matrix[i] = (int16_t)pick(round, -INT16_MAX, INT16_MAX);
        for (size_t i = 0; i < PRON_CHUNK; i++)
            vector[i] = (int16_t)pick(round / 4, -511, 511);
        fill(expected, 0, PRON_MOST_VALUE_Q16);
        memcpy(actual, expected, sizeof actual);
        pron_add_dots_plain(matrix, vector, round % 13, expected);
        add_dots(matrix, vector, round % 13, actual);
        CHECK(memcmp(expected, actual, sizeof actual) == 0);
    }
}

typedef struct row_results {
    int32_t rescaled[ROW], bent[ROW], residual[ROW], normalised[ROW];
    pron_row_scale scale;
    int16_t shorter[ROW], shares[ROW];
    int8_t chunks[ROW * PRON_MOST_ROWS];
} row_results;

/* At the ends of what a pack may hold too, where a sanitizer would see an overflow. */
static void run_rows(const pron_row_kernels *kernels, uint32_t round, row_results *results) {
    int32_t scales[ROW], gains[ROW], biases[ROW], values[ROW];
    const int drop = round % 5 ? (int)(round % 29) : 0;
    memset(results, 0, sizeof *results);
    seed = round + 1;
    fill(scales, round, INT32_MAX);
    fill(gains, round, PRON_MOST_GAIN_Q16);
    fill(biases, round / 4, PRON_MOST_VALUE_Q16 >> drop);
    fill(values, round / 16, 2 * PRON_MOST_VALUE_Q16 >> drop);
    fill(results->rescaled, round / 16, ROW * 8 * 127);
    fill(results->residual, round / 4, PRON_MOST_VALUE_Q16 >> drop);
    if (round % 7 == 0)
        results->residual[0] = -results->residual[1];
    results->scale = kernels->quantize(values, ROW, results->chunks);
    kernels->rescale(&(pron_output_scales){scales, biases, pick(0, -64, 64)}, results->scale, ROW,
                     results->rescaled);
    memcpy(results->bent, values, sizeof values);
    kernels->gelu(ROW, results->bent);
    kernels->normalise(&(pron_norm){gains, biases}, results->residual, ROW, results->normalised);
    kernels->accumulate(results->rescaled, ROW, results->residual);
    kernels->shorten(values, ROW, 7 + (int)round % 4, round % 2 ? 4095 : INT16_MAX,
                     results->shorter);
    kernels->softmax(values, 1 + round % ROW, results->shares);
}

static void test_kernels(const pron_transformer_kernels *kernels) {
    printf("kernels: %s\n", kernels->name);
    test_products(kernels->multiply);
    test_dots(kernels->add_dots);
    for (uint32_t round = 0; round < 400; round++) {
        static row_results expected, actual;
        run_rows(&pron_plain_rows, round, &expected);
        run_rows(kernels->rows, round, &actual);
        CHECK(memcmp(&expected, &actual, sizeof actual) == 0);
    }
}

static void test_gelu(void) {
    int32_t row[ROW];
    for (int i = 0; i < ROW; i++)
        row[i] = (i - ROW / 2) * 3301;
    pron_plain_rows.gelu(ROW, row);
    for (int i = 0; i < ROW; i++) {
        double x = (i - ROW / 2) * 3301 / 65536.0;
        CHECK(fabs(row[i] / 65536.0 - x * (1 + erf(x / sqrt(2))) / 2) < 0.0003);
    }
}

static void test_softmax(void) {
    for (int32_t behind_q15 = 0; behind_q15 < 20 << 15; behind_q15 += 1009) {
        int16_t shares_q15[2];
        pron_plain_rows.softmax((const int32_t[]){77 - behind_q15, 77}, 2, shares_q15);
        CHECK(fabs(shares_q15[0] / 32768.0 - 1 / (1 + exp(behind_q15 / 32768.0))) < 0.0003);
        CHECK(shares_q15[0] + shares_q15[1] > 32760 && shares_q15[0] + shares_q15[1] < 32768);
    }
}

static void test_quantize(void) {
    for (int drop = 0; drop < 30; drop++) {
        int32_t row[ROW];
        static int8_t chunks[ROW * PRON_MOST_ROWS];
        fill(row, 0, 2 * PRON_MOST_VALUE_Q16 >> drop);
        pron_row_scale scale = pron_plain_rows.quantize(row, ROW, chunks);
        double unit = ldexp(scale.multiplier, scale.exponent);
        CHECK(unit <= (2 * PRON_MOST_VALUE_Q16 >> drop) / 126.0 + 1);
        for (size_t i = 0; i < ROW; i++)
            CHECK(fabs(chunks[i / 64 * PRON_CHUNK_STRIDE + i % 64] - row[i] / unit) < 0.52);
    }
}

int main(void) {
    test_gelu();
    test_softmax();
    test_quantize();
    const pron_transformer_kernels *best = pron_transformer_choose_kernels(true);
    test_kernels(best);
    if (best != &pron_transformer_plain)
        test_products(pron_transformer_plain.multiply);
#if PRON_ARCH_AVX2
    test_products(stand_in_vnni.multiply);
    if (best == &pron_transformer_vnni)
        test_kernels(&pron_transformer_avx2);
#elif PRON_ARCH_NEON_DOT
    if (best == &pron_transformer_neon_dot)
        test_kernels(&pron_transformer_neon);
#endif
    return check_status();
}

#else

int main(void) {
    puts("this build has no transformer");
    return 0;
}

#endif
