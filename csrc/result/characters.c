#include "result/characters.h"

#include "base/utf8.h"

/* By its first bytes: the radicals, the zero U+3007, and the ideographs from U+3400 on. */
static bool is_hanzi(const char *text) {
    const uint8_t *bytes = (const uint8_t *)text;
    uint32_t block = (uint32_t)bytes[0] << 8 | bytes[1];
    return (block >= 0xE2BA && block < 0xE380) || (block >= 0xE390 && block < 0xEA80) ||
           (block >= 0xEFA4 && block < 0xEFAC) || (block >= 0xF0A0 && block < 0xF0B3) ||
           pron_after_prefix(text, "\xE3\x80\x87");
}

/* U+513F, or its traditional form. */
static bool is_er(const char *text) {
    return pron_after_prefix(text, "\xE5\x84\xBF") || pron_after_prefix(text, "\xE5\x85\x92");
}

/* Returns how many hanzi there are. `syllables` may be NULL. */
static uint32_t cut(pron_syllable *syllables, const char *word, bool joins_er,
                    pron_strings *strings) {
    uint32_t count = 0;
    for (uint32_t size; *word; word += size) {
        size = pron_character_size(word);
        if (!is_hanzi(word))
            continue;
        size += joins_er && is_er(word + size) ? 3 : 0;
        if (syllables) {
            pron_strings_add(strings, word, size);
            syllables[count].character = pron_strings_end(strings);
        }
        count++;
    }
    return count;
}

void pron_name_characters(pron_syllable *syllables, uint32_t count, const char *word,
                          pron_strings *strings) {
    bool joins_er = cut(NULL, word, false, NULL) > count;
    if (cut(NULL, word, joins_er, NULL) == count)
        cut(syllables, word, joins_er, strings);
}
