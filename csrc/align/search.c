#include "align/search.h"

#include "align/viterbi.h"
#include "base/fixed.h"

#define SLOTS_BEHIND 24
#define SLOTS_AHEAD 48
#define LINKS_PER_STEP 3
#define SPARE_LINKS 32
#define NEAR_COST (40 * PRON_COSTS_PER_NAT)
#define WIDEST_PRUNING_COST (400 * PRON_COSTS_PER_NAT)
#define LINKED UINT16_MAX /* in place of a reading: the token needs no new link */

struct pron_token {
    int32_t cost;
    uint32_t link;
    uint16_t start, reading; /* of the slot that it is in */
};

struct pron_junction {
    pron_token arrived; /* left the slot before at this very step */
    pron_token silence, insertion;
};

static const pron_token DEAD = {PRON_UNREACHED, PRON_NO_LINK, 0, LINKED};

static inline pron_token better(pron_token a, pron_token b) {
    return b.cost < a.cost ? b : a;
}

static inline pron_token plus(pron_token token, int32_t cost) {
    token.cost = pron_min(token.cost + cost, PRON_UNREACHED);
    return token;
}

static pron_token ready(const pron_junction *junction) {
    return better(better(junction->silence, junction->arrived), junction->insertion);
}

void pron_search_create(pron_search *search, const pron_graph *graph, const pron_hmm_set *hmms,
                        const pron_costs *costs, pron_arena *arena) {
    search->graph = graph;
    search->costs = costs;
    search->tokens = PRON_TAKE(arena, pron_token, graph->script.phone_count * hmms->longest_model);
    search->junctions = PRON_TAKE(arena, pron_junction, graph->script.slot_count + 1);
}

static void widen_window(pron_search *search) {
    const pron_graph *graph = search->graph;
    for (; search->high < search->end_slot && search->high < search->slots_reached + SLOTS_AHEAD;
         search->high++) {
        const pron_script_slot *slot = &graph->script.slots[search->high];
        uint32_t end = graph->first_states[slot->first_reading + slot->reading_count];
        for (uint32_t state = graph->first_states[slot->first_reading]; state < end; state++)
            search->tokens[state] = DEAD;
        search->junctions[search->high + 1] = (pron_junction){DEAD, DEAD, DEAD};
    }
    if (search->slots_reached > search->low + SLOTS_BEHIND)
        search->low = search->slots_reached - SLOTS_BEHIND;
}

void pron_search_begin(pron_search *search, uint32_t first_slot, uint32_t end_slot, bool forced,
                       pron_links *links) {
    PRON_ASSERT(first_slot <= end_slot && end_slot <= search->graph->script.slot_count);
    search->links = links;
    if (links)
        links->count = 0;
    search->link_count = 0;
    search->link_quota = SPARE_LINKS;
    search->first_slot = search->low = search->high = search->slots_reached = first_slot;
    search->end_slot = end_slot;
    search->best_cost = search->textless_cost = 0;
    search->forced = forced;
    search->junctions[first_slot] = (pron_junction){{0, PRON_NO_LINK, 0, 0}, DEAD, DEAD};
    widen_window(search);
}

/* The token that reaches the next junction by leaving a slot out. */
static pron_token omit(const pron_search *search, pron_token waiting, pron_token omitting) {
    if (search->forced)
        return DEAD;
    return better(plus(waiting, search->costs->omission),
                  plus(omitting, search->costs->further_omission));
}

/* Moves a reading's tokens on by one step, lowers `lowest` to the best of them, and returns the
 * token that leaves. */
static pron_token advance_reading(const pron_search *search, uint32_t reading, pron_token entering,
                                  pron_row row, int32_t least_cost, bool is_wildcard,
                                  int32_t *lowest) {
    const pron_costs *costs = search->costs;
    const pron_hmm_state *states = search->graph->states + search->graph->first_states[reading];
    pron_token *tokens = search->tokens + search->graph->first_states[reading];
    int32_t last = (int32_t)pron_reading_state_count(search->graph, reading) - 1;
    int32_t any_speech = is_wildcard ? pron_wildcard_cost(costs, row) : 0;
    entering.reading = (uint16_t)reading;
    for (int32_t i = last; i >= 0; i--) {
        const pron_token *from = i ? &tokens[i - 1] : &entering;
        int32_t cost = from->cost + (i ? states[i - 1].leave_cost : 0);
        if (tokens[i].cost + states[i].stay_cost <= cost) {
            from = &tokens[i];
            cost = from->cost + states[i].stay_cost;
        }
        if (i >= 2 && costs->hurry != PRON_NONE) {
            int32_t hurried = tokens[i - 2].cost + states[i - 2].leave_cost + costs->hurry;
            if (hurried < cost) {
                from = &tokens[i - 2];
                cost = hurried;
            }
        }
        tokens[i] = *from;
        cost += is_wildcard
                    ? any_speech
                    : pron_max(pron_capped(costs, PRON_COST(row, states[i].emission)), least_cost);
        tokens[i].cost = pron_min(cost, PRON_UNREACHED);
        *lowest = pron_min(*lowest, tokens[i].cost);
    }
    return plus(tokens[last], states[last].leave_cost);
}

static bool begins_word(const pron_script *script, uint32_t slot) {
    return slot == 0 || slot == script->slot_count ||
           script->slots[slot].word != script->slots[slot - 1].word;
}

static void advance_gap(const pron_search *search, uint32_t slot, pron_gap_step gap) {
    pron_junction *junction = &search->junctions[slot];
    pron_token clean = better(junction->silence, junction->arrived);
    junction->silence = plus(clean, gap.silence);
    if (!search->forced && begins_word(&search->graph->script, slot))
        junction->insertion =
            plus(better(junction->insertion, plus(clean, search->costs->insertion)), gap.anything);
}

/* Drops the slot ends that something else at their junction already beats. */
static void drop_beaten_arrivals(pron_search *search) {
    pron_token omitting = DEAD;
    for (uint32_t slot = search->low; slot < search->high; slot++) {
        pron_junction *next = &search->junctions[slot + 1];
        omitting = omit(search, ready(&search->junctions[slot]), omitting);
        if (next->arrived.cost >=
            pron_min(pron_min(next->silence.cost, next->insertion.cost), omitting.cost))
            next->arrived = DEAD;
    }
}

static pron_junction *best_unlinked(const pron_search *search) {
    pron_junction *best = NULL;
    for (uint32_t slot = search->low + 1; slot <= search->high; slot++) {
        pron_junction *junction = &search->junctions[slot];
        if (junction->arrived.reading != LINKED &&
            (!best || junction->arrived.cost < best->arrived.cost))
            best = junction;
    }
    return best;
}

typedef enum errand { KEEP_LINK, RENUMBER_LINK } errand;

static void visit_token(pron_links *links, pron_token *token, errand what, int32_t dearest) {
    if (token->cost > dearest)
        *token = DEAD;
    else if (what == KEEP_LINK)
        pron_links_keep(links, token->link);
    else
        token->link = pron_links_new_number(links, token->link);
}

static void visit_tokens(pron_search *search, errand what, int32_t dearest) {
    const pron_graph *graph = search->graph;
    for (uint32_t slot = search->low; slot <= search->high; slot++) {
        pron_junction *junction = &search->junctions[slot];
        visit_token(search->links, &junction->arrived, what, dearest);
        visit_token(search->links, &junction->silence, what, dearest);
        visit_token(search->links, &junction->insertion, what, dearest);
    }
    const pron_script_slot *last = &graph->script.slots[search->high - 1];
    uint32_t end = graph->first_states[last->first_reading + last->reading_count];
    for (uint32_t state = graph->first_states[graph->script.slots[search->low].first_reading];
         state < end; state++)
        visit_token(search->links, &search->tokens[state], what, dearest);
}

static bool has_space_to_link(const pron_search *search, uint32_t count) {
    return !search->links || search->links->count + count <= search->links->capacity;
}

/* Should the links in use leave no space, the tokens furthest behind give theirs up. */
static void make_space_to_link(pron_search *search) {
    int32_t dearest = PRON_UNREACHED - 1;
    for (int32_t beam = WIDEST_PRUNING_COST;
         beam && !has_space_to_link(search, search->high - search->low); beam /= 2) {
        visit_tokens(search, KEEP_LINK, dearest);
        pron_links_renumber(search->links);
        visit_tokens(search, RENUMBER_LINK, dearest);
        pron_links_compact(search->links);
        dearest = pron_min(search->best_cost + beam, dearest);
    }
}

/* Links the other slot ends, best first. The spare links are kept for those near the best token. */
static void link_arrivals(pron_search *search, uint32_t step) {
    pron_junction *junction;
    search->link_quota += LINKS_PER_STEP;
    make_space_to_link(search);
    while (search->link_count < search->link_quota && has_space_to_link(search, 1) &&
           (junction = best_unlinked(search))) {
        pron_token *arrived = &junction->arrived;
        if (search->link_count + SPARE_LINKS >= search->link_quota &&
            arrived->cost > search->best_cost + NEAR_COST)
            break;
        if (search->links)
            arrived->link = pron_links_add(
                search->links, arrived->link, (uint32_t)(junction - search->junctions - 1),
                (pron_visit){arrived->reading, arrived->start, (uint16_t)(step + 1)});
        search->link_count++;
        arrived->reading = LINKED;
    }
    for (uint32_t slot = search->low + 1; slot <= search->high; slot++)
        if (search->junctions[slot].arrived.reading != LINKED)
            search->junctions[slot].arrived = DEAD;
}

void pron_search_step(pron_search *search, const pron_trellis *trellis, uint32_t step) {
    pron_row row = pron_trellis_row(trellis, step);
    pron_gap_step gap = pron_gap_costs(search->costs, trellis, step);
    int32_t least_cost = pron_least_text_cost(search->costs, trellis->owners[step]);
    search->textless_cost += gap.anything;
    pron_token omitting = DEAD, leaving = DEAD;
    int32_t best = PRON_UNREACHED;
    for (uint32_t slot = search->low;; slot++) {
        pron_junction *junction = &search->junctions[slot];
        pron_token waiting = ready(junction);
        advance_gap(search, slot, gap);
        junction->arrived = leaving;
        int32_t lowest = pron_min(junction->silence.cost, junction->insertion.cost);
        if (lowest < best) {
            best = lowest;
            search->slots_reached = slot;
        }
        if (slot == search->high)
            break;

        pron_token entering = better(waiting, omitting);
        entering.start = (uint16_t)step;
        omitting = omit(search, waiting, omitting);
        const pron_script_slot *self = &search->graph->script.slots[slot];
        leaving = DEAD;
        for (uint32_t i = 0; i < self->reading_count; i++)
            leaving = better(leaving, advance_reading(search, self->first_reading + i, entering,
                                                      row, least_cost, self->is_wildcard, &lowest));
        if (lowest < best) {
            best = lowest;
            search->slots_reached = slot + 1;
        }
    }
    search->best_cost = best;
    drop_beaten_arrivals(search);
    link_arrivals(search, step);
    widen_window(search);
}

int32_t pron_search_completed_cost(const pron_search *search) {
    return search->high == search->end_slot ? ready(&search->junctions[search->high]).cost
                                            : PRON_UNREACHED;
}

int32_t pron_search_end(const pron_search *search, pron_visit *path) {
    pron_token omitting = DEAD, waiting = DEAD;
    for (uint32_t slot = search->low; slot <= search->end_slot; slot++) {
        omitting = omit(search, waiting, omitting);
        waiting = slot <= search->high ? ready(&search->junctions[slot]) : DEAD;
    }
    pron_token last = better(waiting, omitting);
    if (last.cost == PRON_UNREACHED || !path || !search->links)
        return last.cost;
    for (uint32_t slot = search->first_slot; slot < search->end_slot; slot++)
        path[slot] = (pron_visit){search->graph->script.slots[slot].first_reading, 0, 0};
    const pron_link *links = search->links->items;
    for (uint32_t link = last.link; link != PRON_NO_LINK; link = links[link].previous)
        path[links[link].slot] = links[link].visit;
    return last.cost;
}

int32_t pron_search_run(pron_search *search, const pron_trellis *trellis, uint32_t first_slot,
                        uint32_t end_slot, uint32_t start, uint32_t end, bool forced,
                        pron_links *links, pron_visit *path) {
    pron_search_begin(search, first_slot, end_slot, forced, links);
    for (uint32_t step = start; step < end; step++)
        pron_search_step(search, trellis, step);
    return pron_search_end(search, path);
}
