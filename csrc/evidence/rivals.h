/* What learners say in the place of each sound, and how to weigh the evidence for it (CONT). */
#ifndef PRON_EVIDENCE_RIVALS_H
#define PRON_EVIDENCE_RIVALS_H

#include "base/inventory.h"

#define PRON_MOST_SAID 3
#define PRON_OWN_PHONE 254 /* among those said: the expected one */
#define PRON_NO_RIVAL 0xFFFF
#define PRON_WEAK_WORDS 1u /* the spelling of words that have weak forms */
#define PRON_STRICTNESSES 3
#define PRON_CONTEST_TONES 5

enum {
    PRON_ROLE_ACCEPTED, /* also right, so the others must beat it too */
    PRON_ROLE_NEAR,
    PRON_ROLE_ANY /* whichever other phone ranks best */
};

/* A phone's place has one bit of each line. */
enum {
    PRON_PLACE_FIRST = 1,
    PRON_PLACE_NOT_FIRST = 2,

    PRON_PLACE_LAST = 4,
    PRON_PLACE_NOT_LAST = 8,

    PRON_PLACE_STRESSED = 16,
    PRON_PLACE_UNSTRESSED = 32,
    PRON_PLACE_WEAK_WORD = 64
};

typedef struct pron_rival {
    uint8_t role, places;
    uint8_t phones, before, after; /* sets: one phone, or PRON_MAX_PHONES + a place in the table */
    uint8_t spelling;              /* from 1; 0 for any */
    uint8_t count, said[PRON_MOST_SAID];
    uint8_t before_as, after_as; /* what a neighbour becomes with it, or PRON_NO_PHONE */
    int16_t weight_q10, bias_q10;
} pron_rival;

/* The log odds from which something is doubtful, and wrong. */
typedef struct pron_thresholds {
    int16_t doubtful_q10, wrong_q10;
} pron_thresholds;

typedef struct pron_tone_rival {
    int16_t weight_q10, bias_q10;
} pron_tone_rival;

/* Format 2 kept its judge here, and in the rest of the section. */
typedef struct pron_contest_tables {
    pron_thresholds sound[PRON_STRICTNESSES], tone[PRON_STRICTNESSES];
    int32_t unused;
    /* By: alone or among others; the expected tone; the rival. */
    pron_tone_rival tones[2][PRON_CONTEST_TONES][PRON_CONTEST_TONES - 1];
} pron_contest_tables;

typedef struct pron_rivals {
    const pron_contest_tables *tables; /* NULL for a pack without contests */
    const pron_rival *rivals;
    const uint8_t *sets;
    const char *spellings;
    uint32_t count;
    pron_reader rest;
} pron_rivals;

/* Where a phone stands, as far as the rivals ask. */
typedef struct pron_setting {
    uint8_t phone, before, after; /* a neighbour beyond a pause is PRON_SILENCE */
    uint8_t place;
    uint32_t spellings; /* bit n is set if its word has spelling n */
} pron_setting;

/* True also for a pack without the section, which has no rivals. */
bool pron_rivals_open(pron_rivals *self, const pron_container *pack, uint32_t phone_count);
uint32_t pron_spellings_of(const pron_rivals *self, const char *word, uint32_t size);
bool pron_rival_applies(const pron_rivals *self, const pron_rival *rival,
                        const pron_setting *setting);

#endif
