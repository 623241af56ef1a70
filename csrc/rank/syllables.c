#include "rank/syllables.h"

#include "align/viterbi.h"
#include "base/fixed.h"
#include "text/script.h"

#define WIDEST_LEAD (1 << 20)

void pron_syllable_ranker_create(pron_syllable_ranker *ranker, pron_arena *arena,
                                 const pron_inventory *inventory, const pron_hmm_set *hmms,
                                 uint32_t max_steps) {
    uint32_t longest = inventory->syllable_count ? max_steps + 3 * PRON_MAX_HMM_STATES : 0;
    ranker->inventory = inventory;
    ranker->hmms = hmms;
    ranker->costs = PRON_TAKE(arena, int32_t, inventory->syllable_count);
    ranker->after_first = PRON_TAKE(arena, int32_t, longest);
    ranker->after_second = PRON_TAKE(arena, int32_t, longest);
    ranker->phone_costs = PRON_TAKE(arena, int32_t, inventory->phone_count);
    ranker->shortest_span = 0;
}

static pron_hmm part_model(const pron_hmm_set *hmms, const pron_syllable_entry *entry,
                           uint32_t part) {
    uint8_t left = part ? entry->phones[part - 1] : PRON_NO_PHONE;
    uint8_t right = part + 1 < entry->phone_count ? entry->phones[part + 1] : PRON_NO_PHONE;
    return pron_hmm_find(hmms, left, entry->phones[part], right, PRON_NO_STRESS);
}

static uint32_t most_states(const pron_syllable_ranker *ranker) {
    int32_t most = 0;
    for (uint32_t i = 0; i < ranker->inventory->syllable_count; i++) {
        const pron_syllable_entry *entry = &ranker->inventory->syllables[i];
        uint32_t count = 0;
        for (uint32_t part = 0; part < entry->phone_count; part++)
            count += part_model(ranker->hmms, entry, part).state_count;
        most = pron_max(most, (int32_t)count);
    }
    return (uint32_t)most;
}

uint32_t pron_score_syllables(pron_syllable_ranker *ranker, const pron_trellis *trellis,
                              uint32_t start, uint32_t end) {
    if (!ranker->shortest_span)
        ranker->shortest_span = most_states(ranker);
    pron_stretch span = pron_stretch_to(start, end, ranker->shortest_span);
    /* Sorted by name, syllables with one initial lie together and share its pass. */
    const pron_hmm_state *shared = NULL;
    uint32_t best = 0;
    for (uint32_t i = 0; i < ranker->inventory->syllable_count; i++) {
        const pron_syllable_entry *entry = &ranker->inventory->syllables[i];
        pron_hmm first = part_model(ranker->hmms, entry, 0);
        if (first.states != shared)
            pron_viterbi_pass(trellis, first, span, NULL, ranker->after_first);
        shared = first.states;
        const int32_t *before = ranker->after_first;
        ranker->costs[i] = before[span.length - 1];
        for (uint32_t part = 1; part < entry->phone_count; part++) {
            int32_t *after = part + 1 < entry->phone_count ? ranker->after_second : NULL;
            ranker->costs[i] = pron_viterbi_pass(trellis, part_model(ranker->hmms, entry, part),
                                                 span, before, after);
            before = after;
        }
        if (ranker->costs[i] < ranker->costs[best])
            best = i;
    }
    return best;
}

static pron_standing standing_of(const int32_t *costs, uint32_t count, uint32_t expected) {
    pron_standing standing = {WIDEST_LEAD, 1, (uint16_t)expected};
    for (uint32_t i = 0; i < count; i++) {
        if (i == expected)
            continue;
        standing.lead = pron_min(standing.lead, costs[i] - costs[expected]);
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
