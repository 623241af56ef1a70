/* The judge (JUDG): one classifier for sounds and one for tones. Each gives the log odds that one
 * is wrong, and has thresholds on them. */
#ifndef PRON_JUDGE_CLASSIFIERS_H
#define PRON_JUDGE_CLASSIFIERS_H

#include "evidence/evidence.h"

typedef struct pron_classifier {
    pron_mlp mlp; /* it may read only the first of the inputs */
    pron_thresholds thresholds[PRON_STRICTNESSES];
    int16_t origin_q10; /* the odds from which a score's margin is measured */
    int16_t ramp_q10;   /* how far below a cross a doubt begins to hold scores down */
} pron_classifier;

typedef struct pron_judge {
    pron_classifier sounds, tones;
    const int16_t *extra_odds_q10; /* by rival, or NULL: see `pron_weigh_sounds` */
    int16_t least_tone_score_q8;   /* that gets a tick */
    bool precedes_head;            /* the head of a pack of format 2 reads the sounds' odds */
} pron_judge;

/* A pack without the section gets classifiers made from what it does have. */
bool pron_judge_open(pron_judge *judge, const pron_container *pack, const pron_rivals *rivals,
                     const pron_parameters *parameters, bool has_syllables, bool has_head);
/* Set the evidence' odds. The first needs the contests, and reads the head's scores if it has run.
 * Its classifier does not know which sound is which, so a common slip gets extra odds. */
void pron_weigh_sounds(pron_evidence *evidence, const pron_judge *judge);
void pron_weigh_tones(pron_evidence *evidence, const pron_judge *judge);

#endif
