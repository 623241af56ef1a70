/* NUL-terminated strings built one after another in a fixed buffer. What does not fit is dropped.
 */
#ifndef PRON_BASE_STRINGS_H
#define PRON_BASE_STRINGS_H

#include <stdint.h>

typedef struct pron_strings {
    char *bytes;
    uint32_t capacity; /* at least 1 */
    uint32_t start, used;
} pron_strings;

uint32_t pron_string_length(const char *text, uint32_t limit);
void pron_strings_add(pron_strings *strings, const char *bytes, uint32_t size);
/* Adds a name, after a space unless it is the first thing in the string. */
void pron_strings_add_name(pron_strings *strings, const char *name);
/* Ends the string and returns it. */
const char *pron_strings_end(pron_strings *strings);

#endif
