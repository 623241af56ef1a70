/* From a text to the graph and the search of one choice. */
#ifndef PRON_ALIGN_CHOICE_H
#define PRON_ALIGN_CHOICE_H

#include "align/listener.h"
#include "text/text.h"

/* Takes the memory for a choice whose script is counted, and for so many bytes of text. Returns
 * where its search lies. */
pron_arena pron_choice_create(pron_choice *choice, const pron_utterance *utterance,
                              uint32_t text_size, pron_arena *arena);
/* Counts, creates and, unless the arena only counts, fills it. `text` need not end with a NUL.
 * `search_start` and `fault` may be NULL. */
pron_error pron_choice_read(pron_choice *choice, const pron_utterance *utterance,
                            const pron_lexicon *lexicon, const char *text, uint32_t size,
                            pron_arena *arena, pron_arena *search_start, pron_text_span *fault);

#endif
