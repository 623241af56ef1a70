#include "base/strings.h"

#include "base/memory.h"

uint32_t pron_string_length(const char *text, uint32_t limit) {
    uint32_t length = 0;
    while (length < limit && text[length])
        length++;
    return length;
}

void pron_strings_add(pron_strings *strings, const char *bytes, uint32_t size) {
    if (size >= strings->capacity - strings->used)
        return;
    memcpy(strings->bytes + strings->used, bytes, size);
    strings->used += size;
}

void pron_strings_add_name(pron_strings *strings, const char *name) {
    if (strings->used > strings->start)
        pron_strings_add(strings, " ", 1);
    pron_strings_add(strings, name, pron_string_length(name, strings->capacity));
}

const char *pron_strings_end(pron_strings *strings) {
    const char *text = strings->bytes + strings->start;
    strings->bytes[strings->used] = '\0';
    strings->used += strings->used + 1 < strings->capacity;
    strings->start = strings->used;
    return text;
}
