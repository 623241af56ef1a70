/* JSON into a fixed buffer, as snprintf writes: what does not fit is counted and dropped. */
#ifndef PRON_RESULT_JSON_WRITER_H
#define PRON_RESULT_JSON_WRITER_H

#include <stdbool.h>

#include "pron.h"

typedef struct pron_json {
    char *buffer;
    size_t capacity, length;
    bool needs_comma;
} pron_json;

/* A value is a member if it has a key, and otherwise an array's item. */
void pron_json_literal(pron_json *out, const char *key, const char *value);
void pron_json_enter(pron_json *out, const char *key, char bracket);
void pron_json_leave(pron_json *out, char bracket);
/* NULL is null. */
void pron_json_string(pron_json *out, const char *key, const char *text);
/* value / 10^decimals */
void pron_json_decimal(pron_json *out, const char *key, int32_t value, int decimals);
/* The same, but PRON_NONE is null. */
void pron_json_optional(pron_json *out, const char *key, int32_t value, int decimals);
void pron_json_boolean(pron_json *out, const char *key, bool value);
/* Leaves the outermost object, ends the text with a NUL, and returns its whole length. */
size_t pron_json_finish(pron_json *out);

#endif
