/* A language's sounds: its phones (PHON) and, where it ranks whole syllables, those (SYLL). */
#ifndef PRON_BASE_INVENTORY_H
#define PRON_BASE_INVENTORY_H

#include "base/container.h"
#include "base/languages.h"

#define PRON_MAX_PHONES 128
#define PRON_MAX_SYLLABLES 2048
#define PRON_SILENCE 0 /* phone 0 */
#define PRON_NO_PHONE 255
#define PRON_NO_SYLLABLE 0xFFFF

typedef struct pron_phone_entry {
    char name[7];
    uint8_t is_vowel; /* a syllable's nucleus: a vowel, or a Mandarin final */
} pron_phone_entry;

typedef struct pron_syllable_entry {
    char name[8];
    uint8_t phone_count, phones[3];
} pron_syllable_entry;

typedef struct pron_inventory {
    const pron_phone_entry *phones;
    const pron_syllable_entry *syllables; /* sorted by name */
    uint32_t phone_count, syllable_count;
} pron_inventory;

bool pron_inventory_open(pron_inventory *inventory, const pron_container *pack);

#endif
