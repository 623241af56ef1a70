/* What the classifier of sounds sees of a spoken phone, in Q10. Training reads the same values
 * through a probe. New inputs go at the end, as a stored classifier reads the first so many.
 *
 * The same evidence means less in a poor recording, and a wrong sound drags its neighbours down, so
 * a phone is shown beside the others of its sentence. Its unit is its Mandarin syllable, or else
 * its word.
 */
#ifndef PRON_JUDGE_SOUND_INPUTS_H
#define PRON_JUDGE_SOUND_INPUTS_H

#include "evidence/evidence.h"

typedef enum pron_sound_input {
    /* Its contests. */
    PRON_SOUND_INPUT_NEAR_ODDS,
    PRON_SOUND_INPUT_ANY_ODDS,
    PRON_SOUND_INPUT_NEAR_EVIDENCE,
    PRON_SOUND_INPUT_ANY_EVIDENCE,
    PRON_SOUND_INPUT_ACCEPTED,
    PRON_SOUND_INPUT_RIGHT_COST,
    PRON_SOUND_INPUT_NEAR_COST,
    /* Itself. */
    PRON_SOUND_INPUT_COST,
    PRON_SOUND_INPUT_LEAD,
    PRON_SOUND_INPUT_SYLLABLE_MARGIN,
    PRON_SOUND_INPUT_RANK,
    PRON_SOUND_INPUT_LENGTH,
    PRON_SOUND_INPUT_CERTAINTY,
    PRON_SOUND_INPUT_IS_VOWEL,
    PRON_SOUND_INPUT_IS_UNSTRESSED,
    PRON_SOUND_INPUT_IS_IN_WEAK_WORD,
    PRON_SOUND_INPUT_IS_LAST,
    PRON_SOUND_INPUT_IS_BY_PAUSE,
    PRON_SOUND_INPUT_RIVAL_DROPS,
    PRON_SOUND_INPUT_RIVAL_ADDS,
    /* Its neighbours, the phones beyond them, and all. */
    PRON_SOUND_INPUT_ODDS_BEFORE,
    PRON_SOUND_INPUT_ODDS_AFTER,
    PRON_SOUND_INPUT_OTHERS_COUNT,
    PRON_SOUND_INPUT_OTHERS_MISFIT,
    PRON_SOUND_INPUT_OTHERS_SUSPICION,
    PRON_SOUND_INPUT_MEAN_CERTAINTY,
    PRON_SOUND_INPUT_MEAN_LENGTH,
    /* What speaks for the expected sound. */
    PRON_SOUND_INPUT_MARGIN,
    PRON_SOUND_INPUT_POSTERIOR,
    PRON_SOUND_INPUT_LOWEST_COST,
    PRON_SOUND_INPUT_VOICING,
    PRON_SOUND_INPUT_LEVEL,
    PRON_SOUND_INPUT_IS_FIRST,
    PRON_SOUND_INPUT_SPEECH_BEFORE, /* that the text does not explain */
    PRON_SOUND_INPUT_SPEECH_AFTER,
    /* Its unit and its sentence. */
    PRON_SOUND_INPUT_SYLLABLE_RANK,
    PRON_SOUND_INPUT_UNIT_SIZE,
    PRON_SOUND_INPUT_UNIT_COST,
    PRON_SOUND_INPUT_UNIT_RANK,
    PRON_SOUND_INPUT_UNIT_ODDS, /* the worst of its other phones' */
    PRON_SOUND_INPUT_MEAN_RANK,
    PRON_SOUND_INPUT_INSERTED_SHARE,
    PRON_SOUND_INPUT_IS_SHORT,
    /* What the head took off, as logarithms; 0 without one. */
    PRON_SOUND_INPUT_PHONE_LOSS,
    PRON_SOUND_INPUT_WORD_LOSS,
    PRON_SOUND_INPUT_WORST_PHONE_LOSS,
    PRON_SOUND_INPUT_SENTENCE_LOSS,
    PRON_SOUND_INPUTS
} pron_sound_input;

/* Sums over spoken phones. */
typedef struct pron_tally {
    int32_t count, steps, misfit_q10, suspicion_q10, certainty_q8, rank_q10, word_score;
} pron_tally;

typedef struct pron_sound_context {
    const pron_evidence *evidence;
    uint32_t first, end; /* the segments of the last phone's sentence */
    pron_tally all;      /* of those */
    uint32_t syllable;   /* the spoken one of the last phone asked for */
} pron_sound_context;

/* For the segments in their order. The context starts with only its evidence set. */
void pron_sound_inputs(pron_sound_context *context, uint32_t segment,
                       int16_t inputs_q10[PRON_SOUND_INPUTS]);

#endif
