#include "align/review.h"

#include "align/insertions.h"

/* Lengths are in percent of what the speaker's pace predicts. */
#define SLOWEST_STATE_MS 80 /* slow readers still say small words quickly */
#define SHORTEST_ATTEMPT 33
#define SHORTEST_BELIEVABLE 50
#define SQUEEZED_STEP_COST (3 * PRON_COSTS_PER_NAT)
#define POOR_STEP_COST (3 * PRON_COSTS_PER_NAT / 2)
#define LONGEST_INITIAL_MS 120
#define SHORTEST_WILDCARD_MS 120
#define LONGEST_LEFTOVER_MS 600

/* The steps that this speaker spends on a state. */
static uint32_t pace_q8(const pron_utterance *utterance) {
    uint32_t steps = 0, states = 0;
    for (uint32_t slot = 0; slot < utterance->graph->script.slot_count; slot++) {
        pron_visit visit = utterance->path[slot];
        steps += visit.end - visit.start;
        states += visit.end ? pron_reading_state_count(utterance->graph, visit.reading) : 0;
    }
    uint32_t own_q8 = states ? steps * 256 / states : 256,
             slowest_q8 = pron_ms_to_steps(utterance, SLOWEST_STATE_MS) * 256;
    return own_q8 < slowest_q8 ? own_q8 : slowest_q8;
}

static bool is_shorter(uint32_t steps, uint32_t states, uint32_t usual_pace_q8, uint32_t percent) {
    return (uint64_t)steps * 256 * 100 < (uint64_t)states * usual_pace_q8 * percent;
}

/* A slot that fits badly in far too short a time was not spoken: it only borrowed some steps. */
static void drop_squeezed(pron_utterance *utterance) {
    uint32_t usual_pace_q8 = pace_q8(utterance);
    for (uint32_t slot = 0; slot < utterance->graph->script.slot_count; slot++) {
        pron_visit *visit = &utterance->path[slot];
        if (utterance->graph->script.slots[slot].is_wildcard) {
            if (pron_speech_between(utterance, visit->start, visit->end) <
                pron_ms_to_steps(utterance, SHORTEST_WILDCARD_MS))
                visit->start = visit->end = 0;
            continue;
        }
        uint32_t steps = visit->end - visit->start, cost = pron_visit_cost(utterance, *visit);
        /* Fluent speakers swallow short words, so it takes more to doubt one between spoken ones.
         */
        bool follows_omission = slot && !visit[-1].end;
        uint32_t least_cost = follows_omission ? 0 : (uint32_t)utterance->costs.omission * 3 / 4;
        if (cost > steps * SQUEEZED_STEP_COST && cost > least_cost &&
            is_shorter(steps, pron_reading_state_count(utterance->graph, visit->reading),
                       usual_pace_q8, SHORTEST_BELIEVABLE))
            *visit = (pron_visit){utterance->graph->script.slots[slot].first_reading, 0, 0};
    }
}

static void recover(pron_utterance *utterance, pron_search *search, pron_links *links,
                    uint32_t first_slot, uint32_t end_slot, uint32_t start, uint32_t end,
                    uint32_t usual_pace_q8) {
    pron_extra_speech extra;
    uint32_t states = 0;
    for (uint32_t slot = first_slot; slot < end_slot; slot++)
        states += pron_reading_state_count(utterance->graph, utterance->path[slot].reading);
    if (!is_shorter(pron_speech_between(utterance, start, end), states, usual_pace_q8,
                    SHORTEST_ATTEMPT) &&
        pron_next_insertion(utterance, start, end, &extra))
        pron_search_run(search, &utterance->trellis, first_slot, end_slot, start, end, true, links,
                        utterance->path);
}

/* Slots left out just where other speech was heard were attempted: aligns them to it. */
static void recover_attempts(pron_utterance *utterance, pron_search *search, pron_links *links) {
    uint32_t usual_pace_q8 = pace_q8(utterance);
    uint32_t slot_count = utterance->graph->script.slot_count, first_omitted = 0, gap_start = 0;
    for (uint32_t slot = 0; slot <= slot_count; slot++) {
        bool at_end = slot == slot_count;
        if (!at_end && !utterance->path[slot].end)
            continue;
        if (first_omitted < slot)
            recover(utterance, search, links, first_omitted, slot, gap_start,
                    at_end ? utterance->trellis.step_count : utterance->path[slot].start,
                    usual_pace_q8);
        first_omitted = slot + 1;
        gap_start = at_end ? 0 : utterance->path[slot].end;
    }
}

/* A slot that fits poorly, and runs into other speech without a break, is the best-fitting part of
 * a wrong word: gives it the rest of that word. */
static void absorb_leftovers(pron_utterance *utterance) {
    uint32_t slot_count = utterance->graph->script.slot_count;
    for (uint32_t slot = 0; slot < slot_count; slot++) {
        pron_visit *visit = &utterance->path[slot];
        if (!visit->end || utterance->graph->script.slots[slot].is_wildcard)
            continue;
        uint32_t steps = visit->end - visit->start;
        /* Speech beside an omitted slot is left for that one to claim. */
        uint32_t gap_end =
            slot + 1 < slot_count ? utterance->path[slot + 1].start : utterance->trellis.step_count;
        uint32_t gap_start = slot == 0 ? 0 : visit[-1].end ? visit[-1].end : visit->start;
        bool is_poor = pron_visit_cost(utterance, *visit) > steps * POOR_STEP_COST;
        /* A ranked syllable takes a little before it anyway, or a wrong initial would hide there.
         */
        uint32_t initial_ms = utterance->inventory->syllable_count ? LONGEST_INITIAL_MS : 0;
        uint32_t start = visit->start, end = visit->end;
        uint32_t reach = pron_ms_to_steps(utterance, is_poor ? LONGEST_LEFTOVER_MS : initial_ms);
        while (start > gap_start && pron_speech_between(utterance, start - 1, start))
            start--;
        while (is_poor && end < gap_end && pron_speech_between(utterance, end, end + 1))
            end++;
        visit->start = visit->start - start <= reach ? (uint16_t)start : visit->start;
        visit->end = end - visit->end <= reach ? (uint16_t)end : visit->end;
    }
}

void pron_review_miscues(pron_utterance *utterance, pron_search *search, pron_links *links) {
    drop_squeezed(utterance);
    absorb_leftovers(utterance);
    recover_attempts(utterance, search, links);
}
