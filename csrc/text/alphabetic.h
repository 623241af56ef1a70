/* Reading a language whose dictionary gives each word's phones. */
#ifndef PRON_TEXT_ALPHABETIC_H
#define PRON_TEXT_ALPHABETIC_H

#include "text/number.h"

/* The lexicon stores a phone as its number, or as this + 3 * its place in `vowels` + stress. */
#define PRON_STRESSED_CODE 128

typedef struct pron_phones {
    uint32_t count; /* past PRON_MAX_READING_PHONES, phones are dropped and the reading refused */
    uint8_t phones[PRON_MAX_READING_PHONES], stresses[PRON_MAX_READING_PHONES];
} pron_phones;

/* Reads the word that starts with `first`, and returns where the text goes on. */
uint32_t pron_read_alphabetic(pron_pass *pass, const pron_char *first, bool after_apostrophe);

/* Appends stored phones, up to the 0 that parts two readings; returns the bytes used. */
uint32_t pron_phones_decode(pron_pass *pass, pron_phones *reading, const uint8_t *codes,
                            uint32_t size);
/* Adds a reading to the last slot, cut into syllables. */
void pron_say_phones(pron_pass *pass, const pron_phones *reading);
/* Each adds a slot: with the readings in pass->value, or with the one between the braces. */
void pron_say_value(pron_pass *pass, uint32_t size);
void pron_say_forced_phones(pron_pass *pass, const pron_forced *forced);

/* Letter-to-sound rules. False if they give no vowel, or the word is not all a to z. */
bool pron_guess(pron_pass *pass, const uint8_t *letters, uint32_t count, pron_phones *reading);

/* Adds a slot for each word of the number. Returns where it ends, with any "th" or "s". */
uint32_t pron_say_english_number(pron_pass *pass, const pron_number *number);
/* Where the "million" of "$5 million" ends, with its reading in pass->value; 0 if there is none. */
uint32_t pron_find_scale(pron_pass *pass, const pron_number *number, uint32_t *value_size);

#endif
