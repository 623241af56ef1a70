#include "align/utterance.h"

int32_t pron_step_time_ms(const pron_utterance *utterance, uint32_t step) {
    return utterance->origin_ms + pron_frames_to_ms(utterance, pron_step_to_frame(utterance, step));
}

uint32_t pron_first_spoken_step(const pron_utterance *utterance) {
    for (uint32_t slot = 0; slot < utterance->graph->script.slot_count; slot++)
        if (utterance->path[slot].end)
            return utterance->path[slot].start;
    return utterance->trellis.step_count;
}

uint32_t pron_visit_cost(const pron_utterance *utterance, pron_visit visit) {
    uint32_t cost = 0;
    for (uint32_t step = visit.start; step < visit.end; step++)
        cost += pron_cost_at(&utterance->trellis, step, utterance->alignment.emissions[step]);
    return cost;
}

void pron_give_speech(pron_utterance *utterance, uint32_t start, uint32_t end, pron_owner owner) {
    for (uint32_t step = start; step < end; step++)
        if (utterance->trellis.owners[step] == PRON_OWNER_LEARNER)
            utterance->trellis.owners[step] = (uint8_t)owner;
}

bool pron_starts_sentence(const pron_utterance *utterance, uint32_t segment) {
    if (!segment || segment == utterance->alignment.segment_count)
        return true;
    const pron_segment *own = &utterance->alignment.segments[segment];
    for (uint32_t word = own->word; word > own[-1].word; word--)
        if (utterance->graph->script.words[word].starts_sentence)
            return true;
    return false;
}

uint32_t pron_end_of_sentence(const pron_utterance *utterance, uint32_t first) {
    while (!pron_starts_sentence(utterance, ++first))
        continue;
    return first;
}

uint32_t pron_inserted_speech(const pron_utterance *utterance) {
    uint32_t count = 0;
    for (uint32_t step = 0; step < utterance->trellis.step_count; step++)
        count += utterance->trellis.owners[step] == PRON_OWNER_INSERTION &&
                 pron_step_sounds_spoken(utterance, step);
    return count;
}
