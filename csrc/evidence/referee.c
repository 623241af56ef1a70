#include "evidence/referee.h"

#include "base/fixed.h"

#define ONE 1024
#define COST_Q10 (ONE / 2 / PRON_COSTS_PER_NAT) /* two nats make 1 */
#define WORST_STEP_COST (8 * PRON_COSTS_PER_NAT)
#define MOST_PHONES 40 /* longer texts must look like the sentences that it was fitted to */
#define LONGEST_STEPS 50
#define WIDEST_TONE_LEAD_Q8 (16 * 256)

static int32_t steps_of(const pron_segment *segment) {
    return segment->end - segment->start;
}

static int16_t cost_q10(int32_t step_cost) {
    return (int16_t)(pron_clamp(step_cost, -WORST_STEP_COST, WORST_STEP_COST) * COST_Q10);
}

static int16_t log2_q10(int32_t value) {
    return (int16_t)(pron_log2_q16((uint32_t)value) / 64);
}

static int16_t flag_q10(bool is_set) {
    return is_set ? ONE : 0;
}

static int32_t worst_odds_q10(const pron_contest *contest) {
    return pron_max(contest->near.odds_q10, contest->any.odds_q10);
}

static void count_in(const pron_referee *self, uint32_t index, int32_t times, pron_tally *tally) {
    const pron_segment *segment = &self->evidence->alignment.segments[index];
    const pron_contest *contest = &self->contests[index];
    tally->count += times;
    tally->steps += times * pron_min(steps_of(segment), LONGEST_STEPS);
    tally->misfit_q10 += times * cost_q10(pron_min(contest->right_cost, contest->near_cost));
    tally->suspicion_q10 += times * (pron_sigmoid_q16(worst_odds_q10(contest) * 64) / 64);
    tally->certainty_q8 += times * contest->certainty_q8;
}

void pron_referee_begin(pron_referee *self, const pron_findings *findings) {
    *self = (pron_referee){.rivals = findings->rivals,
                           .evidence = findings->evidence,
                           .contests = findings->contests,
                           .ranks = findings->phones};
    for (uint32_t i = 0; i < self->evidence->alignment.segment_count; i++)
        count_in(self, i, 1, &self->all);
}

static int16_t *add_own(const pron_referee *self, uint32_t index, int16_t *out) {
    const pron_segment *segment = &self->evidence->alignment.segments[index];
    const pron_contest *contest = &self->contests[index];
    uint32_t said =
        contest->near_rival == PRON_NO_RIVAL ? 1 : self->rivals->rivals[contest->near_rival].count;
    *out++ = contest->near.odds_q10 / 2;
    *out++ = contest->any.odds_q10 / 2;
    *out++ = contest->near.evidence_q10;
    *out++ = contest->any.evidence_q10;
    *out++ = contest->accepted_q10;
    *out++ = cost_q10(contest->right_cost);
    *out++ = cost_q10(contest->near_cost);
    *out++ = cost_q10(segment->cost / steps_of(segment));
    *out++ = cost_q10(self->ranks[index].lead / steps_of(segment));
    *out++ = cost_q10(contest->syllable_margin_q8 * PRON_COSTS_PER_NAT / 256);
    *out++ = log2_q10(self->ranks[index].rank);
    *out++ = log2_q10(pron_min(steps_of(segment), LONGEST_STEPS));
    *out++ = (int16_t)(contest->certainty_q8 * 4);
    *out++ = flag_q10(self->evidence->inventory->phones[segment->phone].is_vowel);
    *out++ = flag_q10(contest->place & PRON_PLACE_UNSTRESSED);
    *out++ = flag_q10(contest->place & PRON_PLACE_WEAK_WORD);
    *out++ = flag_q10(contest->place & PRON_PLACE_LAST);
    *out++ = flag_q10(contest->is_by_pause);
    *out++ = flag_q10(said == 0);
    *out++ = flag_q10(said > 1);
    return out;
}

void pron_referee_inputs(const pron_referee *self, uint32_t index,
                         int16_t out[PRON_REFEREE_INPUTS]) {
    pron_tally others = self->all;
    out = add_own(self, index, out);
    count_in(self, index, -1, &others);
    for (uint32_t side = 0; side < 2; side++) {
        uint32_t neighbour = side ? index + 1 : index - 1;
        bool exists = neighbour < (uint32_t)self->all.count;
        *out++ = (int16_t)((exists ? worst_odds_q10(&self->contests[neighbour])
                                   : -PRON_LONGEST_ODDS_Q10) /
                           2);
        if (exists)
            count_in(self, neighbour, -1, &others);
    }
    *out++ = log2_q10(pron_min(others.count, MOST_PHONES) + 1);
    *out++ = (int16_t)pron_divide(others.misfit_q10, others.count);
    *out++ = (int16_t)pron_divide((int64_t)others.suspicion_q10 * 4, others.count + 4);
    *out++ = (int16_t)pron_divide((int64_t)self->all.certainty_q8 * 4, self->all.count);
    *out++ = (int16_t)(log2_q10(self->all.steps) - log2_q10(self->all.count));
}

int16_t pron_referee_odds_q10(const pron_referee *self, uint32_t index) {
    int16_t inputs_q10[PRON_REFEREE_INPUTS], odds_q10;
    pron_referee_inputs(self, index, inputs_q10);
    pron_mlp_run(&self->rivals->referee, inputs_q10, &odds_q10);
    return odds_q10;
}

int16_t pron_tone_odds_q10(const pron_rivals *rivals, bool is_alone, uint32_t expected,
                           uint32_t rival, int32_t lead_q8) {
    const pron_tone_rival *line = &rivals->tables->tones[!is_alone][expected - 1][rival - 1];
    return pron_saturate16(pron_clamp(lead_q8, -WIDEST_TONE_LEAD_Q8, WIDEST_TONE_LEAD_Q8) *
                               line->weight_q10 / 256 +
                           line->bias_q10);
}
