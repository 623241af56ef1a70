#include "result/notation.h"

#include "base/utf8.h"

#ifndef PRON_NO_ADVICE

#define NAME_BYTES 12

static const char *symbol(const char *group, const char *name) {
    return pron_look_up(&pron_symbols, group, name);
}

pron_notation pron_notation_of(const char *language) {
    if (pron_is_language(language, "zh"))
        return pron_is_same(language, "zh-TW") ? PRON_NOTATION_ZHUYIN : PRON_NOTATION_PINYIN;
    return pron_is_language(language, "en") ? PRON_NOTATION_IPA : PRON_NOTATION_NAMES;
}

/* Copies the first of some names, and returns the rest. */
static const char *take_name(const char *names, char *name) {
    pron_writer out = pron_writer_on(name, NAME_BYTES);
    while (*names && *names != ' ')
        pron_write_byte(&out, *names++);
    pron_writer_end(&out);
    return names + (*names == ' ');
}

pron_pinyin pron_parse_pinyin(const char *syllable) {
    pron_pinyin parsed = {{0}, false, PRON_NONE};
    uint32_t size = 0;
    for (; *syllable; syllable++) {
        if (*syllable >= '0' && *syllable <= '5')
            parsed.tone = *syllable == '0' ? 5 : *syllable - '0';
        else if (size + 1 < sizeof parsed.name)
            parsed.name[size++] = *syllable;
    }
    parsed.is_erhua = size > 1 && parsed.name[size - 1] == 'r' && !pron_is_same(parsed.name, "er");
    if (parsed.is_erhua)
        parsed.name[size - 1] = '\0';
    return parsed;
}

static bool is_among(char letter, const char *letters) {
    while (*letters && *letters != letter)
        letters++;
    return *letters;
}

static bool is_vowel(char letter) {
    return is_among(letter, "aeiouv");
}

/* The mark goes on a or e, on the o of ou, and otherwise on the last vowel. */
static void write_pinyin(pron_writer *out, const char *name, int32_t tone) {
    for (const char *at = name; *at; at++) {
        bool is_marked = tone >= 1 && tone <= 4 && is_vowel(*at) &&
                         (is_among(*at, "ae") || pron_after_prefix(at, "ou") || !is_vowel(at[1]));
        const char key[] = {*at, (char)(is_marked ? '0' + tone : 0), '\0'};
        const char *letter = is_marked || *at == 'v' ? symbol("pinyin", key) : key;
        pron_write(out, letter);
        if (is_marked)
            tone = PRON_NONE;
    }
}

/* Undoes pinyin's spelling rules, to leave an initial and a whole final. Either may be empty. */
static void split(char *name, char *initial, const char **final) {
    char *rest = name;
    if (name[0] == 'y' || name[0] == 'w') {
        name[0] = name[0] == 'w' ? 'u' : name[1] == 'u' ? 'v' : 'i';
        if (name[1] == 'u' || (name[0] == 'i' && name[1] == 'i'))
            *++rest = name[0];
    } else if (*rest && !is_vowel(*rest)) {
        *initial++ = *rest++;
        if (is_among(name[0], "zcs") && *rest == 'h')
            *initial++ = *rest++;
        if (*rest == 'u' && (is_among(name[0], "jqx") || rest[1] == 'e'))
            *rest = 'v';
        rest += is_among(name[0], "zcsr") && pron_is_same(rest, "i");
    }
    *initial = '\0';
    *final = rest;
}

/* False, with nothing written, for what zhuyin cannot spell. */
static bool write_zhuyin(pron_writer *out, pron_pinyin syllable, int32_t tone) {
    char initial[3];
    const char *final;
    split(syllable.name, initial, &final);
    const char *first = *initial ? symbol("zhuyin", initial) : "",
               *second = *final ? symbol("zhuyin", final) : "",
               *mark = symbol("zhuyin", pron_digit(tone));
    if (!first || !second)
        return false;
    pron_write(out, tone == 5 ? mark : NULL);
    pron_write(out, first);
    pron_write(out, second);
    pron_write(out, tone == 5 ? NULL : mark);
    pron_write(out, syllable.is_erhua ? symbol("zhuyin", "er") : NULL);
    return true;
}

void pron_write_syllables(pron_writer *out, pron_notation notation, const char *syllables,
                          int32_t tone) {
    for (char name[NAME_BYTES]; syllables && *syllables;) {
        syllables = take_name(syllables, name);
        pron_pinyin syllable = pron_parse_pinyin(name);
        if (notation != PRON_NOTATION_ZHUYIN || !write_zhuyin(out, syllable, tone)) {
            write_pinyin(out, syllable.name, tone);
            pron_write(out, syllable.is_erhua ? "r" : NULL);
        }
        pron_write(out, *syllables ? " " : NULL);
    }
}

static const char *phone_symbol(pron_notation notation, const char *phone, int32_t stress) {
    if (notation == PRON_NOTATION_IPA)
        return stress == 0 && symbol("weak", phone) ? symbol("weak", phone) : symbol("ipa", phone);
    if (notation == PRON_NOTATION_PINYIN)
        return pron_after_prefix(phone, "ii") ? "-i" : NULL;
    return notation == PRON_NOTATION_ZHUYIN ? symbol("zhuyin", phone) : NULL;
}

void pron_write_phones(pron_writer *out, pron_notation notation, const char *phones,
                       int32_t stress) {
    for (char name[NAME_BYTES]; phones && *phones;) {
        phones = take_name(phones, name);
        const char *own = phone_symbol(notation, name, stress);
        if (!own && pron_is_tonal(notation))
            write_pinyin(out, name, PRON_NONE);
        else
            pron_write(out, own ? own : name);
    }
}

void pron_write_stress_mark(pron_writer *out, int32_t stress) {
    pron_write(out, symbol("stress", pron_digit(stress)));
}

#endif
