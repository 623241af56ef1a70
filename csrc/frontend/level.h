/* How large a signal is: in bits, and in decibels of full scale. */
#ifndef PRON_FRONTEND_LEVEL_H
#define PRON_FRONTEND_LEVEL_H

#include "base/fixed.h"

#define PRON_LEVEL_FLOOR_DB_Q8 (-100 * 256)
#define PRON_DIGITAL_SILENCE_DB_Q8 (-85 * 256) /* zeros or dither: quieter than any room */

static inline int pron_bit_length(uint32_t value) {
#if defined(__GNUC__)
    return value ? 32 - __builtin_clz(value) : 0;
#else
    int length = 0;
    for (; value; value >>= 1)
        length++;
    return length;
#endif
}

static inline int16_t pron_level_db_q8(uint64_t squares, uint32_t count) {
    const int32_t db_per_octave_q16 = 197283;
    int32_t log2_q16 = pron_log2_q16(squares) - pron_log2_q16((uint64_t)count << 30);
    int64_t level_db_q8 = pron_round_shift((int64_t)log2_q16 * db_per_octave_q16, 24);
    return (int16_t)pron_clamp(level_db_q8, PRON_LEVEL_FLOOR_DB_Q8, 0);
}

#endif
