/* What was heard in each spoken phone and syllable, its rank, and how far the expected answer
 * leads. This is the slow part of judging, and reads no scoring parameter. */
#ifndef PRON_EVIDENCE_EVIDENCE_H
#define PRON_EVIDENCE_EVIDENCE_H

#include "align/outline.h"
#include "evidence/contest.h"
#include "evidence/head.h"
#include "evidence/stress_model.h"
#include "evidence/tone_model.h"

/* A margin for a tone that is not judged. */
#define PRON_NO_MARGIN INT16_MAX
/* The log score of a tone that the model does not know. */
#define PRON_NO_TONE_SCORE INT16_MIN

typedef struct pron_syllable_evidence {
    int16_t margin_q8, rank; /* of a whole syllable; otherwise 0 and PRON_NONE */
    uint16_t heard;          /* its entry, or PRON_NO_SYLLABLE */
    int16_t tone_margin_q8;
    int16_t tone_scores_q8[PRON_CONTEST_TONES];
    int16_t tone_odds_q10;        /* that it is wrong, once the judge has weighed it */
    int8_t tone_heard, tone_rank; /* or PRON_NONE */
    int8_t stress_expected, stress_heard;
    pron_stress_verdict stress; /* of its slot; the score is PRON_NONE if that is not judged */
} pron_syllable_evidence;

typedef struct pron_evidence {
    const pron_utterance *utterance;
    const pron_outline *outline;
    const pron_rivals *rivals;
    pron_contest *contests;            /* by segment */
    pron_phone_rank *phones;           /* by segment */
    pron_syllable_evidence *syllables; /* by spoken syllable */
    pron_pitch_range pitch;            /* of the spoken syllables */
    const pron_head_work *head;        /* NULL unless the pack has one, and it has run */
} pron_evidence;

static inline int8_t pron_written_stress(const pron_script_syllable *source) {
    return source->stress == PRON_NO_STRESS ? PRON_NONE : (int8_t)source->stress;
}

void pron_evidence_create(pron_evidence *evidence, pron_arena *arena, const pron_rivals *rivals,
                          const pron_script *bounds);
/* Forgets all that was found. The calls below then each add their part. */
void pron_evidence_begin(pron_evidence *evidence, const pron_utterance *utterance,
                         const pron_outline *outline);
void pron_find_sounds(pron_evidence *evidence, pron_syllable_ranker *ranker);
/* Needs the sounds. */
void pron_find_contests(pron_evidence *evidence);
/* For the segments in their order: `spellings` carries those of a word from one to the next. */
void pron_find_bout(const pron_evidence *evidence, uint32_t segment, uint32_t *spellings,
                    pron_bout *bout);
/* Needs the sounds and the contests, and at least one spoken phone. */
void pron_find_ratings(pron_evidence *evidence, const pron_head *head, pron_head_work *work);
void pron_find_tones(pron_evidence *evidence, const pron_tone_model *model,
                     const pron_pitch_range *speaker, bool gmm_only);
void pron_find_stress(pron_evidence *evidence, const pron_stress_model *model,
                      pron_strictness strictness);

/* Over the spoken syllables [first, end) of one word: the first error, and the lowest-scored
 * stress, which is NULL if none was judged. */
pron_stress_error pron_first_stress_error(const pron_evidence *evidence, uint32_t first,
                                          uint32_t end);
const pron_stress_verdict *pron_worst_stress(const pron_evidence *evidence, uint32_t first,
                                             uint32_t end);

#endif
