#include "align/passage.h"

pron_error pron_lay_out_part(pron_passage_search *self, uint32_t start, uint32_t end,
                             pron_arena *arena, pron_text_span *fault) {
    const pron_listening *to = &self->listener->to;
    pron_error error = pron_choice_read(to->choices, to->utterance, self->text.lexicon,
                                        self->text.bytes + start, end - start, arena, NULL, fault);
    pron_links_create(to->links, arena, &to->choices->graph.script);
    self->path = PRON_TAKE(arena, pron_visit, to->choices->graph.script.slot_count);
    return error;
}

bool pron_part_fits(pron_passage_search *self, uint32_t start, uint32_t end) {
    pron_arena counter = {NULL, self->memory.used};
    return !pron_lay_out_part(self, start, end, &counter, NULL) && counter.used <= self->memory_end;
}

void pron_load_part(pron_passage_search *self, uint32_t start, uint32_t end) {
    pron_arena arena = self->memory;
    pron_lay_out_part(self, start, end, &arena, NULL);
    pron_search *search = pron_search_of(self);
    pron_search_begin(search, 0, search->graph->script.slot_count, false, self->listener->to.links);
}

void pron_search_on(const pron_passage_search *self, uint32_t start, uint32_t end, int32_t most) {
    pron_search *search = pron_search_of(self);
    for (uint32_t step = start; step < end && search->best_cost < most; step++)
        pron_search_step(search, &self->listener->to.utterance->trellis, step);
}

/* The search as if its text ended there. */
static int32_t end_at(const pron_passage_search *self, uint32_t slots, pron_visit *path) {
    pron_search shorter = *pron_search_of(self);
    shorter.end_slot = slots;
    return pron_search_end(&shorter, path);
}

int32_t pron_cost_through(const pron_passage_search *self, uint32_t slots) {
    return end_at(self, slots, NULL);
}

uint32_t pron_trace_so_far(const pron_passage_search *self, uint32_t fewest) {
    uint32_t slots = pron_search_of(self)->slots_reached;
    if (slots <= fewest)
        slots = fewest;
    else if (pron_cost_through(self, slots - 1) < pron_cost_through(self, slots))
        slots--; /* the last is only begun */
    for (uint32_t slot = 0; slot < slots; slot++)
        self->path[slot] = (pron_visit){0, 0, 0};
    end_at(self, slots, self->path);
    return slots;
}
