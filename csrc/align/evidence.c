#include "align/evidence.h"

int32_t pron_step_time_ms(const pron_evidence *evidence, uint32_t step) {
    return evidence->origin_ms + pron_frames_to_ms(evidence, pron_step_to_frame(evidence, step));
}

uint32_t pron_first_spoken_step(const pron_evidence *evidence) {
    for (uint32_t slot = 0; slot < evidence->graph->script.slot_count; slot++)
        if (evidence->path[slot].end)
            return evidence->path[slot].start;
    return evidence->trellis.step_count;
}

uint32_t pron_visit_cost(const pron_evidence *evidence, pron_visit visit) {
    uint32_t cost = 0;
    for (uint32_t step = visit.start; step < visit.end; step++)
        cost += pron_cost_at(&evidence->trellis, step, evidence->alignment.emissions[step]);
    return cost;
}

void pron_give_speech(pron_evidence *evidence, uint32_t start, uint32_t end, pron_owner owner) {
    for (uint32_t step = start; step < end; step++)
        if (evidence->trellis.owners[step] == PRON_OWNER_LEARNER)
            evidence->trellis.owners[step] = (uint8_t)owner;
}

uint32_t pron_inserted_speech(const pron_evidence *evidence) {
    uint32_t count = 0;
    for (uint32_t step = 0; step < evidence->trellis.step_count; step++)
        count += evidence->trellis.owners[step] == PRON_OWNER_INSERTION &&
                 pron_step_sounds_spoken(evidence, step);
    return count;
}
