#include "evidence/contest.h"

#include "align/viterbi.h"
#include "base/fixed.h"

#define LINEAR_UP_TO (4 * PRON_COSTS_PER_NAT)
#define WIDEST_LEAD (250 * PRON_COSTS_PER_NAT)
#define HIGHEST_STEP_COST 255

/* A long sound gathers a large ratio, but its steps are far from independent witnesses. */
static int16_t compressed_q10(int32_t lead) {
    uint32_t size = (uint32_t)pron_min(pron_abs(lead), WIDEST_LEAD);
    int32_t value_q10 = (pron_log2_q16(size + LINEAR_UP_TO) - pron_log2_q16(LINEAR_UP_TO)) / 64;
    return (int16_t)(lead < 0 ? -value_q10 : value_q10);
}

static int16_t step_cost(const pron_bout *bout, int32_t cost) {
    return (int16_t)pron_min(cost / (int32_t)(bout->end - bout->start), HIGHEST_STEP_COST);
}

static pron_rival saying(uint8_t phone) {
    return (pron_rival){.count = phone != PRON_SILENCE,
                        .said = {phone},
                        .before_as = PRON_NO_PHONE,
                        .after_as = PRON_NO_PHONE};
}

static int16_t certainty_q8(const pron_bout *bout) {
    const pron_segment *segment = bout->segment;
    int32_t sum_q8 = 0;
    for (uint32_t step = segment->start; step < segment->end; step++)
        sum_q8 += pron_clamp(bout->utterance->trellis.best_q8[step], -8 * 256, 8 * 256);
    return (int16_t)pron_divide(sum_q8, segment->end - segment->start);
}

pron_contest pron_hold_contest(const pron_rivals *rivals, const pron_bout *bout, uint8_t best_phone,
                               int16_t *evidence_q10) {
    const pron_claim none = {compressed_q10(-WIDEST_LEAD), -PRON_LONGEST_ODDS_Q10};
    const pron_rival expected = saying(PRON_OWN_PHONE), best_other = saying(best_phone);
    pron_contest contest = {
        .near = none,
        .any = none,
        .near_rival = PRON_NO_RIVAL,
        .near_cost = HIGHEST_STEP_COST,
        .certainty_q8 = certainty_q8(bout),
        .place = bout->setting.place,
        .is_by_pause = bout->setting.before == PRON_SILENCE || bout->setting.after == PRON_SILENCE,
    };
    int32_t expected_cost = pron_bout_cost(bout, &expected), right_cost = expected_cost;
    /* The pack lists the accepted readings first. */
    for (uint32_t i = 0; i < rivals->count && expected_cost < PRON_UNREACHED; i++) {
        const pron_rival *rival = &rivals->rivals[i];
        if (!pron_rival_applies(rivals, rival, &bout->setting))
            continue;
        int32_t cost = pron_bout_cost(bout, rival->role == PRON_ROLE_ANY ? &best_other : rival);
        if (rival->role == PRON_ROLE_ACCEPTED) {
            right_cost = pron_min(right_cost, cost);
            continue;
        }
        int16_t own_q10 = compressed_q10(right_cost - cost);
        pron_claim claim = {
            own_q10, (int16_t)pron_clamp(own_q10 * rival->weight_q10 / 1024 + rival->bias_q10,
                                         -PRON_LONGEST_ODDS_Q10, PRON_LONGEST_ODDS_Q10)};
        if (evidence_q10)
            evidence_q10[i] = own_q10;
        if (rival->role == PRON_ROLE_ANY) {
            contest.any = claim;
        } else if (claim.odds_q10 > contest.near.odds_q10) {
            contest.near = claim;
            contest.near_rival = (uint16_t)i;
            contest.near_cost = step_cost(bout, cost);
        }
    }
    contest.accepted_q10 = compressed_q10(expected_cost - right_cost);
    contest.right_cost = step_cost(bout, right_cost);
    return contest;
}
