/* Which phones, syllables, tones and words were wrong, and what was said instead. Quick, and safe
 * to repeat with other parameters, which is how they are tuned. */
#ifndef PRON_JUDGE_VERDICTS_H
#define PRON_JUDGE_VERDICTS_H

#include "evidence/findings.h"

/* A `level` is a pron_verdict, and a `fit` the evidence for it, in tenths from 0 to 1000. */
typedef struct pron_phone_verdict {
    int16_t fit;
    uint16_t rival; /* the one that was said, or PRON_NO_RIVAL */
    uint8_t level;
    uint8_t heard; /* PRON_SILENCE where nothing was; beside a tick, whatever ranked first */
} pron_phone_verdict;

typedef struct pron_syllable_verdict {
    int16_t fit, tone_fit; /* the tone's is PRON_NONE where that is not judged */
    uint16_t heard;        /* an entry, or PRON_NO_SYLLABLE */
    uint8_t level, tone_level;
} pron_syllable_verdict;

typedef struct pron_word_verdict {
    pron_word_error error;
    pron_stress_error stress_error;
    uint8_t level;
} pron_word_verdict;

typedef struct pron_verdicts {
    pron_phone_verdict *phones;       /* by segment */
    pron_syllable_verdict *syllables; /* by spoken syllable */
    pron_word_verdict *words;         /* by the script's word */
} pron_verdicts;

void pron_verdicts_create(pron_verdicts *verdicts, pron_arena *arena, const pron_script *bounds);
/* A stricter setting never lowers a level. */
void pron_give_verdicts(pron_verdicts *verdicts, const pron_findings *findings,
                        const pron_parameters *parameters, pron_strictness strictness);

#endif
