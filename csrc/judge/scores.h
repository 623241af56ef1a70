/* Every score and the grade, from the evidence and the verdicts. Quick, and safe to repeat with
 * other parameters, which is how they are tuned. */
#ifndef PRON_JUDGE_SCORES_H
#define PRON_JUDGE_SCORES_H

#include "judge/verdicts.h"

/* All are in tenths, or PRON_NONE. */
typedef struct pron_syllable_scores {
    int16_t sound, tone;
} pron_syllable_scores;

typedef struct pron_word_scores {
    int16_t score, stress;
} pron_word_scores;

typedef struct pron_scores {
    int16_t *phones;                 /* by segment */
    pron_syllable_scores *syllables; /* by spoken syllable */
    pron_word_scores *words;         /* by the script's word, for those spoken */
    int16_t overall, accuracy, tone, fluency, prosody, completeness;
    pron_grade grade;
} pron_scores;

/* What the scores are made from. */
typedef struct pron_scoring {
    const pron_evidence *evidence;
    const pron_verdicts *verdicts;
    const pron_judge *judge;
    const pron_parameters *parameters;
    const pron_stress_model *stress;
    bool has_head; /* the pack has one, though nothing may have been said for it to score */
} pron_scoring;

void pron_scores_create(pron_scores *scores, pron_arena *arena, const pron_script *bounds);
void pron_score(pron_scores *scores, const pron_scoring *from, pron_method method);

#endif
