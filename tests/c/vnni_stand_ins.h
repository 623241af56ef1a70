/* Builds the transformer's VNNI kernel on plain C, so that its logic is tested on any x86-64 CPU.
 */
#ifndef PRON_TESTS_VNNI_STAND_INS_H
#define PRON_TESTS_VNNI_STAND_INS_H

#include <immintrin.h>
#include <string.h>

typedef union lanes {
    int32_t words[16];
    int8_t bytes[64];
} lanes;

#define STAND_IN(name, parameters, field, value)                                                   \
    static lanes stand_in_##name parameters {                                                      \
        lanes result;                                                                              \
        for (size_t i = 0; i < sizeof result / sizeof *result.field; i++)                          \
            result.field[i] = (value);                                                             \
        return result;                                                                             \
    }

/* Volatile, because GCC 13 crashes when it vectorises this. */
static int32_t dot_of_four(const volatile int8_t *without_sign, const volatile int8_t *with_sign) {
    int32_t sum = 0;
    for (size_t i = 0; i < 4; i++)
        sum += (uint8_t)without_sign[i] * with_sign[i];
    return sum;
}

static int32_t sum_of_lanes(lanes a) {
    int32_t sum = 0;
    for (size_t i = 0; i < 16; i++)
        sum += a.words[i];
    return sum;
}

STAND_IN(bytes, (char byte), bytes, (int8_t)byte)
STAND_IN(words, (int32_t word), words, word)
STAND_IN(load, (const void *bytes), bytes, ((const int8_t *)bytes)[i])
STAND_IN(both, (lanes a, lanes b), words, a.words[i] & b.words[i])
STAND_IN(only_second, (lanes a, lanes b), words, ~a.words[i] & b.words[i])
STAND_IN(either, (lanes a, lanes b), words, a.words[i] ^ b.words[i])
STAND_IN(shift, (lanes a, int bits), words, pron_shift32(a.words[i], bits))
STAND_IN(dot, (lanes sums, lanes a, lanes b), words,
         sums.words[i] + dot_of_four(a.bytes + 4 * i, b.bytes + 4 * i))

#undef _mm512_srai_epi32 /* a macro where GCC does not optimise */
#define __m512i lanes
#define _mm512_set1_epi8 stand_in_bytes
#define _mm512_set1_epi32 stand_in_words
#define _mm512_loadu_si512 stand_in_load
#define _mm512_and_si512 stand_in_both
#define _mm512_andnot_si512 stand_in_only_second
#define _mm512_xor_si512 stand_in_either
#define _mm512_srai_epi32 stand_in_shift
#define PRON_ADD_BYTE_DOTS(sums, a, b) ((sums) = stand_in_dot(sums, a, b))
#define _mm512_reduce_add_epi32 sum_of_lanes
#define _mm512_storeu_si512(to, from) memcpy(to, (from).words, sizeof(lanes))

#undef PRON_TARGET_VNNI
#define PRON_TARGET_VNNI
#define pron_transformer_vnni stand_in_vnni
#include "arch/transformer_vnni.c"
#undef pron_transformer_vnni

#endif
