/* Every score and the grade, from the findings and the verdicts. Quick, and safe to repeat with
 * other parameters, which is how they are tuned. */
#ifndef PRON_JUDGE_MARKS_H
#define PRON_JUDGE_MARKS_H

#include "judge/verdicts.h"

/* All are in tenths, or PRON_NONE. */
typedef struct pron_syllable_marks {
    int16_t sound, tone;
} pron_syllable_marks;

typedef struct pron_word_marks {
    int16_t score, stress;
} pron_word_marks;

typedef struct pron_marks {
    int16_t *phones;                /* by segment */
    pron_syllable_marks *syllables; /* by spoken syllable */
    pron_word_marks *words;         /* by the script's word, for those spoken */
    int16_t overall, accuracy, tone, fluency, prosody, completeness;
    pron_grade grade;
} pron_marks;

/* What the marks are made from. */
typedef struct pron_marking {
    const pron_findings *findings;
    const pron_verdicts *verdicts;
    const pron_judge *judge;
    const pron_parameters *parameters;
    const pron_stress_model *stress;
    bool has_head; /* the pack has one, though nothing may have been said for it to score */
} pron_marking;

void pron_marks_create(pron_marks *marks, pron_arena *arena, const pron_script *bounds);
void pron_mark(pron_marks *marks, const pron_marking *from, pron_method method);

#endif
