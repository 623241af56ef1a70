/* A passage's sentences, and searching the steps at hand for any part of its text. */
#ifndef PRON_ALIGN_PASSAGE_H
#define PRON_ALIGN_PASSAGE_H

#include "align/choice.h"

typedef struct pron_sentence_place {
    uint16_t start, opening_end; /* bytes */
    uint16_t first_word;
} pron_sentence_place;

typedef struct pron_passage_text {
    const pron_lexicon *lexicon;
    const char *bytes;
    const pron_sentence_place *places; /* and one more, at the end of the text */
    uint32_t count;
} pron_passage_text;

/* One part of the text at a time is the listener's choice, in memory that it may share. */
typedef struct pron_passage_search {
    pron_passage_text text;
    pron_listener *listener;
    pron_arena memory;
    uint64_t memory_end;
    pron_visit *path;
} pron_passage_search;

/* Lays out the text's bytes [start, end), or only counts. */
pron_error pron_lay_out_part(pron_passage_search *self, uint32_t start, uint32_t end,
                             pron_arena *arena, pron_text_span *fault);
/* Whether they can be read alone, in the memory. What it was sized for always can. */
bool pron_part_fits(pron_passage_search *self, uint32_t start, uint32_t end);
/* Makes such a part the choice, and begins its search. */
void pron_load_part(pron_passage_search *self, uint32_t start, uint32_t end);
/* Searches on over steps [start, end), but gives up once the best path costs `most`. */
void pron_search_on(const pron_passage_search *self, uint32_t start, uint32_t end, int32_t most);
/* Sets the path to the best so far through at least `fewest` slots, and returns how many. */
uint32_t pron_trace_so_far(const pron_passage_search *self, uint32_t fewest);
/* Of the best path that has left so many slots behind, and no more. */
int32_t pron_cost_through(const pron_passage_search *self, uint32_t slots);

static inline pron_search *pron_search_of(const pron_passage_search *self) {
    return &self->listener->to.choices->search;
}

/* How much better the text explains the steps searched than no text does. */
static inline int32_t pron_gain_of(const pron_passage_search *self) {
    return pron_search_of(self)->textless_cost - pron_search_of(self)->best_cost;
}

#endif
