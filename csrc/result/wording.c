#include "result/wording.h"

#ifndef PRON_NO_ADVICE

static int32_t compare(const char *a, const char *b) {
    while (*a && *a == *b)
        a++, b++;
    return (uint8_t)*a - (uint8_t)*b;
}

bool pron_is_same(const char *a, const char *b) {
    return a == b || (a && b && !compare(a, b));
}

bool pron_is_language(const char *tag, const char *language) {
    for (; tag && *language; tag++, language++)
        if ((*tag | 0x20) != *language)
            return false;
    return tag && (!*tag || *tag == '-' || *tag == '_');
}

const char *pron_digit(int32_t value) {
    static const char DIGITS[][2] = {"0", "1", "2", "3", "4", "5"};
    return value >= 0 && value <= 5 ? DIGITS[value] : NULL;
}

const pron_wording *pron_wording_in(const char *language) {
    for (const pron_wording *one = pron_advice_wordings; one->language; one++)
        if (pron_is_language(language, one->language))
            return one;
    return pron_advice_wordings;
}

const char *pron_look_up(const pron_wording *wording, const char *group, const char *name) {
    char key[40];
    pron_writer out = pron_writer_on(key, sizeof key);
    pron_write(&out, group);
    pron_write(&out, name ? "." : NULL);
    pron_write(&out, name);
    pron_writer_end(&out);
    for (uint32_t low = 0, high = wording->count; low < high;) {
        uint32_t middle = (low + high) / 2;
        int32_t order = compare(key, wording->entries[middle].key);
        if (!order)
            return wording->entries[middle].text;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}

const char *pron_write_to_place(pron_writer *out, const char **line) {
    const char *next = *line ? *line : "";
    while (*next && *next != '{')
        pron_write_byte(out, *next++);
    const char *place = *next ? next + 1 : NULL;
    while (*next && *next++ != '}')
        continue;
    *line = next;
    return place;
}

#endif
