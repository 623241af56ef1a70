/* What the text stage hands to the aligner: words, made of slots, each with its allowed readings.
 *
 * A slot is spoken without a pause: an English word (one part of "well-known" or of "123"), or one
 * Mandarin syllable. Where the ways to say a number differ in length, a reading holds several of
 * those. Every item has at least one of the next kind, and they lie in text order.
 */
#ifndef PRON_TEXT_SCRIPT_H
#define PRON_TEXT_SCRIPT_H

#include <stdbool.h>
#include <stdint.h>

#define PRON_MAX_READING_PHONES 48
#define PRON_NO_STRESS 255
#define PRON_NEUTRAL_TONE 5
#define PRON_ARROW_RISE 1
#define PRON_ARROW_FALL 2

typedef struct pron_script_syllable {
    uint16_t first_phone;
    uint16_t entry;       /* in the inventory, or PRON_NO_SYLLABLE */
    uint8_t phone_count;  /* the entry's phones; one more, "er", for erhua */
    uint8_t written_tone; /* before sandhi: 1 to 5, or 0 for none */
    uint8_t tone;         /* after sandhi */
    uint8_t right_tones;  /* bit t is set if tone t is accepted; always includes `tone` */
    uint8_t stress;       /* 0, 1, 2 or PRON_NO_STRESS */
    uint8_t is_erhua;
    uint8_t sandhi; /* PRON_SANDHI_ flags: how its tone may change */
} pron_script_syllable;

typedef struct pron_script_reading {
    uint16_t first_syllable, syllable_count;
} pron_script_reading;

typedef struct pron_script_slot {
    uint16_t first_reading, reading_count; /* the usual reading comes first */
    uint16_t word;
    uint8_t is_wildcard; /* any short speech fills it; its silent phones only give its length */
} pron_script_slot;

typedef struct pron_script_word {
    uint16_t text_start, text_size; /* bytes, without punctuation or a forced {reading} */
    uint16_t first_slot, slot_count;
    bool guessed : 1;
    bool ends_phrase : 1;     /* punctuation, a line break or the end follows */
    bool starts_sentence : 1; /* any but the first */
    uint8_t arrow;            /* the intonation that the text marks: a PRON_ARROW_, or 0 */
} pron_script_word;

typedef struct pron_script {
    pron_script_word *words;
    pron_script_slot *slots;
    pron_script_reading *readings;
    pron_script_syllable *syllables;
    uint8_t *phones; /* a reading's phones lie together */
    uint32_t word_count, slot_count, reading_count, syllable_count, phone_count; /* < 65535 */
    uint32_t longest_reading;                                                    /* in phones */
    uint32_t most_spoken_syllables, most_spoken_phones; /* with each slot's longest reading */
    uint32_t phrase_count; /* at most: the words that end a phrase, and the arrows */
} pron_script;

#endif
