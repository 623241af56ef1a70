/* The perceptrons' inner loop: an exact dot product of 16-bit values, at any address. */
#ifndef PRON_ARCH_LONG_DOT_H
#define PRON_ARCH_LONG_DOT_H

#include "arch/cpu.h"
#include "base/fixed.h"
#include "base/hints.h"

#include <stdint.h>

#if PRON_ARCH_DSP
#include <arm_acle.h>

/* One load where the CPU allows it at any address, as the Cortex-M4 does. */
static inline int32_t pron_load_pair(const int16_t *at) {
    int32_t pair;
    __builtin_memcpy(&pair, at, sizeof pair);
    return pair;
}
#elif PRON_ARCH_AVX2
#include <emmintrin.h>
#endif

/* Of at most 1024 values. */
static inline int64_t pron_long_dot(const int16_t *a, const int16_t *b, uint32_t count) {
    const int16_t *end = a + count;
    int64_t sum = 0;
#if PRON_ARCH_DSP
    for (const int16_t *whole = end - count % 8; a != whole; a += 8, b += 8) {
        PRON_UNROLLED
        for (int i = 0; i < 8; i += 2)
            sum = __smlald(pron_load_pair(a + i), pron_load_pair(b + i), sum);
    }
#elif PRON_ARCH_AVX2
    /* SSE2, which every such CPU has. With one side cut into bytes, a lane's sum fits 32 bits. */
    __m128i high = _mm_setzero_si128(), low = high;
    for (const int16_t *whole = end - count % 8; a != whole; a += 8, b += 8) {
        __m128i x = _mm_loadu_si128((const void *)a), y = _mm_loadu_si128((const void *)b);
        high = _mm_add_epi32(high, _mm_madd_epi16(_mm_srai_epi16(x, 8), y));
        low = _mm_add_epi32(low, _mm_madd_epi16(_mm_and_si128(x, _mm_set1_epi16(255)), y));
    }
    int32_t lanes[8];
    _mm_storeu_si128((void *)lanes, high);
    _mm_storeu_si128((void *)(lanes + 4), low);
    for (int i = 0; i < 4; i++)
        sum += (int64_t)lanes[i] * 256 + lanes[4 + i];
#elif UINTPTR_MAX <= UINT32_MAX && !PRON_ARCH_WASM && !PRON_ARCH_NEON
    /* Two 32-bit sums cost less than one with a carry. The products' low halves cannot wrap. */
    uint32_t wrapped = 0;
    int32_t high = 0;
    for (const int16_t *whole = end - count % 8; a != whole; a += 8, b += 8) {
        PRON_UNROLLED
        for (int i = 0; i < 8; i++) {
            wrapped += (uint32_t)(a[i] * b[i]);
            high += pron_shift32(a[i] * b[i], 16);
        }
    }
    sum = (int64_t)high * 0x10000 + (wrapped - ((uint32_t)high << 16));
#endif
    while (a != end)
        sum += (int32_t)*a++ * *b++;
    return sum;
}

#endif
