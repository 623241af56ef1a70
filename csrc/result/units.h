/* A result as the pieces that a learner looks at: syllables in Mandarin, and otherwise words. */
#ifndef PRON_RESULT_UNITS_H
#define PRON_RESULT_UNITS_H

#include "result/names.h"
#include "result/notation.h"

#define PRON_DROPPED "sil" /* heard in the place of a sound that was not said */

typedef struct pron_unit {
    const pron_word *word, *words_end;
    const pron_syllable *syllables;
    uint32_t syllable_count;
    int32_t index; /* among the units; -1 before the first */
    pron_notation notation;
} pron_unit;

typedef enum pron_fault_kind {
    PRON_FAULT_TONE,
    PRON_FAULT_SOUND,
    PRON_FAULT_ADDED,
    PRON_FAULT_STRESS
} pron_fault_kind;

/* A cross or a doubt. Only beside one of these is anything that was heard named. */
typedef struct pron_fault {
    pron_fault_kind kind;
    const char *expected; /* a tone's digit, a phone, or the kind of stress error */
    const char *heard;    /* NULL where nothing can be named */
    int8_t stress;        /* of the syllable, which decides how a vowel is written */
    bool is_sure, is_ending;
} pron_fault;

/* A walk over a unit's faults. Start from all zeros. */
typedef struct pron_fault_walk {
    uint32_t syllable, place;
    pron_fault fault;
} pron_fault_walk;

/* for (pron_unit unit = pron_units_of(result); pron_next_unit(&unit);) */
pron_unit pron_units_of(const pron_result *result);
bool pron_next_unit(pron_unit *unit);
bool pron_next_fault(const pron_unit *unit, pron_fault_walk *walk);

/* Whether it has sounds of the text, spoken or not. */
static inline bool pron_is_scored(const pron_unit *unit) {
    return unit->word->error != PRON_WORD_INSERTED && !unit->word->unscored;
}

static inline bool pron_is_syllable(const pron_unit *unit) {
    return pron_is_tonal(unit->notation) && unit->syllable_count;
}

static inline bool pron_is_faulted(pron_verdict verdict) {
    return verdict == PRON_VERDICT_WRONG || verdict == PRON_VERDICT_DOUBTFUL;
}

/* Each is PRON_NONE where it has none. */
int32_t pron_unit_score(const pron_unit *unit);
int32_t pron_unit_start_ms(const pron_unit *unit);
int32_t pron_unit_end_ms(const pron_unit *unit);
/* "omitted", or the kind of insertion; otherwise NULL. */
const char *pron_unit_miscue(const pron_unit *unit);
/* Of a spoken unit. A fault of stress counts as a doubt. */
pron_verdict pron_unit_verdict(const pron_unit *unit);

#endif
