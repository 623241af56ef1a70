#include "align/learner.h"

#include "base/fixed.h"
#include "base/memory.h"

#define LOUD_RANGE_DB_Q8 (13 * 256)
#define SUSTAINED_MS 60
#define REACH_MS 300 /* the learner's soft sounds lie this near to loud ones */
#define SHORTEST_ROOM_SPEECH_MS 60
#define ROOM_MARGIN_DB_Q8 (3 * 256)
#define RISE_DB_Q8 (2 * 256)

void pron_learner_init(pron_learner *learner) {
    *learner = (pron_learner){PRON_NO_LEVEL, PRON_NO_LEVEL, PRON_NO_LEVEL, PRON_NO_LEVEL, 0, 0};
}

bool pron_is_loud(const pron_learner *learner, int32_t level_db_q8) {
    return level_db_q8 >= pron_learner_db_q8(learner) - LOUD_RANGE_DB_Q8;
}

/* A knock is over too soon to set the level, and a rustle has no pitch. */
static void note_level(pron_learner *learner, const pron_utterance *utterance, uint32_t step) {
    uint32_t length = pron_ms_to_steps(utterance, SUSTAINED_MS);
    int32_t level_db_q8 = INT16_MAX;
    bool is_voiced = true;
    if (step + 1 < length || !pron_step_sounds_spoken(utterance, step))
        return;
    for (uint32_t i = step + 1 - length; i <= step; i++) {
        level_db_q8 = pron_min(level_db_q8, pron_step_db_q8(utterance, i));
        is_voiced &= pron_step_is_voiced(utterance, i);
    }
    learner->any_db_q8 = pron_max(learner->any_db_q8, level_db_q8);
    if (is_voiced)
        learner->voiced_db_q8 = pron_max(learner->voiced_db_q8, level_db_q8);
}

bool pron_learner_follow(pron_learner *learner, pron_utterance *utterance) {
    uint32_t step = utterance->trellis.step_count - 1,
             reach = pron_ms_to_steps(utterance, REACH_MS);
    int32_t level_db_q8 = pron_step_db_q8(utterance, step);
    note_level(learner, utterance, step);
    learner->faint_steps = pron_is_loud(learner, level_db_q8) ? 0 : learner->faint_steps + 1;
    /* Only now is it known that no loud step follows the earlier one closely. */
    if (learner->faint_steps > 2 * reach && pron_step_sounds_spoken(utterance, step - reach) &&
        ++learner->room_speech_steps >= pron_ms_to_steps(utterance, SHORTEST_ROOM_SPEECH_MS))
        learner->room_db_q8 = pron_learner_db_q8(learner) - LOUD_RANGE_DB_Q8;
    utterance->trellis.owners[step] = level_db_q8 >= learner->room_db_q8 ? PRON_OWNER_LEARNER
                                      : learner->faint_steps > reach     ? PRON_OWNER_DISTANT
                                                                         : PRON_OWNER_ROOM;
    return pron_learner_db_q8(learner) > learner->sorted_db_q8 + RISE_DB_Q8;
}

/* Steps through a recording, knowing how far the nearest loud step is. */
typedef struct walk {
    uint32_t ahead, near_until;
} walk;

static bool is_far(walk *self, const pron_learner *learner, const pron_utterance *utterance,
                   uint32_t step) {
    uint32_t reach = pron_ms_to_steps(utterance, REACH_MS);
    for (; self->ahead <= step + reach && self->ahead < utterance->trellis.step_count;
         self->ahead++)
        if (pron_is_loud(learner, pron_step_db_q8(utterance, self->ahead)))
            self->near_until = self->ahead + reach + 1;
    return step >= self->near_until;
}

static void measure_room(pron_learner *learner, const pron_utterance *utterance) {
    walk walker = {0, 0};
    int32_t loudest_db_q8 = PRON_NO_LEVEL;
    learner->room_speech_steps = 0;
    for (uint32_t step = 0; step < utterance->trellis.step_count; step++) {
        if (is_far(&walker, learner, utterance, step) && pron_step_sounds_spoken(utterance, step)) {
            learner->room_speech_steps++;
            loudest_db_q8 = pron_max(loudest_db_q8, pron_step_db_q8(utterance, step));
        }
    }
    learner->room_db_q8 =
        learner->room_speech_steps < pron_ms_to_steps(utterance, SHORTEST_ROOM_SPEECH_MS)
            ? PRON_NO_LEVEL
            : pron_min(loudest_db_q8 + ROOM_MARGIN_DB_Q8,
                       pron_learner_db_q8(learner) - LOUD_RANGE_DB_Q8);
}

bool pron_sort_steps(pron_learner *learner, pron_utterance *utterance) {
    bool has_changed = false;
    walk walker = {0, 0};
    learner->voiced_db_q8 = learner->any_db_q8 = PRON_NO_LEVEL;
    for (uint32_t step = 0; step < utterance->trellis.step_count; step++)
        note_level(learner, utterance, step);
    learner->sorted_db_q8 = pron_learner_db_q8(learner);
    measure_room(learner, utterance);
    for (uint32_t step = 0; step < utterance->trellis.step_count; step++) {
        bool is_distant = is_far(&walker, learner, utterance, step);
        uint8_t owner = pron_step_db_q8(utterance, step) >= learner->room_db_q8 ? PRON_OWNER_LEARNER
                        : is_distant                                            ? PRON_OWNER_DISTANT
                                                                                : PRON_OWNER_ROOM;
        has_changed |= owner != utterance->trellis.owners[step];
        utterance->trellis.owners[step] = owner;
    }
    return has_changed;
}

uint32_t pron_learner_onset(const pron_learner *learner, const pron_utterance *utterance) {
    uint32_t step = 0;
    while (step < utterance->trellis.step_count &&
           !(pron_is_loud(learner, pron_step_db_q8(utterance, step)) &&
             pron_step_sounds_spoken(utterance, step)))
        step++;
    return step;
}
