/* What the scoring head sees, in Q10. Training reads the same values through a probe. */
#ifndef PRON_SCORE_HEAD_INPUTS_H
#define PRON_SCORE_HEAD_INPUTS_H

#include "align/evidence.h"
#include "tone/tone.h"

#define PRON_PHONE_CUES 26
#define PRON_SENTENCE_CUES 8

/* Three values for each phone of the language, then the cues. */
static inline uint32_t pron_phone_input_count(uint32_t phone_count) {
    return 3 * phone_count + PRON_PHONE_CUES;
}

/* The voice's own level and pitch, which a phone's are measured against. */
typedef struct pron_voice {
    int32_t level_db_q8;
    pron_pitch_range pitch;
} pron_voice;

pron_voice pron_measure_voice(const pron_evidence *evidence, pron_pitch_range pitch);
/* The segments must be ranked, and there must be at least one. */
void pron_phone_inputs(const pron_evidence *evidence, const pron_voice *voice, uint32_t segment,
                       int16_t *inputs_q10);
void pron_sentence_inputs(const pron_evidence *evidence, const pron_voice *voice,
                          int16_t inputs_q10[PRON_SENTENCE_CUES]);

#endif
