/* The text of the advice and the symbols of the notations, looked up by "group.name". */
#ifndef PRON_RESULT_WORDING_H
#define PRON_RESULT_WORDING_H

#include "result/writer.h"

typedef struct pron_wording_entry {
    const char *key, *text;
} pron_wording_entry;

typedef struct pron_wording {
    const char *language;
    const pron_wording_entry *entries; /* sorted by key */
    uint32_t count;
} pron_wording;

extern const pron_wording pron_advice_wordings[]; /* the last has no language */
extern const pron_wording pron_symbols;

/* For a tag such as "zh" or "zh-CN"; the first wording if there is none for it. */
const pron_wording *pron_wording_in(const char *language);
/* NULL if there is no such entry. `name` is NULL where the group is a single one. */
const char *pron_look_up(const pron_wording *wording, const char *group, const char *name);
/* Writes a line up to its next {place}, and moves past that. Returns the place, from its name on,
 * or NULL at the line's end. */
const char *pron_write_to_place(pron_writer *out, const char **line);

/* Whether a tag such as "zh-TW" is of this language. */
bool pron_is_language(const char *tag, const char *language);
/* Either may be NULL. */
bool pron_is_same(const char *a, const char *b);
/* "0" to "5", or NULL. */
const char *pron_digit(int32_t value);

#endif
