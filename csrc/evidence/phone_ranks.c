#include "evidence/phone_ranks.h"

void pron_rank_phone(const pron_inventory *inventory, const pron_hmm_set *hmms,
                     const pron_trellis *trellis, pron_segment *segment) {
    pron_hmm silence = pron_hmm_at(hmms, PRON_SILENCE);
    segment->rival = PRON_SILENCE;
    segment->rival_cost = silence.states[0].leave_cost - silence.states[0].stay_cost;
    for (uint32_t step = segment->start; step < segment->end; step++)
        segment->rival_cost += pron_best_state_cost(pron_trellis_row(trellis, step), silence) +
                               silence.states[0].stay_cost;
    segment->rank = segment->rival_cost < segment->cost ? 2 : 1;
    for (uint8_t phone = 1; phone < inventory->phone_count; phone++) {
        if (phone == segment->phone)
            continue;
        pron_hmm hmm = pron_hmm_find(hmms, segment->left, phone, segment->right, segment->stress);
        int32_t cost = pron_hmm_cost(trellis, hmm, segment->start, segment->end);
        segment->rank = (uint8_t)(segment->rank + (cost < segment->cost));
        if (cost < segment->rival_cost) {
            segment->rival = phone;
            segment->rival_cost = cost;
        }
    }
}
