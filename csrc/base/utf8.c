#include "base/utf8.h"

#include <stddef.h>

uint32_t pron_character_size(const char *text) {
    uint32_t size = 1;
    while (pron_continues_character(text[size]))
        size++;
    return size;
}

uint32_t pron_character_count(const char *text, uint32_t size) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < size; i++)
        count += !pron_continues_character(text[i]);
    return count;
}

const char *pron_after_prefix(const char *text, const char *prefix) {
    while (*prefix)
        if (*text++ != *prefix++)
            return NULL;
    return text;
}

bool pron_is_among(uint32_t code, const uint16_t *codes) {
    while (*codes && *codes != code)
        codes++;
    return *codes;
}
