/* Word stress from pitch, energy, duration and vowel quality (STRS). */
#ifndef PRON_EVIDENCE_STRESS_MODEL_H
#define PRON_EVIDENCE_STRESS_MODEL_H

#include "acoustic/mlp.h"
#include "base/container.h"
#include "evidence/stress_cues.h"

typedef struct pron_stress_model {
    pron_mlp listener;         /* a syllable's cues to the log scores of stress 0, 1 and 2 */
    pron_mlp rater;            /* a verdict and the word's sounds to the chance of a low rating */
    const uint8_t *is_reduced; /* by phone; it names an error, and has no say in what is heard */
    const pron_vowel_quality *traits; /* by phone; NULL if the listener reads none */
    int16_t wrong_below_q10, both_above_q10;
    bool present;
} pron_stress_model;

typedef struct pron_stress_verdict {
    pron_stress_error error;
    int16_t score;      /* 0 to 1000, from how it was stressed alone */
    int16_t margin_q10; /* log odds by which the expected syllable leads, up to 8 */
} pron_stress_verdict;

/* True if the pack has no such section, too. */
bool pron_stress_open(pron_stress_model *model, const pron_container *pack, uint32_t phone_count);

/* One word of 1 to PRON_MAX_READING_PHONES syllables. `heard` comes from the audio alone. A word
 * of one syllable, or with no primary stress expected, is always correct. */
pron_stress_verdict pron_stress_judge(const pron_stress_model *model, const pron_spoken_word *word,
                                      const uint8_t *expected, pron_strictness strictness,
                                      uint8_t *heard);

/* The stress rating that raters would give, 0 to 1000. They rarely fault the stress of a word whose
 * sounds are good, so this takes the word's and the sentence's accuracy, also 0 to 1000. */
int16_t pron_stress_rate(const pron_stress_model *model, pron_stress_verdict verdict,
                         uint32_t syllable_count, int32_t word_score, int32_t sentence_score);

#endif
