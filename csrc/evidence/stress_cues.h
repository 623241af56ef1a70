/* What the stress listener is told about a syllable. No expected phone or stress is among it. */
#ifndef PRON_EVIDENCE_STRESS_CUES_H
#define PRON_EVIDENCE_STRESS_CUES_H

#include "frontend/frame.h"

#define PRON_VOWEL_TRAITS 4

/* What its vowel sounded like: the pack's traits of each phone, weighed by how well that fits. */
typedef struct pron_vowel_quality {
    int16_t traits_q10[PRON_VOWEL_TRAITS];
} pron_vowel_quality;

typedef struct pron_spoken_word {
    const pron_track *track;
    const pron_syllable_span *spans;
    const pron_vowel_quality *vowels;
    uint32_t count;
} pron_spoken_word;

/* The syllable's own cues; the same cues for its two neighbours, and their mean and maximum over
 * the word; then the word's setting; then the vowels' quality, which older listeners lack. */
typedef enum pron_stress_input {
    PRON_STRESS_INPUT_VOWEL_LENGTH,
    PRON_STRESS_INPUT_LENGTH,
    PRON_STRESS_INPUT_ONSET_LENGTH,
    PRON_STRESS_INPUT_CODA_LENGTH,
    PRON_STRESS_INPUT_PEAK_LEVEL,
    PRON_STRESS_INPUT_MEAN_LEVEL,
    PRON_STRESS_INPUT_LEVEL_RISE,
    PRON_STRESS_INPUT_ONSET_DIP,
    PRON_STRESS_INPUT_PITCH,
    PRON_STRESS_INPUT_PITCH_RISE,
    PRON_STRESS_INPUT_VOICED_SHARE,
    PRON_STRESS_INPUT_VOICING,
    PRON_STRESS_INPUT_PREVIOUS,
    PRON_STRESS_INPUT_NEXT = 2 * PRON_STRESS_INPUT_PREVIOUS,
    PRON_STRESS_INPUT_MEAN = 3 * PRON_STRESS_INPUT_PREVIOUS,
    PRON_STRESS_INPUT_MAXIMUM = 4 * PRON_STRESS_INPUT_PREVIOUS,
    PRON_STRESS_INPUT_LEVEL_BEFORE = 5 * PRON_STRESS_INPUT_PREVIOUS,
    PRON_STRESS_INPUT_PITCH_BEFORE,
    PRON_STRESS_INPUT_LEVEL_AFTER,
    PRON_STRESS_INPUT_PITCH_AFTER,
    PRON_STRESS_INPUT_SYLLABLE_COUNT,
    PRON_STRESS_INPUT_IS_ALONE,
    PRON_STRESS_INPUT_IS_FIRST,
    PRON_STRESS_INPUT_IS_LAST,
    PRON_STRESS_INPUT_QUALITY,
    PRON_STRESS_INPUT_PREVIOUS_QUALITY = PRON_STRESS_INPUT_QUALITY + PRON_VOWEL_TRAITS,
    PRON_STRESS_INPUT_NEXT_QUALITY = PRON_STRESS_INPUT_QUALITY + 2 * PRON_VOWEL_TRAITS,
    PRON_STRESS_INPUT_MEAN_QUALITY = PRON_STRESS_INPUT_QUALITY + 3 * PRON_VOWEL_TRAITS,
    PRON_STRESS_INPUTS = PRON_STRESS_INPUT_QUALITY + 4 * PRON_VOWEL_TRAITS
} pron_stress_input;

#define PRON_SYLLABLE_CUES PRON_STRESS_INPUT_PREVIOUS

typedef struct pron_word_cues {
    const pron_track *track;
    const pron_syllable_span *spans;
    const pron_vowel_quality *vowels;
    uint32_t count;
    int32_t peak_db_q8, pitch_st_q8; /* the loudest frame nearby, and the word's mean pitch */
    int16_t inputs_q10[PRON_STRESS_INPUTS];
} pron_word_cues;

void pron_word_cues_init(pron_word_cues *word, const pron_spoken_word *spoken);
/* Valid until the next call. */
const int16_t *pron_stress_inputs(pron_word_cues *word, uint32_t index);

#endif
