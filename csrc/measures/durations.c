/* The rate of speech, and how likely each duration is in native speech of that rate. */
#include "measures/sentence.h"

#ifndef PRON_NO_MEASURES

#define BINS_PER_OCTAVE 4
#define BIN_OF_MEAN_PHONE 12
#define FNV_OFFSET 2166136261u
#define FNV_PRIME 16777619u

typedef struct timeline {
    const pron_segment *segments;
    const uint8_t *counted;
    uint32_t count;
    int32_t log2_mean_phone_q16; /* in half steps, as a vowel's centre may fall between two */
} timeline;

static int32_t log_probability_q16(const timeline *spoken, const pron_histogram *histogram,
                                   int32_t half_steps) {
    int32_t octaves_q16 = pron_log2_q16((uint32_t)half_steps) - spoken->log2_mean_phone_q16;
    int32_t bin_q16 = pron_clamp(octaves_q16 * BINS_PER_OCTAVE + BIN_OF_MEAN_PHONE * PRON_ONE_Q16,
                                 0, (PRON_DURATION_BINS - 1) * PRON_ONE_Q16 - 1);
    const uint8_t *costs = histogram->costs + (bin_q16 >> 16);
    return -((costs[0] * PRON_ONE_Q16 + (costs[1] - costs[0]) * (bin_q16 & 0xFFFF)) / 16);
}

static int32_t phone_duration_q16(const timeline *spoken, const pron_natives *natives) {
    pron_average mean = {0, 0};
    for (uint32_t i = 0; i < spoken->count; i++) {
        const pron_segment *segment = &spoken->segments[i];
        const pron_histogram *histogram = &natives->phones[segment->phone].durations;
        if (spoken->counted[i])
            pron_average_add(
                &mean, log_probability_q16(spoken, histogram, 2 * pron_segment_steps(segment)));
    }
    return pron_average_value(&mean);
}

/* Over the syllables or words that have a histogram. */
static int32_t unit_duration_q16(const timeline *spoken, const pron_unit_histogram *units,
                                 uint32_t unit_count, bool whole_words) {
    pron_average mean = {0, 0};
    for (uint32_t i = 0; i < spoken->count;) {
        const pron_segment *first = &spoken->segments[i];
        uint32_t key = FNV_OFFSET;
        int32_t steps = 0;
        bool counted = true;
        for (; i < spoken->count; i++) {
            const pron_segment *segment = &spoken->segments[i];
            if (whole_words ? segment->word != first->word : segment->syllable != first->syllable)
                break;
            key = (key ^ segment->phone) * FNV_PRIME;
            steps += pron_segment_steps(segment);
            counted = counted && spoken->counted[i];
        }
        for (uint32_t unit = 0; counted && unit < unit_count; unit++) {
            if (units[unit].key == key) {
                pron_average_add(&mean,
                                 log_probability_q16(spoken, &units[unit].durations, 2 * steps));
                break;
            }
        }
    }
    return pron_average_value(&mean);
}

static int32_t syllabic_timing_q16(const timeline *spoken, const pron_histogram *histogram,
                                   const pron_inventory *inventory) {
    pron_average mean = {0, 0};
    int32_t last_centre = PRON_NONE;
    for (uint32_t i = 0; i < spoken->count; i++) {
        const pron_segment *segment = &spoken->segments[i];
        if (!inventory->phones[segment->phone].is_vowel)
            continue;
        int32_t centre = spoken->counted[i] ? segment->start + segment->end : PRON_NONE;
        if (centre != PRON_NONE && last_centre != PRON_NONE)
            pron_average_add(&mean, log_probability_q16(spoken, histogram, centre - last_centre));
        last_centre = centre;
    }
    return pron_average_value(&mean);
}

void pron_measure_durations(const pron_natives *natives, pron_measure_work *work,
                            const pron_measure_input *input) {
    timeline spoken = {input->alignment->segments, work->counted, input->alignment->segment_count,
                       0};
    int32_t *values_q16 = work->result.values_q16;
    int64_t steps = 0;
    for (uint32_t i = 0; i < spoken.count; i++)
        steps += pron_segment_steps(&spoken.segments[i]);
    values_q16[PRON_MEASURE_RATE_OF_SPEECH] =
        pron_divide((int64_t)spoken.count * 1000000 * PRON_ONE_Q16, steps * input->step_us);
    if (!natives->phones)
        return;
    spoken.log2_mean_phone_q16 = pron_log2_q16(2 * (uint64_t)steps) - pron_log2_q16(spoken.count);
    values_q16[PRON_MEASURE_PHONE_DURATION] = phone_duration_q16(&spoken, natives);
    values_q16[PRON_MEASURE_SYLLABLE_DURATION] =
        unit_duration_q16(&spoken, natives->syllables, natives->syllable_count, false);
    values_q16[PRON_MEASURE_WORD_DURATION] =
        unit_duration_q16(&spoken, natives->words, natives->word_count, true);
    values_q16[PRON_MEASURE_SYLLABIC_TIMING] =
        syllabic_timing_q16(&spoken, natives->timing, input->inventory);
}

#endif
