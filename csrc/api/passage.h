/* One passage's state, all of it inside the caller's arena. */
#ifndef PRON_API_PASSAGE_H
#define PRON_API_PASSAGE_H

#include "align/tracker.h"
#include "api/scorer.h"
#include "result/summary.h"

struct pron_passage {
    /* It hears throughout, and judges each sentence in the memory of the tracker's search. */
    pron_scorer scorer;
    pron_choice choice;
    pron_tracker tracker;
    pron_sentence_record *records;
    uint32_t sample_count;
    bool is_flushed;
    pron_sentence sentence;
};

/* Lays the scorer out for the text's bytes [start, end), or only counts. */
pron_error pron_lay_out_sentence(pron_passage *passage, uint32_t start, uint32_t end,
                                 pron_arena *arena, pron_text_span *fault);

#endif
