/* From UTF-8 text to a script, through the pack's lexicon (CHAR, WORD, SAYS, and HANZ or RULE). */
#ifndef PRON_TEXT_TEXT_H
#define PRON_TEXT_TEXT_H

#include "base/inventory.h"
#include "text/script.h"

typedef struct pron_lexicon {
    const uint32_t *ranges; /* first code point << 8 | kind << 4 | size of its folded form */
    const uint16_t *fold_starts;
    const uint8_t *folds;
    const uint32_t *blocks; /* where each run of front-coded entries starts */
    const uint8_t *entries;
    const uint8_t *vowels; /* the phones that can carry a stress */
    const uint16_t *hanzi; /* NULL unless the language is read as Mandarin */
    const uint16_t *rules; /* NULL unless unknown words are guessed */
    uint32_t range_count, fold_size, block_count, entry_size, vowel_count, hanzi_count, rule_count;
    const uint16_t *sayings; /* NULL unless the pack has rules for reading in context */
    uint32_t saying_count;
    bool taiwan;
} pron_lexicon;

/* Checks sizes only, to stay fast: each look-up checks what it reads. */
bool pron_lexicon_open(pron_lexicon *lexicon, const pron_container *pack,
                       const pron_inventory *inventory);

/* False if the lexicon lacks Taiwan's readings. */
bool pron_lexicon_use_taiwan(pron_lexicon *lexicon);

/* With script->words NULL it only counts; otherwise it fills arrays of those sizes. On an error it
 * sets fault->start and fault->size, unless `fault` is NULL. */
pron_error pron_text_read(const pron_lexicon *lexicon, const pron_inventory *inventory,
                          const char *text, uint32_t size, pron_script *script,
                          pron_text_span *fault);

#endif
