#include "evidence/stress_cues.h"

#include "base/fixed.h"

#include <stdbool.h>

#define ONE 1024
#define NEARBY_FRAMES 150
#define EDGE_FRAMES 15
#define LEVEL_RANGE_DB_Q8 (40 * 256)
#define PITCH_RANGE_ST_Q8 (8 * 256) /* further off is creak or an octave error */

/* Levels are in units of 8 dB below the peak, and pitches of 4 semitones from the word's mean. */
typedef struct stretch {
    int32_t level_q10, lowest_q10, highest_q10, pitch_q10, voiced_q10, voicing_q10;
} stretch;

static stretch measure(const pron_word_cues *word, int32_t start, int32_t end) {
    const pron_track *track = word->track;
    int32_t floor_q10 = -LEVEL_RANGE_DB_Q8 / 2, levels = 0, pitches = 0, voiced = 0, voicing = 0;
    stretch found = {floor_q10, 0, floor_q10, 0, 0, 0};
    start = pron_max(start, 0);
    end = pron_min(end, (int32_t)track->frame_count);
    for (int32_t frame = start; frame < end; frame++) {
        int32_t level_q10 =
            pron_clamp(track->level_db_q8[frame] - word->peak_db_q8, -LEVEL_RANGE_DB_Q8, 0) / 2;
        levels += level_q10;
        found.lowest_q10 = pron_min(found.lowest_q10, level_q10);
        found.highest_q10 = pron_max(found.highest_q10, level_q10);
        voicing += track->voicing_q8[frame] * 4;
        if (track->pitch_st_q8[frame]) {
            pitches += pron_clamp(track->pitch_st_q8[frame] - word->pitch_st_q8, -PITCH_RANGE_ST_Q8,
                                  PITCH_RANGE_ST_Q8);
            voiced++;
        }
    }
    if (end > start)
        found.level_q10 = levels / (end - start);
    found.pitch_q10 = pron_divide(pitches, voiced);
    found.voiced_q10 = pron_divide(voiced * ONE, end - start);
    found.voicing_q10 = pron_divide(voicing, end - start);
    return found;
}

static int32_t log_frames_q10(int32_t frames) {
    return pron_log2_q16((uint32_t)pron_max(frames, 0) + 2) / 64 - 3 * ONE;
}

static void describe(const pron_word_cues *word, uint32_t index, int16_t *cues_q10) {
    const pron_syllable_span *span = &word->spans[index];
    int32_t start = span->nucleus_start, end = span->nucleus_end, half = (end - start + 1) / 2;
    stretch vowel = measure(word, start, end);
    stretch early = measure(word, start, start + half), late = measure(word, end - half, end);
    const int32_t values_q10[PRON_SYLLABLE_CUES] = {
        [PRON_STRESS_INPUT_VOWEL_LENGTH] = log_frames_q10(end - start),
        [PRON_STRESS_INPUT_LENGTH] = log_frames_q10(span->end - span->start),
        [PRON_STRESS_INPUT_ONSET_LENGTH] = log_frames_q10(start - span->start),
        [PRON_STRESS_INPUT_CODA_LENGTH] = log_frames_q10(span->end - end),
        [PRON_STRESS_INPUT_PEAK_LEVEL] = vowel.highest_q10,
        [PRON_STRESS_INPUT_MEAN_LEVEL] = vowel.level_q10,
        [PRON_STRESS_INPUT_LEVEL_RISE] = late.level_q10 - early.level_q10,
        [PRON_STRESS_INPUT_ONSET_DIP] = measure(word, span->start, start + 1).lowest_q10,
        [PRON_STRESS_INPUT_PITCH] = vowel.pitch_q10,
        [PRON_STRESS_INPUT_PITCH_RISE] =
            early.voiced_q10 && late.voiced_q10 ? late.pitch_q10 - early.pitch_q10 : 0,
        [PRON_STRESS_INPUT_VOICED_SHARE] = vowel.voiced_q10,
        [PRON_STRESS_INPUT_VOICING] = vowel.voicing_q10};
    for (uint32_t i = 0; i < PRON_SYLLABLE_CUES; i++)
        cues_q10[i] = pron_saturate16(values_q10[i]);
}

static void find_references(pron_word_cues *word, int32_t start, int32_t end) {
    const pron_track *track = word->track;
    int32_t last = pron_min(end + NEARBY_FRAMES, (int32_t)track->frame_count), voiced = 0;
    int64_t pitches = 0;
    word->peak_db_q8 = INT16_MIN;
    for (int32_t frame = pron_max(start - NEARBY_FRAMES, 0); frame < last; frame++) {
        word->peak_db_q8 = pron_max(word->peak_db_q8, track->level_db_q8[frame]);
        if (frame >= start && frame < end && track->pitch_st_q8[frame]) {
            pitches += track->pitch_st_q8[frame];
            voiced++;
        }
    }
    word->pitch_st_q8 = pron_divide(pitches, voiced);
}

void pron_word_cues_init(pron_word_cues *word, const pron_spoken_word *spoken) {
    const pron_syllable_span *spans = spoken->spans;
    uint32_t count = spoken->count;
    int32_t start = spans[0].start, end = spans[count - 1].end, sums[PRON_SYLLABLE_CUES] = {0};
    word->track = spoken->track;
    word->vowels = spoken->vowels;
    word->spans = spans;
    word->count = count;
    find_references(word, start, end);
    int16_t *inputs = word->inputs_q10, *maximum = inputs + PRON_STRESS_INPUT_MAXIMUM;
    for (uint32_t index = 0; index < count; index++) {
        describe(word, index, inputs);
        for (uint32_t i = 0; i < PRON_SYLLABLE_CUES; i++) {
            sums[i] += inputs[i];
            maximum[i] = index && maximum[i] > inputs[i] ? maximum[i] : inputs[i];
            inputs[PRON_STRESS_INPUT_MEAN + i] = (int16_t)(sums[i] / (int32_t)count);
        }
    }
    /* A pause after the word lengthens its last syllable, and the pitch falls through a phrase. */
    stretch before = measure(word, start - EDGE_FRAMES, start);
    stretch after = measure(word, end, end + EDGE_FRAMES);
    inputs[PRON_STRESS_INPUT_LEVEL_BEFORE] = (int16_t)before.level_q10;
    inputs[PRON_STRESS_INPUT_PITCH_BEFORE] = (int16_t)before.pitch_q10;
    inputs[PRON_STRESS_INPUT_LEVEL_AFTER] = (int16_t)after.level_q10;
    inputs[PRON_STRESS_INPUT_PITCH_AFTER] = (int16_t)after.pitch_q10;
    inputs[PRON_STRESS_INPUT_SYLLABLE_COUNT] = (int16_t)(pron_min((int32_t)count, 5) * ONE / 2);
    inputs[PRON_STRESS_INPUT_IS_ALONE] = count == 1 ? ONE : 0;
}

static void describe_vowels(pron_word_cues *word, uint32_t index, uint32_t previous,
                            uint32_t next) {
    for (uint32_t i = 0; i < PRON_VOWEL_TRAITS; i++) {
        int16_t *inputs = word->inputs_q10 + i;
        int32_t own_q10 = word->vowels[index].traits_q10[i], sum_q10 = 0;
        for (uint32_t other = 0; other < word->count; other++)
            sum_q10 += word->vowels[other].traits_q10[i];
        inputs[PRON_STRESS_INPUT_QUALITY] = (int16_t)own_q10;
        inputs[PRON_STRESS_INPUT_PREVIOUS_QUALITY] =
            pron_saturate16(word->vowels[previous].traits_q10[i] - own_q10);
        inputs[PRON_STRESS_INPUT_NEXT_QUALITY] =
            pron_saturate16(word->vowels[next].traits_q10[i] - own_q10);
        inputs[PRON_STRESS_INPUT_MEAN_QUALITY] = (int16_t)(sum_q10 / (int32_t)word->count);
    }
}

const int16_t *pron_stress_inputs(pron_word_cues *word, uint32_t index) {
    bool is_first = index == 0, is_last = index + 1 == word->count;
    int16_t *inputs = word->inputs_q10;
    describe(word, index, inputs);
    /* The others are given as differences from this syllable, and as none where there is none. */
    for (uint32_t is_next = 0; is_next < 2; is_next++) {
        int16_t *other = inputs + (is_next ? PRON_STRESS_INPUT_NEXT : PRON_STRESS_INPUT_PREVIOUS);
        describe(word, is_next ? index + !is_last : index - !is_first, other);
        for (uint32_t i = 0; i < PRON_SYLLABLE_CUES; i++)
            other[i] = pron_saturate16(other[i] - inputs[i]);
    }
    inputs[PRON_STRESS_INPUT_IS_FIRST] = is_first ? ONE : 0;
    inputs[PRON_STRESS_INPUT_IS_LAST] = is_last ? ONE : 0;
    describe_vowels(word, index, index - !is_first, index + !is_last);
    return word->inputs_q10;
}
