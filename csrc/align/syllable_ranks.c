#include "align/syllable_ranks.h"

#include "align/viterbi.h"
#include "base/fixed.h"
#include "text/script.h"

#define WIDEST_LEAD (1 << 20)

#define FEWEST_ONSET_COSTS 640 /* holds every Mandarin initial over a usual syllable */

struct pron_syllable_plan {
    uint16_t onset[2]; /* model numbers; PRON_SILENCE where there is none */
    uint16_t final;
    uint16_t next_with_final;
};

void pron_syllable_ranker_create(pron_syllable_ranker *ranker, pron_arena *arena,
                                 const pron_inventory *inventory, const pron_hmm_set *hmms,
                                 uint32_t max_steps) {
    uint32_t longest = inventory->syllable_count ? max_steps + 3 * PRON_MAX_HMM_STATES : 0;
    ranker->inventory = inventory;
    ranker->hmms = hmms;
    ranker->plans = PRON_TAKE(arena, pron_syllable_plan, inventory->syllable_count);
    ranker->costs = PRON_TAKE(arena, int32_t, inventory->syllable_count);
    ranker->onset_capacity = longest && longest < FEWEST_ONSET_COSTS ? FEWEST_ONSET_COSTS : longest;
    ranker->onsets = PRON_TAKE(arena, int32_t, ranker->onset_capacity);
    ranker->final = PRON_TAKE(arena, int32_t, longest);
    ranker->phone_costs = PRON_TAKE(arena, int32_t, inventory->phone_count);
    ranker->shortest_span = 0;
}

static void make_plans(pron_syllable_ranker *ranker) {
    uint32_t count = ranker->inventory->syllable_count;
    for (uint32_t i = count; i--;) {
        const pron_syllable_entry *entry = &ranker->inventory->syllables[i];
        pron_syllable_plan *plan = &ranker->plans[i];
        uint32_t states = 0, next = i + 1;
        plan->onset[0] = plan->onset[1] = PRON_SILENCE;
        for (uint32_t part = 0; part < entry->phone_count; part++) {
            bool is_last = part + 1 == entry->phone_count;
            uint16_t number = pron_hmm_number(
                ranker->hmms, part ? entry->phones[part - 1] : PRON_NO_PHONE, entry->phones[part],
                is_last ? PRON_NO_PHONE : entry->phones[part + 1], PRON_NO_STRESS);
            *(is_last ? &plan->final : &plan->onset[part]) = number;
            states += pron_hmm_at(ranker->hmms, number).state_count;
        }
        while (next < count && ranker->plans[next].final != plan->final)
            next++;
        plan->next_with_final = (uint16_t)next;
        if (states > ranker->shortest_span)
            ranker->shortest_span = states;
    }
}

/* Runs the onsets of the syllables from `first`, as many as there is space for, and returns where
 * it stopped. Sorted by name, syllables with one onset lie together. Until its cost is known, a
 * syllable's holds -1 less the place of its onset's. */
static uint32_t run_onsets(pron_syllable_ranker *ranker, const pron_trellis *trellis,
                           pron_stretch span, uint32_t first) {
    uint32_t used = 0, i = first;
    for (; i < ranker->inventory->syllable_count; i++) {
        const pron_syllable_plan *plan = &ranker->plans[i];
        if (i == first || plan->onset[0] != plan[-1].onset[0] ||
            plan->onset[1] != plan[-1].onset[1]) {
            if (used + span.length > ranker->onset_capacity)
                break;
            int32_t *costs = ranker->onsets + used;
            for (uint32_t part = 0; part < 2 && plan->onset[part] != PRON_SILENCE; part++)
                pron_viterbi_pass(trellis, pron_hmm_at(ranker->hmms, plan->onset[part]), span,
                                  part ? costs : NULL, costs);
            used += span.length;
        }
        ranker->costs[i] = -1 - (int32_t)(used - span.length);
    }
    return i;
}

static int32_t best_meeting(const int32_t *onset, const int32_t *final, uint32_t length) {
    uint32_t best = PRON_UNREACHED;
    for (uint32_t t = 1; t < length; t++) {
        uint32_t cost = (uint32_t)onset[t - 1] + (uint32_t) final[t];
        best = cost < best ? cost : best;
    }
    return (int32_t)best;
}

static void run_final(pron_syllable_ranker *ranker, const pron_trellis *trellis, pron_stretch span,
                      uint32_t first, uint32_t end) {
    pron_viterbi_back(trellis, pron_hmm_at(ranker->hmms, ranker->plans[first].final), span,
                      ranker->final);
    for (uint32_t i = first; i < end; i = ranker->plans[i].next_with_final)
        ranker->costs[i] = ranker->plans[i].onset[0] == PRON_SILENCE
                               ? ranker->final[0]
                               : best_meeting(ranker->onsets + (-1 - ranker->costs[i]),
                                              ranker->final, span.length);
}

uint32_t pron_score_syllables(pron_syllable_ranker *ranker, const pron_trellis *trellis,
                              uint32_t start, uint32_t end) {
    if (!ranker->shortest_span)
        make_plans(ranker);
    pron_stretch span = pron_stretch_to(start, end, ranker->shortest_span);
    uint32_t best = 0;
    for (uint32_t i = 0, batch_end = 0; i < ranker->inventory->syllable_count; i++) {
        if (i == batch_end)
            batch_end = run_onsets(ranker, trellis, span, i);
        if (ranker->costs[i] < 0)
            run_final(ranker, trellis, span, i, batch_end);
        if (ranker->costs[i] < ranker->costs[best])
            best = i;
    }
    return best;
}

static pron_standing standing_of(const int32_t *costs, uint32_t count, uint32_t expected) {
    pron_standing standing = {WIDEST_LEAD, 1, (uint16_t)expected, (uint16_t)expected};
    for (uint32_t i = 0; i < count; i++) {
        if (i == expected)
            continue;
        if (costs[i] - costs[expected] < standing.lead) {
            standing.lead = costs[i] - costs[expected];
            standing.rival = (uint16_t)i;
        }
        standing.rank = (uint16_t)(standing.rank + (costs[i] < costs[expected]));
        if (costs[i] < costs[standing.heard])
            standing.heard = (uint16_t)i;
    }
    return standing;
}

pron_standing pron_syllable_standing(const pron_syllable_ranker *ranker, uint32_t syllable) {
    return standing_of(ranker->costs, ranker->inventory->syllable_count, syllable);
}

pron_standing pron_part_standing(const pron_syllable_ranker *ranker, uint32_t syllable,
                                 uint32_t part) {
    const pron_inventory *inventory = ranker->inventory;
    const pron_syllable_entry *expected = &inventory->syllables[syllable];
    /* Parts are counted from the end, so that a syllable with no initial lines up by its final. */
    uint32_t from_end = expected->phone_count - part;
    for (uint32_t phone = 0; phone < inventory->phone_count; phone++)
        ranker->phone_costs[phone] = PRON_UNREACHED;
    for (uint32_t i = 0; i < inventory->syllable_count; i++) {
        const pron_syllable_entry *entry = &inventory->syllables[i];
        uint32_t phone = entry->phone_count < from_end
                             ? PRON_SILENCE
                             : entry->phones[entry->phone_count - from_end];
        ranker->phone_costs[phone] = pron_min(ranker->phone_costs[phone], ranker->costs[i]);
    }
    return standing_of(ranker->phone_costs, inventory->phone_count, expected->phones[part]);
}
