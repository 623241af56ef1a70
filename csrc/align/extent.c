#include "align/extent.h"

#include "base/fixed.h"

#define AS_LOUD_DB_Q8 (13 * 256)
#define BREAK_MS 200

pron_extent pron_extent_of(const pron_utterance *utterance, uint32_t end_slot) {
    pron_extent extent = {0, 0, 0, 0, 0, 0};
    uint32_t steps = 0, cost = 0;
    int32_t peak_db_q8 = INT16_MIN;
    for (uint32_t slot = 0; slot < end_slot; slot++) {
        pron_visit visit = utterance->path[slot];
        if (!visit.end || utterance->graph->script.slots[slot].is_wildcard)
            continue;
        extent.start = extent.slots++ ? extent.start : visit.start;
        extent.end = visit.end;
        extent.speech += pron_speech_between(utterance, visit.start, visit.end);
        steps += visit.end - visit.start;
        cost += pron_visit_cost(utterance, visit);
        for (uint32_t step = visit.start; step < visit.end; step++)
            extent.peak_db_q8 = peak_db_q8 = pron_max(peak_db_q8, pron_step_db_q8(utterance, step));
    }
    extent.step_cost = pron_divide(cost, steps);
    return extent;
}

/* An acoustic model hears much of a murmur as silence, so a pitch counts too. */
static uint32_t count_onwards(const pron_utterance *utterance, int32_t loud_db_q8, uint32_t step,
                              uint32_t direction) {
    uint32_t count = 0, quiet = 0, longest_quiet = pron_ms_to_steps(utterance, BREAK_MS);
    for (; step < utterance->trellis.step_count && quiet < longest_quiet; step += direction) {
        bool is_loud = pron_step_db_q8(utterance, step) >= loud_db_q8;
        quiet = is_loud ? 0 : quiet + 1;
        count += is_loud && utterance->trellis.owners[step] == PRON_OWNER_LEARNER &&
                 (pron_step_is_voiced(utterance, step) ||
                  pron_speech_between(utterance, step, step + 1));
    }
    return count;
}

int32_t pron_adjoining_ms(const pron_utterance *utterance, const pron_extent *extent) {
    int32_t loud_db_q8 = extent->peak_db_q8 - AS_LOUD_DB_Q8;
    /* Backwards, the step wraps past 0 to beyond the last. */
    return pron_steps_to_ms(utterance,
                            count_onwards(utterance, loud_db_q8, extent->start - 1, UINT32_MAX) +
                                count_onwards(utterance, loud_db_q8, extent->end, 1));
}
