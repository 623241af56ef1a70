#include "align/drawl.h"

#include "align/insertions.h"
#include "base/fixed.h"

#define LOUD_DB_Q8 (15 * 256) /* under the peak, as the next two are */
#define AUDIBLE_DB_Q8 (25 * 256)
#define DYING_DB_Q8 (8 * 256)
#define SHORTEST_SOUND_MS 60
#define BREAK_MS 100
#define SLOW_SYLLABLE_MS 330
#define DIP_DB_Q8 (4 * 256)
#define LONGEST_DRAWL_MS 1200

static bool is_sound(const pron_utterance *utterance, uint32_t step) {
    int32_t under_db_q8 = utterance->peak_db_q8 - pron_step_db_q8(utterance, step);
    return utterance->trellis.owners[step] == PRON_OWNER_LEARNER &&
           (under_db_q8 <= LOUD_DB_Q8 ||
            (under_db_q8 <= AUDIBLE_DB_Q8 && pron_step_is_voiced(utterance, step)) ||
            pron_step_sounds_spoken(utterance, step));
}

static bool is_consonant(const pron_utterance *utterance, uint32_t step) {
    pron_row row = pron_trellis_row(&utterance->trellis, step);
    int32_t lowest = INT32_MAX;
    uint32_t best = PRON_SILENCE;
    for (uint32_t phone = 0; phone < utterance->inventory->phone_count && lowest; phone++) {
        int32_t cost = pron_best_state_cost(row, pron_hmm_at(utterance->hmms, phone));
        best = cost < lowest ? phone : best;
        lowest = pron_min(lowest, cost);
    }
    return best != PRON_SILENCE && !utterance->inventory->phones[best].is_vowel;
}

uint32_t pron_count_syllables(const pron_utterance *utterance, uint32_t start, uint32_t end) {
    uint32_t shortest = pron_ms_to_steps(utterance, SHORTEST_SOUND_MS);
    uint32_t count = 0, open = 0, closed = 0;
    int32_t vowel_db_q8 = INT16_MIN; /* the peak of the vowel that is going on, if one is */
    for (uint32_t step = start; step < end; step++) {
        int32_t level_db_q8 = pron_step_db_q8(utterance, step);
        bool is_in_vowel = vowel_db_q8 != INT16_MIN;
        /* The glide inside a slow diphthong sounds like a consonant, but is no softer. */
        bool is_open =
            is_sound(utterance, step) && ((is_in_vowel && level_db_q8 > vowel_db_q8 - DIP_DB_Q8) ||
                                          !is_consonant(utterance, step));
        open = is_open ? open + 1 : 0;
        closed = is_open ? 0 : closed + 1;
        count += !is_in_vowel && open >= shortest;
        is_in_vowel = is_in_vowel ? closed <= shortest : open >= shortest;
        vowel_db_q8 = is_in_vowel ? pron_max(vowel_db_q8, level_db_q8) : INT16_MIN;
    }
    return count;
}

/* How many steps of sound lie from `step` to a pause, within `space` steps; 0 if none comes. */
static uint32_t run_to_pause(const pron_utterance *utterance, uint32_t step, uint32_t direction,
                             uint32_t space) {
    uint32_t pause = pron_ms_to_steps(utterance, BREAK_MS), length = 0, taken = 0;
    for (; taken < space && taken - length < pause; step += direction) {
        taken++;
        length = is_sound(utterance, step) ? taken : length;
    }
    /* A recording may be cut tightly, but a murmur does not die away. */
    bool is_cut =
        length && step >= utterance->trellis.step_count &&
        pron_step_db_q8(utterance, step - direction) < utterance->peak_db_q8 - DYING_DB_Q8;
    bool has_ended = taken - length == pause || is_cut;
    return has_ended && length <= pron_ms_to_steps(utterance, LONGEST_DRAWL_MS) ? length : 0;
}

static bool holds_insertion(const pron_utterance *utterance, uint32_t start, uint32_t end) {
    pron_extra_speech found;
    return pron_next_insertion(utterance, start, end, &found);
}

/* In fluent speech, a short word can hide in the same run. */
static bool is_slow(const pron_utterance *utterance, uint32_t more_steps) {
    const pron_script *script = &utterance->graph->script;
    uint32_t steps = more_steps, syllables = 0;
    for (uint32_t slot = 0; slot < script->slot_count; slot++) {
        pron_visit visit = utterance->path[slot];
        steps += visit.end - visit.start;
        syllables += visit.end ? script->readings[visit.reading].syllable_count : 0;
    }
    return steps >= syllables * pron_ms_to_steps(utterance, SLOW_SYLLABLE_MS);
}

void pron_extend_drawled(pron_utterance *utterance) {
    const pron_script *script = &utterance->graph->script;
    for (uint32_t slot = 0; slot < script->slot_count; slot++) {
        pron_visit *visit = &utterance->path[slot];
        if (!visit->end || script->slots[slot].is_wildcard)
            continue;
        /* Speech beside an omitted slot is left for that one to claim. */
        uint32_t earliest = slot == 0 ? 0 : visit[-1].end ? visit[-1].end : visit->start;
        uint32_t latest = slot + 1 == script->slot_count ? utterance->trellis.step_count
                          : visit[1].end                 ? visit[1].start
                                                         : visit->end;
        /* Backwards, the step wraps past 0 to beyond the last. */
        uint32_t start = visit->start - run_to_pause(utterance, visit->start - 1u, UINT32_MAX,
                                                     visit->start - earliest);
        uint32_t end = visit->end + run_to_pause(utterance, visit->end, 1, latest - visit->end);
        if ((holds_insertion(utterance, start, visit->start) ||
             holds_insertion(utterance, visit->end, end)) &&
            is_slow(utterance, end - start - (visit->end - visit->start)) &&
            pron_count_syllables(utterance, start, end) <=
                script->readings[visit->reading].syllable_count)
            *visit = (pron_visit){visit->reading, (uint16_t)start, (uint16_t)end};
    }
}
