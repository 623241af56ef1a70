/* Which phones, syllables, tones and words were wrong, and what was said instead. That is the
 * same under every method: a rank cannot tell a near tie from an error. */
#ifndef PRON_JUDGE_VERDICTS_H
#define PRON_JUDGE_VERDICTS_H

#include "judge/classifiers.h"

#define PRON_WHOLE_FAULT 1000

/* A `level` is a pron_verdict. A `fault` is 0 for a tick and whole for a cross, and grows through
 * the doubt between them, so that no score need jump at a threshold. */
typedef struct pron_phone_verdict {
    int16_t fault;
    uint16_t rival; /* the one that was said, or PRON_NO_RIVAL */
    uint8_t level;
    uint8_t heard; /* PRON_SILENCE where nothing was; beside a tick, whatever ranked first */
} pron_phone_verdict;

typedef struct pron_syllable_verdict {
    int16_t fault, tone_fault;
    uint16_t heard; /* an entry, or PRON_NO_SYLLABLE */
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
/* From the evidence' odds. A stricter setting never lowers a level. */
void pron_give_verdicts(pron_verdicts *verdicts, const pron_evidence *evidence,
                        const pron_judge *judge, pron_strictness strictness);
/* The aligner may take a wrong or an added sound for speech outside the word. Once a cross has
 * named that sound, it is the same mistake: it is not listed again, and costs no fluency. */
bool pron_is_explained(const pron_verdicts *verdicts, const pron_utterance *utterance,
                       const pron_extra_speech *insertion);

#endif
