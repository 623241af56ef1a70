/* Text or JSON into a fixed buffer, as snprintf writes: what does not fit is counted and dropped.
 */
#ifndef PRON_RESULT_WRITER_H
#define PRON_RESULT_WRITER_H

#include <stdbool.h>

#include "pron.h"

typedef struct pron_writer {
    char *buffer;
    size_t capacity, length;
    bool needs_comma, in_string;
} pron_writer;

static inline pron_writer pron_writer_on(char *buffer, size_t capacity) {
    return (pron_writer){buffer, buffer ? capacity : 0, 0, false, false};
}

/* Inside a JSON string, these escape what they write. */
void pron_write_byte(pron_writer *out, char byte);
/* NULL is nothing. */
void pron_write(pron_writer *out, const char *text);
/* With spaces for its tabs and line breaks. */
void pron_write_in_one_line(pron_writer *out, const char *text);
/* value / 10^decimals */
void pron_write_decimal(pron_writer *out, int32_t value, int decimals);
/* Ends the text with a NUL, after a whole character, and returns its whole length. */
size_t pron_writer_end(pron_writer *out);

/* A value is a member if it has a key, and otherwise an array's item. */
void pron_json_literal(pron_writer *out, const char *key, const char *value);
void pron_json_enter(pron_writer *out, const char *key, char bracket);
void pron_json_leave(pron_writer *out, char bracket);
void pron_json_begin_string(pron_writer *out, const char *key);
void pron_json_end_string(pron_writer *out);
/* NULL is null. */
void pron_json_string(pron_writer *out, const char *key, const char *text);
void pron_json_decimal(pron_writer *out, const char *key, int32_t value, int decimals);
/* The same, but PRON_NONE is null. */
void pron_json_optional(pron_writer *out, const char *key, int32_t value, int decimals);
void pron_json_boolean(pron_writer *out, const char *key, bool value);
/* Leaves the outermost object, and ends the text. */
size_t pron_json_finish(pron_writer *out);

#endif
