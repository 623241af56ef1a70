/* Whose speech each step is. The learner is the loudest sustained voice; where fainter speech is
 * heard well away from it, all that is about as faint belongs to the room. */
#ifndef PRON_ALIGN_LEARNER_H
#define PRON_ALIGN_LEARNER_H

#include "align/utterance.h"

#define PRON_NO_LEVEL INT16_MIN

typedef struct pron_learner {
    int32_t voiced_db_q8, any_db_q8; /* the loudest speech with a pitch, and of any kind */
    int32_t room_db_q8;   /* a step under it is the room's; PRON_NO_LEVEL if the room is silent */
    int32_t sorted_db_q8; /* the learner's level when all the steps were last sorted */
    uint32_t faint_steps; /* since the last loud one */
    uint32_t room_speech_steps;
} pron_learner;

void pron_learner_init(pron_learner *learner);
/* Gives the newest step an owner, from what has been heard so far. True if the learner turns out
 * louder than was thought, so that the earlier steps should be sorted again. */
bool pron_learner_follow(pron_learner *learner, pron_utterance *utterance);
/* Gives every step an owner. True if that changes what a search would pay. */
bool pron_sort_steps(pron_learner *learner, pron_utterance *utterance);

static inline int32_t pron_learner_db_q8(const pron_learner *learner) {
    return learner->voiced_db_q8 != PRON_NO_LEVEL ? learner->voiced_db_q8 : learner->any_db_q8;
}

/* Whether a level is too near the learner's to be the room's. */
bool pron_is_loud(const pron_learner *learner, int32_t level_db_q8);
/* The first loud step of speech, or the count of steps. */
uint32_t pron_learner_onset(const pron_learner *learner, const pron_utterance *utterance);

#endif
