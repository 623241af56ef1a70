#include "evidence/rivals.h"

#define SET_BYTES (PRON_MAX_PHONES / 8)
#define MOST_SPELLINGS 31
#define MOST_RIVALS 1024

static bool valid_rival(const pron_rival *rival, uint32_t set_count, uint32_t phone_count) {
    uint32_t sets = PRON_MAX_PHONES + set_count;
    if (rival->role > PRON_ROLE_ANY || rival->count > PRON_MOST_SAID ||
        rival->spelling > MOST_SPELLINGS || rival->phones >= sets || rival->before >= sets ||
        rival->after >= sets)
        return false;
    uint32_t own_count = 0;
    for (uint32_t i = 0; i < rival->count; i++) {
        own_count += rival->said[i] == PRON_OWN_PHONE;
        if (rival->said[i] >= phone_count && rival->said[i] != PRON_OWN_PHONE)
            return false;
    }
    return own_count <= 1 &&
           (rival->before_as < phone_count || rival->before_as == PRON_NO_PHONE) &&
           (rival->after_as < phone_count || rival->after_as == PRON_NO_PHONE);
}

bool pron_rivals_open(pron_rivals *self, const pron_container *pack, uint32_t phone_count) {
    pron_reader reader = pron_section(pack, "CONT");
    *self = (pron_rivals){.spellings = ""};
    if (!reader.next)
        return true;
    self->count = pron_read_u32(&reader);
    uint32_t set_count = pron_read_u32(&reader), spellings_size = pron_read_u32(&reader);
    self->tables = PRON_READ(&reader, pron_contest_tables, 1);
    self->rivals = PRON_READ(&reader, pron_rival, self->count);
    self->sets = pron_read_array(&reader, set_count, SET_BYTES);
    self->spellings = PRON_READ(&reader, char, spellings_size);
    if (reader.failed || self->count > MOST_RIVALS || !spellings_size ||
        self->spellings[spellings_size - 1])
        return false;
    for (uint32_t i = 0; i < self->count; i++)
        if (!valid_rival(&self->rivals[i], set_count, phone_count))
            return false;
    self->rest = reader;
    return true;
}

static bool ends_pattern(char byte) {
    return byte == '\0' || byte == '|' || byte == '\n';
}

static bool matches_at(const char *pattern, const char *word, uint32_t at, uint32_t size) {
    for (; !ends_pattern(*pattern); pattern++, at++) {
        if (*pattern == '$')
            return at == size;
        /* Setting this bit makes an ASCII letter small, and leaves an apostrophe alone. */
        if (at == size || (word[at] | 0x20) != *pattern)
            return false;
    }
    return true;
}

static bool matches(const char *pattern, const char *word, uint32_t size) {
    if (*pattern == '^')
        return matches_at(pattern + 1, word, 0, size);
    for (uint32_t at = 0; at < size; at++)
        if (matches_at(pattern, word, at, size))
            return true;
    return false;
}

uint32_t pron_spellings_of(const pron_rivals *self, const char *word, uint32_t size) {
    uint32_t found = 1, number = 1;
    for (const char *pattern = self->spellings; *pattern && number <= MOST_SPELLINGS;) {
        found |= (uint32_t)matches(pattern, word, size) << number;
        while (!ends_pattern(*pattern))
            pattern++;
        number += *pattern == '\n';
        pattern += *pattern != '\0';
    }
    return found;
}

static bool holds(const pron_rivals *self, uint32_t set, uint32_t phone) {
    if (set < PRON_MAX_PHONES)
        return set == phone;
    return self->sets[(set - PRON_MAX_PHONES) * SET_BYTES + phone / 8] >> phone % 8 & 1u;
}

bool pron_rival_applies(const pron_rivals *self, const pron_rival *rival,
                        const pron_setting *setting) {
    return holds(self, rival->phones, setting->phone) && !(setting->place & ~rival->places) &&
           (setting->spellings >> rival->spelling & 1u) &&
           holds(self, rival->before, setting->before) && holds(self, rival->after, setting->after);
}
