/* What the stress listener is told about a syllable. No phone and no expected stress is among it.
 */
#ifndef PRON_STRESS_CUES_H
#define PRON_STRESS_CUES_H

#include "frontend/frame.h"

#define PRON_SYLLABLE_CUES 12
/* The syllable's, its two neighbours', the word's mean and maximum; then the word's setting. */
#define PRON_STRESS_INPUTS (5 * PRON_SYLLABLE_CUES + 8)

typedef struct pron_word_cues {
    const pron_track *track;
    const pron_syllable_span *spans;
    uint32_t count;
    int32_t peak_db_q8, pitch_st_q8; /* the loudest frame nearby, and the word's mean pitch */
    int16_t inputs_q10[PRON_STRESS_INPUTS];
} pron_word_cues;

void pron_word_cues_init(pron_word_cues *word, const pron_track *track,
                         const pron_syllable_span *spans, uint32_t count);
/* Valid until the next call. */
const int16_t *pron_stress_inputs(pron_word_cues *word, uint32_t index);

#endif
