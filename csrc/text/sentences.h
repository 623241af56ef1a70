/* Cutting a text into sentences. The reader does it, since it knows "Mr." and "3.14". */
#ifndef PRON_TEXT_SENTENCES_H
#define PRON_TEXT_SENTENCES_H

#include "text/text.h"

/* In bytes, from the sentence's start. */
typedef struct pron_sentence_ends {
    uint16_t opening; /* of its first few words, by which it can be told from others */
    uint16_t next;    /* where the next sentence starts, or the text ends */
} pron_sentence_ends;

/* Of the first sentence of a text that can be read. One of over `most_phones` is cut at its last
 * punctuation mark, or else between two words. */
pron_sentence_ends pron_first_sentence(const pron_lexicon *lexicon, const pron_inventory *inventory,
                                       const char *text, uint32_t size, uint32_t most_phones);

#endif
