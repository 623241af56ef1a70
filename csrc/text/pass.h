/* One pass over a text: its characters going in, and the script coming out. */
#ifndef PRON_TEXT_PASS_H
#define PRON_TEXT_PASS_H

#include "text/lexicon.h"

typedef struct pron_way pron_way;

typedef struct pron_pass {
    const pron_lexicon *lexicon;
    const pron_inventory *inventory;
    const uint8_t *text;
    uint32_t size;
    pron_script *script;
    pron_error error; /* the first one; the pass stops after the word that caused it */
    uint32_t fault_start, fault_end;
    uint32_t word_start, word_end;
    uint32_t phrased_words;                     /* how many words lie in phrases that have ended */
    uint32_t run_start, run_end;                /* the last run of joined words that was scanned */
    uint32_t previous_hanzi;                    /* the character just before this word, or 0 */
    uint32_t reading_syllables, reading_phones; /* in the last reading */
    uint32_t slot_syllables, slot_phones;       /* the most in a reading of the last slot */
    pron_way *way;                              /* gathers terms, which are then not yet said */
    bool has_toned_pinyin;                      /* so far */
    bool has_lower_case, has_hanzi, after_apostrophe;
    bool after_initial, after_stop; /* a full stop since the last word, which was no initial */
    bool is_capitalised, starts_sentence; /* this sentence; and the last word, as a later one */
    pron_key key;
    uint8_t value[PRON_MAX_VALUE];
} pron_pass;

/* The braces of word{READING}. */
typedef struct pron_forced {
    uint32_t start, end; /* of what lies between them */
    uint32_t next;       /* after them */
} pron_forced;

/* Zeroes the script's counts, and checks the text's size and encoding. */
void pron_pass_begin(pron_pass *pass);
/* Reads the word or passes the mark that starts with `*c`, which it sets to the character at `at`.
 * Returns where the text goes on. */
uint32_t pron_pass_step(pron_pass *pass, uint32_t at, pron_char *c);

/* Whether a mark may end a sentence. */
bool pron_is_stop(uint32_t code);
/* How many bytes the character at `at` has, or 0 if it is not UTF-8. */
uint32_t pron_decode(const pron_pass *pass, uint32_t at, uint32_t *code);
/* The PRON_ARROW_ that this character is, or 0. */
uint32_t pron_arrow_of(uint32_t code);
/* The first character from `at` on that is neither ignored nor an arrow. */
pron_char pron_char_at(const pron_pass *pass, uint32_t at);
/* Looks pass->key up, into pass->value. */
pron_match pron_find(pron_pass *pass);
/* The same for a key that no text can spell. */
pron_match pron_find_term(pron_pass *pass, uint32_t kind, uint32_t term, uint32_t form);
/* False, with `next` at `at`, if no forced reading starts there. */
bool pron_find_forced(pron_pass *pass, uint32_t at, pron_forced *forced);

void pron_fail(pron_pass *pass, pron_error error, uint32_t start, uint32_t end);
void pron_fail_word(pron_pass *pass, pron_error error);

/* Each item joins the last one of the kind above it. */
void pron_add_word(pron_pass *pass, uint32_t start, uint32_t end);
void pron_add_slot(pron_pass *pass);
void pron_add_reading(pron_pass *pass);
void pron_add_syllable(pron_pass *pass, pron_script_syllable syllable, const uint8_t *phones);
void pron_mark_guessed(pron_pass *pass);

#endif
