/* Whose sound each step is. This is decided here and nowhere else.
 *
 * A voice is sustained sound that the acoustic model takes for speech and that is no machine's. The
 * learner is the loudest voice, at whatever level, and what is nearly as loud is theirs. A fainter
 * step may be a soft sound of theirs or someone else's speech. It passes for silence at a small
 * price, and the text may claim it, unless that leaves the learner's own speech unexplained.
 */
#ifndef PRON_ALIGN_LEARNER_H
#define PRON_ALIGN_LEARNER_H

#include "align/machine.h"

#define PRON_NO_LEVEL INT16_MIN
#define PRON_LOUD_RANGE_DB_Q8 (13 * 256) /* a voice's vowels lie within it */

typedef struct pron_learner {
    int32_t voiced_db_q8, any_db_q8; /* the loudest speech with a pitch, and of any kind */
    int32_t others_db_q8;  /* a step under it is background; PRON_NO_LEVEL if nobody else speaks */
    int32_t sorted_db_q8;  /* the learner's level when all the steps were last sorted */
    uint32_t faint_steps;  /* since the last loud one */
    uint32_t others_steps; /* of speech, well away from the learner's */
    int32_t usual_peak_db_q8; /* of their earlier recordings; 0 if unknown */
    pron_machine machine;
} pron_learner;

void pron_learner_init(pron_learner *learner, int32_t usual_peak_db_q8);
/* Looks at the newest frame, whose step is still to come. */
void pron_learner_hear(pron_learner *learner, pron_utterance *utterance);
/* Gives the newest step an owner, from what has been heard so far. True if the learner's level was
 * mistaken, so that the earlier steps should be sorted again. */
bool pron_learner_follow(pron_learner *learner, pron_utterance *utterance);
/* Gives every step an owner, and sets the peak and the floor. True if that changes what a search
 * would pay. */
bool pron_sort_steps(pron_learner *learner, pron_utterance *utterance);
/* Once no louder voice can come: takes what is far louder than the learner and no speech for a
 * machine's too, until it dies away. True if there is any. */
bool pron_set_noises_aside(const pron_learner *learner, pron_utterance *utterance);
/* Where the path has put slots on faint speech and passed over the learner's beside it, bars the
 * text from those steps. True if so: the text must then be searched again. */
bool pron_bar_overheard(const pron_learner *learner, pron_utterance *utterance);

static inline int32_t pron_learner_db_q8(const pron_learner *learner) {
    return learner->voiced_db_q8 != PRON_NO_LEVEL ? learner->voiced_db_q8 : learner->any_db_q8;
}

/* Whether a level is too near the learner's to be anyone else's. */
bool pron_is_loud(const pron_learner *learner, int32_t level_db_q8);
/* Whether fainter talk has been heard. */
bool pron_has_company(const pron_learner *learner, const pron_utterance *utterance);
/* Whether the loudest voice so far may well be a bystander's, with the learner still to come. */
bool pron_may_be_bystander(const pron_learner *learner, const pron_utterance *utterance,
                           uint32_t speech_steps);
/* The first loud step of speech, or the count of steps. */
uint32_t pron_learner_onset(const pron_learner *learner, const pron_utterance *utterance);

#endif
