#include "measures/sentence.h"

#ifndef PRON_NO_MEASURES

bool pron_measures_open(pron_measure_model *model, const pron_container *pack,
                        const pron_inventory *inventory) {
    return pron_natives_open(&model->natives, pack, inventory->phone_count) &&
           pron_mappers_open(&model->mappers, pack);
}

pron_measure_work *pron_measures_create(pron_arena *arena, uint32_t max_segments,
                                        uint32_t max_steps) {
    pron_measure_work *work = PRON_TAKE(arena, pron_measure_work, 1);
    pron_gop_token *tokens = PRON_TAKE(arena, pron_gop_token, max_segments);
    uint8_t *counted = PRON_TAKE(arena, uint8_t, max_segments);
    int32_t *edit_costs = PRON_TAKE(arena, int32_t, max_segments + 1);
    int32_t *step_evidence_q16 = PRON_TAKE(arena, int32_t, max_steps);
    if (work) {
        work->tokens = tokens;
        work->counted = counted;
        work->edit_costs = edit_costs;
        work->step_evidence_q16 = step_evidence_q16;
    }
    return work;
}

/* Returns how many phones count. Where every phone is next to a silence, all do. */
static int32_t choose_phones(const pron_alignment *alignment, bool skips, uint8_t *counted) {
    const pron_segment *segments = alignment->segments;
    uint32_t count = alignment->segment_count;
    int32_t inner_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        counted[i] = skips && i > 0 && i + 1 < count && segments[i - 1].end == segments[i].start &&
                     segments[i].end == segments[i + 1].start;
        inner_count += counted[i];
    }
    for (uint32_t i = 0; i < count && inner_count == 0; i++)
        counted[i] = 1;
    return inner_count ? inner_count : (int32_t)count;
}

/* Substitutions, deletions and insertions. A phone that is left out matches anything, or nothing.
 */
static int32_t recognition_errors(pron_measure_work *work, const pron_measure_input *input) {
    const pron_segment *segments = input->alignment->segments;
    uint32_t count = input->alignment->segment_count;
    int32_t *costs = work->edit_costs;
    costs[0] = 0;
    for (uint32_t i = 0; i < count; i++)
        costs[i + 1] = costs[i] + work->counted[i];
    for (uint32_t heard = 0; heard < input->recognised_count; heard++) {
        uint8_t phone = input->recognised[heard];
        if (phone == PRON_SILENCE)
            continue;
        int32_t diagonal = costs[0]++;
        for (uint32_t i = 0; i < count; i++) {
            int32_t paired = diagonal + (segments[i].phone == phone ? 0 : work->counted[i]);
            diagonal = costs[i + 1];
            costs[i + 1] = pron_min(paired, pron_min(diagonal + 1, costs[i] + work->counted[i]));
        }
    }
    return costs[count];
}

const pron_measures *pron_measures_compute(const pron_measure_model *model, pron_measure_work *work,
                                           const pron_measure_input *input) {
    const pron_natives *natives = &model->natives;
    pron_measures *result = &work->result;
    for (int i = 0; i < PRON_MEASURE_COUNT; i++)
        result->values_q16[i] = PRON_NO_MEASURE;
    result->gop_tokens = work->tokens;
    result->gop_token_count = 0;
    int32_t count = choose_phones(input->alignment, natives->skips_next_to_silence, work->counted);
    if (count == 0)
        return result;
    result->values_q16[PRON_MEASURE_PHONE_ACCURACY] =
        pron_divide((int64_t)(count - recognition_errors(work, input)) * PRON_ONE_Q16, count);
    pron_measure_likelihoods(natives, work, input);
    pron_measure_durations(natives, work, input);
    pron_measure_stress(natives, work, input);
    pron_mappers_run(&model->mappers, result->values_q16);
    return result;
}

#endif
