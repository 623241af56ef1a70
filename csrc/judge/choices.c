#include "judge/choices.h"

#include "base/fixed.h"

/* Choices this near in sound are told apart by their tones and stress too. */
#define NEAR_CHOICE_COST (12 * PRON_COSTS_PER_NAT)
#define WRONG_TONE_COST (6 * PRON_COSTS_PER_NAT)

pron_choice *pron_cheapest_choice(pron_choice *choices, uint32_t count) {
    pron_choice *best = choices;
    for (uint32_t i = 1; i < count; i++)
        if (choices[i].cost < best->cost)
            best = &choices[i];
    return best;
}

uint32_t pron_keep_near_choices(pron_choice *choices, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        choices[i].cost = pron_search_end(&choices[i].search, NULL);
    int32_t near_cost = pron_cheapest_choice(choices, count)->cost + NEAR_CHOICE_COST;
    uint32_t near_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (choices[i].cost > near_cost)
            choices[i].cost = PRON_OUT_OF_THE_RUNNING;
        else
            near_count++;
    }
    return near_count;
}

int32_t pron_tone_and_stress_cost(const pron_evidence *evidence) {
    const pron_outline *outline = evidence->outline;
    int32_t cost = 0;
    for (uint32_t i = 0; i < outline->spoken_count; i++)
        cost += pron_clamp(-evidence->syllables[i].tone_margin_q8 * PRON_COSTS_PER_NAT / 256, 0,
                           WRONG_TONE_COST);
    for (uint32_t first = 0, end; first < outline->spoken_count; first = end) {
        end = pron_end_of_word(outline, first);
        cost += pron_first_stress_error(evidence, first, end) ? PRON_COSTS_PER_NAT : 0;
    }
    return cost;
}
