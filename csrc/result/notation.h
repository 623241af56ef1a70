/* The packs' names of phones and syllables, as learners know them. */
#ifndef PRON_RESULT_NOTATION_H
#define PRON_RESULT_NOTATION_H

#include "result/wording.h"

#define PRON_LABEL_BYTES 48 /* holds any syllable, or a phone with what was added to it */

typedef enum pron_notation {
    PRON_NOTATION_NAMES, /* a language whose own names are shown */
    PRON_NOTATION_IPA,
    PRON_NOTATION_PINYIN,
    PRON_NOTATION_ZHUYIN
} pron_notation;

/* "dianr3", taken apart. */
typedef struct pron_pinyin {
    char name[8];
    bool is_erhua;
    int32_t tone; /* or PRON_NONE */
} pron_pinyin;

pron_notation pron_notation_of(const char *language);
pron_pinyin pron_parse_pinyin(const char *syllable);
/* Each takes names with spaces between them, or NULL. A syllable's own digit is passed over. */
void pron_write_phones(pron_writer *out, pron_notation notation, const char *phones,
                       int32_t stress);
void pron_write_syllables(pron_writer *out, pron_notation notation, const char *syllables,
                          int32_t tone);
void pron_write_stress_mark(pron_writer *out, int32_t stress);

static inline bool pron_is_tonal(pron_notation notation) {
    return notation >= PRON_NOTATION_PINYIN;
}

#endif
