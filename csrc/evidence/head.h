/* The scoring head (HEAD): five small perceptrons, trained on ratings, over the spoken phones.
 *
 *   encoder    a phone's inputs                                   -> its code
 *   context    its code, its neighbours', its word's and sentence's means -> its view
 *   phone      its view                                           -> its score
 *   word       its views' mean and maximum, scores' mean and minimum -> its score
 *   sentence   the mean of all views, of word scores, the cues    -> total, accuracy, fluency,
 * prosody
 */
#ifndef PRON_EVIDENCE_HEAD_H
#define PRON_EVIDENCE_HEAD_H

#include "acoustic/mlp.h"
#include "base/arena.h"
#include "base/container.h"
#include "text/script.h"

typedef struct pron_head {
    pron_mlp encoder, context, phone, word, sentence;
    bool present;
} pron_head;

enum {
    PRON_HEAD_TOTAL,
    PRON_HEAD_ACCURACY,
    PRON_HEAD_FLUENCY,
    PRON_HEAD_PROSODY,
    PRON_HEAD_ASPECTS
};

typedef struct pron_head_scratch pron_head_scratch;

/* Scores are in tenths. */
typedef struct pron_head_work {
    int16_t *phone_scores; /* by segment */
    int16_t *word_scores;  /* by the script's word, for those spoken */
    int16_t sentence_scores[PRON_HEAD_ASPECTS];
    int16_t *codes_q10;
    pron_head_scratch *scratch;
} pron_head_work;

/* True also for a pack without a head. */
bool pron_head_open(pron_head *head, const pron_container *pack, uint32_t phone_count);
void pron_head_scores_create(pron_head_work *work, const pron_head *head, pron_arena *arena,
                             const pron_script *bounds);
/* What only the run itself needs. */
void pron_head_scratch_create(pron_head_work *work, const pron_head *head, pron_arena *arena,
                              const pron_script *bounds);

#endif
