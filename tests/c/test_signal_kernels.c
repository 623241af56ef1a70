/* The SIMD kernels of the front end against their plain C twins, also where sums wrap. */
#include "arch/signal_kernels.h"
#include "check.h"

#include <string.h>

#define MAX_POINTS 1024

static uint32_t seed = 1;
static const pron_signal_kernels *plain, *fast;
static int16_t samples[2 * MAX_POINTS + 1];
static int32_t input[2 * MAX_POINTS], table[2 * MAX_POINTS];
static int32_t expected[2 * MAX_POINTS], actual[2 * MAX_POINTS];

static int32_t random_value(bool extreme) {
    uint32_t bits = check_random(&seed);
    return !extreme ? (int32_t)bits : bits & 768 ? INT32_MIN : INT32_MAX;
}

static void fill(bool extreme) {
    for (int i = 0; i < 2 * MAX_POINTS; i++) {
        samples[i] = (int16_t)(random_value(extreme) / 65536);
        input[i] = random_value(extreme);
        table[i] = random_value(extreme) | 1;
    }
}

static void check_outputs(void) {
    CHECK(memcmp(expected, actual, sizeof actual) == 0);
    memcpy(actual, expected, sizeof actual);
}

static void test_moments(uint32_t count) {
    pron_moments a = plain->moments(samples + 1, count), b = fast->moments(samples + 1, count);
    CHECK(a.squares == b.squares && a.sum == b.sum && a.peak == b.peak);
}

static void test_transform(uint32_t size) {
    uint32_t count = 2 * size - 16 * (check_random(&seed) % 4), stride = 1;
    int16_t emphasis_q14 = (int16_t)(check_random(&seed) % 16385);
    CHECK(plain->taper(samples + 1, table, count, emphasis_q14, input[0], expected, size) ==
          fast->taper(samples + 1, table, count, emphasis_q14, input[0], actual, size));
    check_outputs();
    for (int shift = (int)(check_random(&seed) % 8); stride < size / 4; stride *= 4, shift = 0) {
        plain->fft_pass(input, expected, size, stride, shift, table);
        fast->fft_pass(input, actual, size, stride, shift, table);
        check_outputs();
    }
    plain->fft_last_pass(input, expected, size, stride);
    fast->fft_last_pass(input, actual, size, stride);
    check_outputs();
    plain->unfold(input, expected, size, 5, table);
    fast->unfold(input, actual, size, 5, table);
    check_outputs();
}

static void test_dots(uint32_t length, int32_t a_step, int32_t b_step, uint32_t count) {
    plain->dots(samples + 500, a_step, samples + 1001, b_step, length, count, expected);
    fast->dots(samples + 500, a_step, samples + 1001, b_step, length, count, actual);
    check_outputs();
}

static void test_known_values(void) {
    static const int16_t values[16] = {3, -4, INT16_MIN};
    pron_moments moments = fast->moments(values, 16);
    CHECK(moments.squares == 25 + (1u << 30) && moments.sum == -32769 && moments.peak == 32768);
    int32_t sum;
    fast->dots(values, 0, values, 0, 16, 1, &sum);
    CHECK(sum == 25 + (1 << 30));
}

int main(void) {
    plain = pron_signal_kernels_choose(false);
    fast = pron_signal_kernels_choose(true);
    test_known_values();
    for (int round = 0; round < 8; round++) {
        fill(round % 2);
        test_moments(2 * MAX_POINTS);
        test_moments(check_random(&seed) % 500);
        for (uint32_t size = 64; size <= MAX_POINTS; size *= 2)
            test_transform(size);
        for (uint32_t length = 16; length <= 176; length += 16) {
            test_dots(length, -1, 1, check_random(&seed) % 44);
            test_dots(length, 0, (int32_t)(check_random(&seed) % 14) - 1, 7);
        }
    }
    return check_status();
}
