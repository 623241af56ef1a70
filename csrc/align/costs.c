#include "align/costs.h"

#include "base/fixed.h"

#define SPEECH_LEAD (2 * PRON_COSTS_PER_NAT)

static int32_t cost_of(int32_t nats_q16) {
    return pron_clamp(pron_round_shift(nats_q16, 12), 0, 255 * PRON_COSTS_PER_NAT);
}

void pron_costs_init(pron_costs *costs, const pron_parameters *parameters,
                     const pron_hmm_set *hmms) {
    costs->cap = cost_of(parameters->step_cost_cap_q16);
    costs->omission = cost_of(parameters->omission_cost_q16);
    costs->further_omission = cost_of(parameters->further_omission_cost_q16);
    costs->insertion = cost_of(parameters->insertion_cost_q16);
    costs->insertion_step = cost_of(parameters->insertion_step_cost_q16);
    costs->background_step = costs->insertion_step * 5 / 8;
    costs->hurry = hmms->can_hurry ? cost_of(parameters->hurry_cost_q16) : PRON_NONE;
    costs->loop = cost_of(parameters->loop_cost_q16);
    costs->silence = pron_hmm_at(hmms, PRON_SILENCE);
}

pron_gap_step pron_gap_costs(const pron_costs *costs, const pron_trellis *trellis, uint32_t step) {
    int32_t silence =
        pron_capped(costs, pron_best_state_cost(pron_trellis_row(trellis, step), costs->silence));
    if (trellis->owners[step] != PRON_OWNER_LEARNER)
        silence = pron_min(silence, costs->background_step);
    int32_t stay = costs->silence.states[0].stay_cost;
    /* A row's best emission costs 0, so the best sound of all costs only its surcharge. */
    return (pron_gap_step){stay + silence, stay + pron_min(silence, costs->insertion_step)};
}

bool pron_is_speech(const pron_costs *costs, pron_row row) {
    return pron_best_state_cost(row, costs->silence) >= SPEECH_LEAD;
}

/* Silence costs more, so that the pauses around it stay outside. */
int32_t pron_wildcard_cost(const pron_costs *costs, pron_row row) {
    return pron_is_speech(costs, row) ? costs->insertion_step : 2 * costs->insertion_step;
}

uint32_t pron_count_speech(const pron_costs *costs, const pron_trellis *trellis, uint32_t start,
                           uint32_t end) {
    uint32_t count = 0;
    for (uint32_t step = start; step < end; step++)
        count += trellis->owners[step] == PRON_OWNER_LEARNER &&
                 pron_is_speech(costs, pron_trellis_row(trellis, step));
    return count;
}
