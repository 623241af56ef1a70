/* What to tell the learner was said, for a sound with a cross or a doubt. */
#ifndef PRON_JUDGE_NAMING_H
#define PRON_JUDGE_NAMING_H

#include "judge/verdicts.h"

/* Sets `heard` and `rival` for one spoken syllable and its phones, whose levels are known. */
void pron_name_sounds(pron_verdicts *verdicts, const pron_evidence *evidence, uint32_t syllable);
/* Where the expected phone, or what stands for it, comes among those that the rival says. */
uint32_t pron_own_place(const pron_rival *rival);

#endif
