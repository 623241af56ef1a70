/* Scores never contradict verdicts: whatever has a cross is held below the grade that it rules
 * out, and a doubt goes part of the way there. The rank formula is left as published. */
#ifndef PRON_JUDGE_CEILINGS_H
#define PRON_JUDGE_CEILINGS_H

#include "judge/scores.h"

void pron_hold_to_verdicts(pron_scores *scores, const pron_scoring *from);

#endif
