#include "evidence/phone_ranks.h"

static int32_t silence_cost(const pron_hmm_set *hmms, const pron_trellis *trellis,
                            const pron_segment *segment) {
    pron_hmm silence = pron_hmm_at(hmms, PRON_SILENCE);
    int32_t cost = silence.states[0].leave_cost - silence.states[0].stay_cost;
    for (uint32_t step = segment->start; step < segment->end; step++)
        cost += pron_best_state_cost(pron_trellis_row(trellis, step), silence) +
                silence.states[0].stay_cost;
    return cost;
}

pron_standing pron_phone_standing(const pron_inventory *inventory, const pron_hmm_set *hmms,
                                  const pron_trellis *trellis, const pron_segment *segment) {
    pron_standing standing = {.lead = silence_cost(hmms, trellis, segment) - segment->cost,
                              .rival = PRON_SILENCE};
    standing.rank = standing.lead < 0 ? 2 : 1;
    for (uint8_t phone = 1; phone < inventory->phone_count; phone++) {
        if (phone == segment->phone)
            continue;
        pron_hmm hmm = pron_hmm_find(hmms, segment->left, phone, segment->right, segment->stress);
        int32_t lead = pron_hmm_cost(trellis, hmm, segment->start, segment->end) - segment->cost;
        standing.rank = (uint16_t)(standing.rank + (lead < 0));
        if (lead < standing.lead) {
            standing.rival = phone;
            standing.lead = lead;
        }
    }
    standing.heard = standing.rank == 1 ? segment->phone : standing.rival;
    return standing;
}
