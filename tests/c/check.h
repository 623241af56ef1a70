/* The whole test framework: CHECK reports and counts, and main returns check_status(). */
#ifndef PRON_TESTS_CHECK_H
#define PRON_TESTS_CHECK_H

#include <stdint.h>
#include <stdio.h>

static int check_failures;

#define CHECK(condition)                                                                           \
    ((condition)                                                                                   \
         ? (void)0                                                                                 \
         : (void)(check_failures++, printf("%s:%d: %s\n", __FILE__, __LINE__, #condition)))

static inline int check_status(void) {
    return check_failures != 0;
}

/* xorshift32, so that every CPU sees the same cases */
static inline uint32_t check_random(uint32_t *seed) {
    *seed ^= *seed << 13;
    *seed ^= *seed >> 17;
    *seed ^= *seed << 5;
    return *seed;
}

#endif
