/* What the classifier of tones sees of a spoken syllable, in Q10. Training reads the same values
 * through a probe. New inputs go at the end, as a stored classifier reads the first so many. */
#ifndef PRON_JUDGE_TONE_INPUTS_H
#define PRON_JUDGE_TONE_INPUTS_H

#include "evidence/evidence.h"

#define PRON_JUDGED_TONE_PARTS 4

typedef enum pron_judged_tone_input {
    /* These depend on what is expected. */
    PRON_JUDGED_TONE_INPUT_LEAD, /* of the best wrong tone over the best right one */
    PRON_JUDGED_TONE_INPUT_NETWORK_LEAD,
    PRON_JUDGED_TONE_INPUT_RIGHT_SCORE,
    PRON_JUDGED_TONE_INPUT_EXPECTED, /* a flag for each tone: the right one that scores best */
    /* What was heard. */
    PRON_JUDGED_TONE_INPUT_SCORES = PRON_JUDGED_TONE_INPUT_EXPECTED + PRON_CONTEST_TONES,
    PRON_JUDGED_TONE_INPUT_PITCH = PRON_JUDGED_TONE_INPUT_SCORES + PRON_CONTEST_TONES,
    PRON_JUDGED_TONE_INPUT_HEIGHT = PRON_JUDGED_TONE_INPUT_PITCH + PRON_JUDGED_TONE_PARTS,
    PRON_JUDGED_TONE_INPUT_VOICED_SHARE,
    PRON_JUDGED_TONE_INPUT_LEVEL,
    PRON_JUDGED_TONE_INPUT_LENGTH,
    /* Where it stands. A neighbour's pitch is 1 if its tone is high on this side, and -1 if low. */
    PRON_JUDGED_TONE_INPUT_PITCH_BEFORE,
    PRON_JUDGED_TONE_INPUT_PITCH_AFTER,
    PRON_JUDGED_TONE_INPUT_PAUSE_BEFORE,
    PRON_JUDGED_TONE_INPUT_PAUSE_AFTER,
    /* The recording. */
    PRON_JUDGED_TONE_INPUT_COUNT,
    PRON_JUDGED_TONE_INPUT_MEAN_LENGTH,
    PRON_JUDGED_TONE_INPUT_PITCH_RANGE,
    PRON_JUDGED_TONE_INPUT_CONFIDENCE,
    PRON_JUDGED_TONE_INPUT_IS_SHORT,
    PRON_JUDGED_TONE_INPUTS
} pron_judged_tone_input;

/* How sure the tone model is over the whole recording, whatever the text. */
int16_t pron_tone_confidence_q10(const pron_evidence *evidence);
/* For a syllable whose tone is judged, were `tone` expected and those of `right_tones` accepted. */
void pron_tone_inputs(const pron_evidence *evidence, int16_t confidence_q10, uint32_t syllable,
                      uint32_t tone, uint32_t right_tones,
                      int16_t inputs_q10[PRON_JUDGED_TONE_INPUTS]);

#endif
