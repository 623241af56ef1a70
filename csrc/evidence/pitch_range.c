#include "evidence/pitch_range.h"

#include "base/fixed.h"

static uint32_t count_up_to(const pron_track *track, const pron_syllable_span *spans,
                            uint32_t count, int32_t highest_st_q8) {
    uint32_t frames = 0;
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t frame = spans[i].start; frame < spans[i].end; frame++)
            frames += track->pitch_st_q8[frame] > 0 && track->pitch_st_q8[frame] <= highest_st_q8;
    return frames;
}

/* By bisection, which needs no memory to sort in. */
static int16_t nth_pitch(const pron_track *track, const pron_syllable_span *spans, uint32_t count,
                         uint32_t place) {
    int32_t low = 0, high = INT16_MAX;
    while (low < high) {
        int32_t middle = (low + high) / 2;
        if (count_up_to(track, spans, count, middle) > place)
            high = middle;
        else
            low = middle + 1;
    }
    return (int16_t)low;
}

pron_pitch_range pron_pitch_range_of(const pron_track *track, const pron_syllable_span *spans,
                                     uint32_t count) {
    uint32_t frames = count_up_to(track, spans, count, INT16_MAX);
    if (!frames)
        return (pron_pitch_range){0, 0, 0, 0};
    return (pron_pitch_range){nth_pitch(track, spans, count, frames / 10),
                              nth_pitch(track, spans, count, frames / 2),
                              nth_pitch(track, spans, count, frames * 9 / 10), frames};
}

uint16_t pron_pitch_hz(int32_t pitch_st_q8) {
    return pitch_st_q8 > 0 ? (uint16_t)pron_round_shift(pron_exp2_q16(pitch_st_q8 * 256 / 12), 16)
                           : 0;
}
