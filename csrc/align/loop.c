#include "align/loop.h"

#include "align/viterbi.h"

/* A phone ends either where anything may follow, or where only a nucleus may. */
enum { OPEN, BEFORE_NUCLEUS, PLACES };

struct pron_loop_end {
    uint16_t start;
    uint8_t phone, came_from;
};

struct pron_loop_token {
    int32_t cost;
    pron_loop_end origin;
};

void pron_loop_create(pron_loop *loop, pron_arena *arena, const pron_inventory *inventory,
                      const pron_hmm_set *hmms, uint32_t max_steps) {
    loop->tokens = PRON_TAKE(arena, pron_loop_token, inventory->phone_count * hmms->longest_model);
    loop->ends = PRON_TAKE(arena, pron_loop_end, max_steps * PLACES);
    loop->phones = PRON_TAKE(arena, uint8_t, max_steps);
    loop->starts = PRON_TAKE(arena, uint16_t, max_steps);
    loop->stops = PRON_TAKE(arena, uint16_t, max_steps);
}

static pron_loop_token advance(pron_loop_token *tokens, pron_hmm hmm, pron_loop_token moving,
                               pron_row row) {
    for (uint32_t i = 0; i < hmm.state_count; i++) {
        pron_loop_token previous = tokens[i];
        tokens[i].cost += hmm.states[i].stay_cost;
        if (moving.cost < tokens[i].cost)
            tokens[i] = moving;
        tokens[i].cost += PRON_COST(row, hmm.states[i].emission);
        moving = previous;
        moving.cost += hmm.states[i].leave_cost;
    }
    moving = tokens[hmm.state_count - 1];
    moving.cost += hmm.states[hmm.state_count - 1].leave_cost;
    return moving;
}

static void trace(pron_loop *loop, uint32_t start, uint32_t end) {
    /* Twice, since the first pass gives the count and the phones come last to first. */
    loop->count = 0;
    for (uint32_t pass = 0, index = 0; pass < 2; pass++, index = loop->count) {
        for (uint32_t step = end, place = OPEN; step > start;) {
            pron_loop_end last = loop->ends[(step - 1) * PLACES + place];
            if (last.phone != PRON_SILENCE && pass == 0) {
                loop->count++;
            } else if (last.phone != PRON_SILENCE) {
                loop->phones[--index] = last.phone;
                loop->starts[index] = last.start;
                loop->stops[index] = (uint16_t)step;
            }
            step = last.start;
            place = last.came_from;
        }
    }
}

void pron_loop_run(pron_loop *loop, const pron_inventory *inventory, const pron_hmm_set *hmms,
                   const pron_costs *costs, const pron_trellis *trellis, uint32_t start,
                   uint32_t end) {
    int32_t reached[PLACES] = {0, PRON_UNREACHED};
    for (uint32_t i = 0; i < inventory->phone_count * hmms->longest_model; i++)
        loop->tokens[i] = (pron_loop_token){PRON_UNREACHED, {0, PRON_SILENCE, OPEN}};
    for (uint32_t step = start; step < end; step++) {
        pron_row row = pron_trellis_row(trellis, step);
        int32_t silence = costs->silence.states[0].stay_cost;
        if (!pron_is_background(trellis, step))
            silence += pron_best_state_cost(row, costs->silence);
        pron_loop_token best[PLACES] = {
            {reached[OPEN] + silence, {(uint16_t)step, PRON_SILENCE, OPEN}},
            {PRON_UNREACHED, {0, PRON_SILENCE, OPEN}}};
        for (uint32_t phone = 1; phone < inventory->phone_count; phone++) {
            bool is_nucleus = inventory->phones[phone].is_vowel;
            uint8_t from =
                is_nucleus && reached[BEFORE_NUCLEUS] < reached[OPEN] ? BEFORE_NUCLEUS : OPEN;
            pron_loop_token entering = {reached[from] + costs->loop,
                                        {(uint16_t)step, (uint8_t)phone, from}};
            pron_loop_token leaving = advance(loop->tokens + phone * hmms->longest_model,
                                              pron_hmm_at(hmms, phone), entering, row);
            uint32_t to = is_nucleus || !inventory->syllable_count ? OPEN : BEFORE_NUCLEUS;
            if (leaving.cost < best[to].cost)
                best[to] = leaving;
        }
        for (uint32_t place = 0; place < PLACES; place++) {
            reached[place] = best[place].cost;
            loop->ends[step * PLACES + place] = best[place].origin;
        }
    }
    trace(loop, start, end);
}
