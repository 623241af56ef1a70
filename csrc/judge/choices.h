/* Which of several allowed answers was given. */
#ifndef PRON_JUDGE_CHOICES_H
#define PRON_JUDGE_CHOICES_H

#include "align/listener.h"
#include "evidence/evidence.h"

#define PRON_OUT_OF_THE_RUNNING INT32_MAX

/* Sets each choice's cost by its sounds, and returns how many stay in the running. */
uint32_t pron_keep_near_choices(pron_choice *choices, uint32_t count);
/* To add to the cost of such a choice. */
int32_t pron_tone_and_stress_cost(const pron_evidence *evidence);
pron_choice *pron_cheapest_choice(pron_choice *choices, uint32_t count);

#endif
