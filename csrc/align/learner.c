#include "align/learner.h"

#include "base/fixed.h"

#define SUSTAINED_MS 60
#define REACH_MS 300 /* the learner's soft sounds lie this near to loud ones */
#define OTHERS_MARGIN_DB_Q8 (3 * 256)
#define OVER_VOICE_DB_Q8 (10 * 256) /* no sound of a voice is so much louder than its vowels */
#define RISE_DB_Q8 (2 * 256)
#define SHORTEST_TURN_MS 100
#define OWN_RANGE_DB_Q8 (11 * 256) /* between two turns of one speaker */
/* A voice under this level leaves the headroom for another that is 20 dB louder. */
#define HEADROOM_DB_Q8 (-25 * 256)
#define CLEAR_OF_FLOOR_DB_Q8 (15 * 256)
#define COMPANY_MS 200
#define LONGEST_REMARK_MS 1800

void pron_learner_init(pron_learner *learner, int32_t usual_peak_db_q8) {
    *learner = (pron_learner){.voiced_db_q8 = PRON_NO_LEVEL,
                              .any_db_q8 = PRON_NO_LEVEL,
                              .others_db_q8 = PRON_NO_LEVEL,
                              .sorted_db_q8 = PRON_NO_LEVEL,
                              .usual_peak_db_q8 = usual_peak_db_q8};
}

bool pron_is_loud(const pron_learner *learner, int32_t level_db_q8) {
    return level_db_q8 >= pron_learner_db_q8(learner) - PRON_LOUD_RANGE_DB_Q8;
}

static bool is_machines(const pron_utterance *utterance, uint32_t step) {
    return utterance->trellis.owners[step] == PRON_OWNER_MACHINE;
}

static bool reaches(const pron_utterance *utterance, uint32_t step, int32_t level_db_q8) {
    return !is_machines(utterance, step) && pron_step_db_q8(utterance, step) >= level_db_q8;
}

static bool is_loud_step(const pron_learner *learner, const pron_utterance *utterance,
                         uint32_t step) {
    return reaches(utterance, step, pron_learner_db_q8(learner) - PRON_LOUD_RANGE_DB_Q8);
}

static bool is_spoken(const pron_utterance *utterance, uint32_t step) {
    return !is_machines(utterance, step) && pron_step_sounds_spoken(utterance, step);
}

void pron_learner_hear(pron_learner *learner, pron_utterance *utterance) {
    pron_trellis *trellis = &utterance->trellis;
    uint32_t end = utterance->track.frame_count, size = trellis->frames_per_step;
    uint32_t first = end - pron_machine_frames(&learner->machine, utterance);
    if ((end - 1) % size == 0)
        trellis->owners[(end - 1) / size] = PRON_OWNER_LEARNER;
    for (uint32_t step = (first + size - 1) / size; step * size < end; step++) {
        if (step < trellis->step_count && !is_machines(utterance, step) &&
            pron_step_db_q8(utterance, step) >= pron_learner_db_q8(learner))
            learner->sorted_db_q8 = PRON_NO_LEVEL; /* it may have set the level */
        trellis->owners[step] = PRON_OWNER_MACHINE;
    }
}

/* A knock is over too soon to set the level, and a rustle has no pitch. */
static void note_level(pron_learner *learner, const pron_utterance *utterance, uint32_t step) {
    uint32_t length = pron_ms_to_steps(utterance, SUSTAINED_MS);
    int32_t level_db_q8 = pron_step_db_q8(utterance, step);
    bool is_voiced = true;
    if (step + 1 < length || level_db_q8 <= learner->voiced_db_q8 || !is_spoken(utterance, step))
        return;
    for (uint32_t i = step + 1 - length; i <= step; i++) {
        if (is_machines(utterance, i))
            return;
        level_db_q8 = pron_min(level_db_q8, pron_step_db_q8(utterance, i));
        is_voiced &= pron_step_is_voiced(utterance, i);
    }
    learner->any_db_q8 = pron_max(learner->any_db_q8, level_db_q8);
    if (is_voiced)
        learner->voiced_db_q8 = pron_max(learner->voiced_db_q8, level_db_q8);
}

static uint8_t owner_of(const pron_learner *learner, const pron_utterance *utterance, uint32_t step,
                        bool is_distant) {
    return is_machines(utterance, step)                                ? PRON_OWNER_MACHINE
           : pron_step_db_q8(utterance, step) >= learner->others_db_q8 ? PRON_OWNER_LEARNER
           : is_distant                                                ? PRON_OWNER_DISTANT
                                                                       : PRON_OWNER_FAINT;
}

bool pron_learner_follow(pron_learner *learner, pron_utterance *utterance) {
    uint32_t step = utterance->trellis.step_count - 1,
             reach = pron_ms_to_steps(utterance, REACH_MS);
    note_level(learner, utterance, step);
    learner->faint_steps = is_loud_step(learner, utterance, step) ? 0 : learner->faint_steps + 1;
    /* Only now is it known that no loud step follows the earlier one closely. */
    if (learner->faint_steps > 2 * reach && is_spoken(utterance, step - reach) &&
        ++learner->others_steps >= pron_ms_to_steps(utterance, SUSTAINED_MS))
        learner->others_db_q8 = pron_learner_db_q8(learner) - PRON_LOUD_RANGE_DB_Q8;
    utterance->trellis.owners[step] =
        owner_of(learner, utterance, step, learner->faint_steps > reach);
    return pron_learner_db_q8(learner) > learner->sorted_db_q8 + RISE_DB_Q8;
}

/* Steps through a recording, knowing how far the nearest loud step is. */
typedef struct walk {
    int32_t loud_db_q8;
    uint32_t reach, ahead, near_until;
} walk;

static bool is_far(walk *self, const pron_utterance *utterance, uint32_t step) {
    for (; self->ahead <= step + self->reach && self->ahead < utterance->trellis.step_count;
         self->ahead++)
        if (reaches(utterance, self->ahead, self->loud_db_q8))
            self->near_until = self->ahead + self->reach + 1;
    return step >= self->near_until;
}

static void measure_others(pron_learner *learner, const pron_utterance *utterance, walk walker) {
    int32_t loudest_db_q8 = PRON_NO_LEVEL;
    learner->others_steps = 0;
    for (uint32_t step = 0; step < utterance->trellis.step_count; step++) {
        if (is_far(&walker, utterance, step) && is_spoken(utterance, step)) {
            learner->others_steps++;
            loudest_db_q8 = pron_max(loudest_db_q8, pron_step_db_q8(utterance, step));
        }
    }
    learner->others_db_q8 = learner->others_steps < pron_ms_to_steps(utterance, SUSTAINED_MS)
                                ? PRON_NO_LEVEL
                                : pron_min(loudest_db_q8 + OTHERS_MARGIN_DB_Q8,
                                           pron_learner_db_q8(learner) - PRON_LOUD_RANGE_DB_Q8);
}

static void measure_range(pron_utterance *utterance) {
    const pron_track *track = &utterance->track;
    utterance->peak_db_q8 = PRON_NO_LEVEL;
    utterance->floor_db_q8 = 0;
    for (uint32_t frame = 0; frame < track->frame_count; frame++) {
        int32_t level_db_q8 = track->level_db_q8[frame];
        utterance->floor_db_q8 = pron_min(utterance->floor_db_q8, level_db_q8);
        if (level_db_q8 > utterance->peak_db_q8 &&
            !is_machines(utterance, frame / utterance->trellis.frames_per_step))
            utterance->peak_db_q8 = level_db_q8;
    }
}

bool pron_sort_steps(pron_learner *learner, pron_utterance *utterance) {
    bool has_changed = false;
    learner->voiced_db_q8 = learner->any_db_q8 = PRON_NO_LEVEL;
    for (uint32_t step = 0; step < utterance->trellis.step_count; step++)
        note_level(learner, utterance, step);
    learner->sorted_db_q8 = pron_learner_db_q8(learner);
    walk walker = {learner->sorted_db_q8 - PRON_LOUD_RANGE_DB_Q8,
                   pron_ms_to_steps(utterance, REACH_MS), 0, 0};
    measure_range(utterance);
    measure_others(learner, utterance, walker);
    for (uint32_t step = 0; step < utterance->trellis.step_count; step++) {
        uint8_t owner = owner_of(learner, utterance, step, is_far(&walker, utterance, step));
        has_changed |= owner != utterance->trellis.owners[step];
        utterance->trellis.owners[step] = owner;
    }
    return has_changed;
}

bool pron_set_noises_aside(const pron_learner *learner, pron_utterance *utterance) {
    int32_t voice_db_q8 = learner->voiced_db_q8;
    bool is_noise = false, has_changed = false;
    for (uint32_t step = 0; step < utterance->trellis.step_count && voice_db_q8 != PRON_NO_LEVEL;
         step++) {
        int32_t level_db_q8 = pron_step_db_q8(utterance, step);
        if (is_noise || level_db_q8 > voice_db_q8 + OVER_VOICE_DB_Q8)
            is_noise = pron_step_sounds_spoken(utterance, step)
                           ? is_noise && level_db_q8 > voice_db_q8 + RISE_DB_Q8
                           : pron_is_loud(learner, level_db_q8);
        if (is_noise && !is_machines(utterance, step)) {
            utterance->trellis.owners[step] = PRON_OWNER_MACHINE;
            has_changed = true;
        }
    }
    return has_changed;
}

/* Steps with a pitch: the learner's, the rest, and those of the rest that are distant. */
typedef struct voices {
    uint32_t own, other, distant;
} voices;

static void add_voices(voices *found, const pron_utterance *utterance, int32_t own_db_q8,
                       uint32_t start, uint32_t end) {
    for (uint32_t step = start; step < end; step++) {
        if (!pron_step_is_voiced(utterance, step))
            continue;
        bool is_own = reaches(utterance, step, own_db_q8);
        found->own += is_own && pron_step_sounds_spoken(utterance, step);
        found->other += !is_own;
        found->distant += utterance->trellis.owners[step] == PRON_OWNER_DISTANT;
    }
}

/* Steps [start, end) lie between two of the learner's slots, and faint slots have `claimed` some.
 * Those are a bystander's if the learner says something else there, or if they are only a piece of
 * some distant talk. */
static bool bar_between(pron_utterance *utterance, int32_t own_db_q8, uint32_t start, uint32_t end,
                        voices claimed) {
    voices all = {0, 0, 0};
    walk walker = {own_db_q8, pron_ms_to_steps(utterance, SHORTEST_TURN_MS), start, start};
    add_voices(&all, utterance, own_db_q8, start, end);
    uint32_t unexplained = all.own - claimed.own;
    if (unexplained < walker.reach + claimed.other / 16 &&
        (claimed.distant < claimed.other || all.distant < claimed.distant * 3 / 2 + walker.reach))
        return false;
    for (uint32_t step = start; step < end; step++)
        if (is_far(&walker, utterance, step) && !is_machines(utterance, step))
            utterance->trellis.owners[step] = PRON_OWNER_BYSTANDER;
    return true;
}

bool pron_bar_overheard(const pron_learner *learner, pron_utterance *utterance) {
    int32_t own_db_q8 = pron_learner_db_q8(learner) - OWN_RANGE_DB_Q8;
    uint32_t start = 0, steps = utterance->trellis.step_count;
    voices claimed = {0, 0, 0};
    bool has_claimed = false, has_barred = false;
    for (uint32_t slot = 0; slot < utterance->graph->script.slot_count; slot++) {
        pron_visit visit = utterance->path[slot];
        voices before = claimed;
        if (!visit.end)
            continue;
        add_voices(&claimed, utterance, own_db_q8, visit.start, visit.end);
        if ((claimed.own - before.own) * 3 <= claimed.other - before.other) {
            has_claimed = true;
            continue;
        }
        has_barred |= has_claimed && bar_between(utterance, own_db_q8, start, visit.start, before);
        start = visit.end;
        claimed = (voices){0, 0, 0};
        has_claimed = false;
    }
    return (has_claimed && bar_between(utterance, own_db_q8, start, steps, claimed)) || has_barred;
}

bool pron_has_company(const pron_learner *learner, const pron_utterance *utterance) {
    return learner->others_steps >= pron_ms_to_steps(utterance, COMPANY_MS);
}

/* Of a learner whose level is unknown: a voice that stands above other talk, or that goes on
 * reading, has shown whose it is. */
bool pron_may_be_bystander(const pron_learner *learner, const pron_utterance *utterance,
                           uint32_t speech_steps) {
    int32_t level_db_q8 = pron_learner_db_q8(learner);
    if (level_db_q8 < utterance->floor_db_q8 + CLEAR_OF_FLOOR_DB_Q8)
        return true;
    if (learner->usual_peak_db_q8)
        return utterance->peak_db_q8 < learner->usual_peak_db_q8 - OWN_RANGE_DB_Q8;
    return level_db_q8 < HEADROOM_DB_Q8 && !pron_has_company(learner, utterance) &&
           speech_steps < pron_ms_to_steps(utterance, LONGEST_REMARK_MS);
}

uint32_t pron_learner_onset(const pron_learner *learner, const pron_utterance *utterance) {
    uint32_t step = 0;
    while (step < utterance->trellis.step_count &&
           !(is_loud_step(learner, utterance, step) && pron_step_sounds_spoken(utterance, step)))
        step++;
    return step;
}
