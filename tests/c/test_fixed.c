/* The fixed-point helpers and the score formulas, against libm and cases worked by hand. */
#include <math.h>

#include "arch/long_dot.h"
#include "base/fixed.h"
#include "check.h"
#include "evidence/scales.h"
#include "judge/means.h"
#include "pron.h"

static void test_arithmetic(void) {
    uint32_t seed = 1;
    for (int i = 0; i < 2000; i++) {
        uint64_t value = ((uint64_t)check_random(&seed) << 31 | 1) >> (i % 31) | 1;
        int32_t x_q16 = (int32_t)(check_random(&seed) % (20 * 65536)) - 10 * 65536;
        double x = x_q16 / 65536.0;
        uint64_t root = pron_sqrt(value);
        CHECK(root * root <= value && (root + 1) * (root + 1) > value);
        CHECK(fabs(pron_log2_q16(value) / 65536.0 - log2((double)value)) < 1e-4);
        CHECK(fabs(pron_exp_q16(x_q16) / 65536.0 - exp(x)) < 1e-4 * (1 + exp(x)));
        CHECK(fabs(pron_sigmoid_q16(x_q16) / 65536.0 - 1 / (1 + exp(-x))) < 1e-4);
    }
    CHECK(pron_exp_q16(INT32_MAX) == INT32_MAX && pron_exp_q16(INT32_MIN) == 0);
    CHECK(pron_sigmoid_q16(INT32_MAX) == 65536 && pron_sigmoid_q16(INT32_MIN) == 0);
    CHECK(pron_divide(7, 2) == 4 && pron_divide(-7, 2) == -4 && pron_divide(7, 0) == 0);
    CHECK(pron_shift32(-5, 1) == -3 && pron_round_shift(-5, 1) == -2);
}

static void test_long_dot(void) {
    enum { MOST = 1024 };
    static int16_t a[MOST + 1], b[MOST];
    static const int16_t EXTREMES[] = {INT16_MIN, INT16_MAX, -1, 0};
    uint32_t seed = 1;
    for (uint32_t trial = 0; trial < 80; trial++) {
        bool is_extreme = trial < 16;
        uint32_t count = is_extreme ? MOST : check_random(&seed) % MOST;
        int16_t *shifted = a + trial % 2;
        int64_t sum = 0;
        for (uint32_t i = 0; i < count; i++) {
            shifted[i] = is_extreme ? EXTREMES[trial % 4] : (int16_t)check_random(&seed);
            b[i] = is_extreme ? EXTREMES[trial / 4] : (int16_t)check_random(&seed);
            sum += shifted[i] * b[i];
        }
        CHECK(pron_long_dot(shifted, b, count) == sum);
    }
}

static void test_rank_formula(void) {
    const int32_t k_q16 = 20 * PRON_ONE_Q16;
    CHECK(pron_rank_score(0, 199, k_q16, 200) == 1000);
    CHECK(pron_rank_score(9, 199, k_q16, 200) == 601); /* 20 + 80 * 190 / 379 */
    CHECK(pron_rank_score(199, 199, k_q16, 200) == 200);
    CHECK(pron_rank_score(400, 199, k_q16, 200) == 200);
    CHECK(pron_rank_score(1, 3, PRON_ONE_Q16, 0) == 500); /* 100 * (2/3) / (4/3) */
    CHECK(pron_rank_score(3, 3, PRON_ONE_Q16, 0) == 0);
}

static void test_weights(void) {
    static const int32_t EXPECTED[] = {500, 250, 100}; /* 1000 / (1 + 3^p) */
    for (int32_t p = 0; p < 3; p++) {
        pron_mean mean = {p * PRON_ONE_Q16, 0, 0};
        CHECK(pron_mean_value(&mean) == PRON_NONE);
        pron_mean_add(&mean, 1000, 100);
        pron_mean_add(&mean, 0, 300);
        CHECK(pron_mean_value(&mean) == EXPECTED[p]);
    }
    CHECK(pron_blend(1000, 0, 71 * PRON_ONE_Q16 / 100) == 710);
    CHECK(pron_blend(640, PRON_NONE, 0) == 640);
    CHECK(pron_margin_score(-256, (pron_margin_scale){-PRON_ONE_Q16, PRON_ONE_Q16}) == 500);
    CHECK(pron_margin_score(0, (pron_margin_scale){-PRON_ONE_Q16, PRON_ONE_Q16}) == 731);
}

int main(void) {
    test_arithmetic();
    test_long_dot();
    test_rank_formula();
    test_weights();
    return check_status();
}
