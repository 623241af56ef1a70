/* Steps through NUL-terminated UTF-8. Malformed text is safe. */
#ifndef PRON_BASE_UTF8_H
#define PRON_BASE_UTF8_H

#include <stdbool.h>
#include <stdint.h>

/* In bytes. `text` must not be empty. */
uint32_t pron_character_size(const char *text);
/* In the first `size` bytes. */
uint32_t pron_character_count(const char *text, uint32_t size);
/* What follows `prefix`, or NULL if the text does not start with it. */
const char *pron_after_prefix(const char *text, const char *prefix);

static inline bool pron_continues_character(char byte) {
    return ((uint8_t)byte & 0xC0) == 0x80;
}
/* `codes` ends with a 0. */
bool pron_is_among(uint32_t code, const uint16_t *codes);

#endif
