/* From a recording's contests to the log odds that each phone, or a tone, is wrong.
 *
 * The same evidence means less in a poor recording, and a wrong sound drags its neighbours down,
 * so a small perceptron weighs each phone's contest beside the others. It reads no step.
 */
#ifndef PRON_EVIDENCE_REFEREE_H
#define PRON_EVIDENCE_REFEREE_H

#include "evidence/findings.h"

#define PRON_REFEREE_INPUTS 27

/* Sums over spoken phones. */
typedef struct pron_tally {
    int32_t count, steps, misfit_q10, suspicion_q10, certainty_q8;
} pron_tally;

typedef struct pron_referee {
    const pron_rivals *rivals;
    const pron_utterance *evidence;
    const pron_contest *contests; /* by segment */
    const pron_phone_rank *ranks; /* by segment */
    pron_tally all;
} pron_referee;

void pron_referee_begin(pron_referee *referee, const pron_findings *findings);
void pron_referee_inputs(const pron_referee *referee, uint32_t segment,
                         int16_t inputs_q10[PRON_REFEREE_INPUTS]);
int16_t pron_referee_odds_q10(const pron_referee *referee, uint32_t segment);

/* The log odds that tone `rival` (1 to 4) was said for `expected` (1 to 5), given how far its log
 * probability leads that of the best right tone. */
int16_t pron_tone_odds_q10(const pron_rivals *rivals, bool is_alone, uint32_t expected,
                           uint32_t rival, int32_t lead_q8);

#endif
