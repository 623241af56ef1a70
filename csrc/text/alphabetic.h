/* Reading a language whose dictionary gives each word's phones. */
#ifndef PRON_TEXT_ALPHABETIC_H
#define PRON_TEXT_ALPHABETIC_H

#include "text/number.h"

/* The lexicon stores a phone as its number, or as this + 3 * its place in `vowels` + stress. */
#define PRON_STRESSED_CODE 128
#define PRON_MAX_CLITIC 3 /* bytes, as in 'll */
#define PRON_MAX_INITIALISM 5

typedef struct pron_phones {
    uint32_t count; /* past PRON_MAX_READING_PHONES, phones are dropped and the reading refused */
    uint8_t phones[PRON_MAX_READING_PHONES], stresses[PRON_MAX_READING_PHONES];
} pron_phones;

/* Reads the word that starts with `first`, and returns where the text goes on. */
uint32_t pron_read_alphabetic(pron_pass *pass, const pron_char *first);

/* Appends stored phones, up to the 0 that parts two readings; returns the bytes used. */
uint32_t pron_phones_decode(pron_pass *pass, pron_phones *reading, const uint8_t *codes,
                            uint32_t size);
/* Appends one of the first `limit` readings in pass->value: `choice`, modulo how many those are,
 * which it returns. */
uint32_t pron_append_choice(pron_pass *pass, pron_phones *reading, uint32_t size, uint32_t choice,
                            uint32_t limit);
/* Adds a reading to the last slot, cut into syllables. */
void pron_say_phones(pron_pass *pass, const pron_phones *reading);
/* Each adds a slot: with the readings in pass->value, or with the one between the braces. */
void pron_say_value(pron_pass *pass, uint32_t size);
void pron_say_forced_phones(pron_pass *pass, const pron_forced *forced);

/* Whether parts make words: pencilcase, and a word hyphenated over a line's end. A lexicon asks for
 * that with a term for the hyphen. */
bool pron_joins_parts(const pron_pass *pass);
/* Adds to the last slot the readings that pass->key has as a word that is not in the dictionary: as
 * a compound, by rule, as pinyin, or spelled out. `capitals` is how many it starts with. */
bool pron_say_unknown(pron_pass *pass, uint32_t capitals);
/* Adds the reading of pass->key a letter at a time, if the lexicon has their names. */
bool pron_say_spelled(pron_pass *pass);
/* Appends the clitic that starts at `stem` in pass->key. */
bool pron_append_clitic(pron_pass *pass, pron_phones *reading, uint32_t stem);

/* Letter-to-sound rules. False if they give no vowel, or the word is not all a to z. */
bool pron_guess(pron_pass *pass, const uint8_t *letters, uint32_t count, pron_phones *reading);

typedef struct pron_ipa {
    uint32_t end; /* 0 if there is none */
    uint32_t word_count;
    bool resembles; /* its last word starts and ends as the one given, or that has no phones */
} pron_ipa;

/* The IPA whose slash or bracket is at `start`. If it `says`, it adds a slot for each word. */
pron_ipa pron_scan_ipa(pron_pass *pass, uint32_t start, const pron_phones *word, bool says);
/* As a word of its own. Returns where the text goes on, or 0 if `first` opens none. */
uint32_t pron_read_ipa(pron_pass *pass, const pron_char *first);

/* The term for a digit in a code. */
uint32_t pron_english_digit(uint32_t digit);
/* Adds a slot for each word of the number. Returns where it ends, with any "th" or "s". */
uint32_t pron_say_english_number(pron_pass *pass, const pron_number *number,
                                 pron_number_style style);
/* Where the "million" of "$5 million" ends, with its reading in pass->value; 0 if there is none. */
uint32_t pron_find_scale(pron_pass *pass, const pron_number *number, uint32_t *value_size);

#endif
