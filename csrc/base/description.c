#include "base/description.h"

#include "base/strings.h"
#include "base/utf8.h"

/* The string after `key`, as the tools write it, and up to its first escape. */
static void copy_value(char *value, uint32_t capacity, const char *json, const char *key,
                       bool is_taiwan) {
    pron_strings out = {value, capacity, 0, 0};
    while (*json && !pron_after_prefix(json, key))
        json++;
    const char *next = *json ? pron_after_prefix(json, key) : json;
    if (is_taiwan && pron_after_prefix(next, "zh-large\"")) {
        next = "zh-TW-large";
        is_taiwan = false;
    }
    for (uint32_t size; *next && *next != '"' && *next != '\\'; next += size) {
        size = pron_character_size(next);
        if (out.used + size + sizeof "-TW" > capacity)
            break;
        pron_strings_add(&out, next, size);
    }
    pron_strings_add(&out, "-TW", is_taiwan ? 3 : 0);
    pron_strings_end(&out);
}

bool pron_description_open(pron_description *self, const pron_container *pack, bool is_taiwan) {
    pron_reader section = pron_section(pack, "META");
    self->json = (const char *)section.next;
    if (!section.left || section.next[section.left - 1] != '\0')
        return false;
    copy_value(self->name, sizeof self->name, self->json, "\"name\": \"", is_taiwan);
    copy_value(self->language, sizeof self->language, self->json, "\"language\": \"", is_taiwan);
    return true;
}
