/* Finding a word's end, and its reading: whole, in parts, with a clitic, or from its IPA. */
#include "text/alphabetic.h"

static bool is_alphanumeric(const pron_char *c) {
    return c->kind == PRON_CHAR_LETTER || c->kind == PRON_CHAR_DIGIT;
}

/* Ideographs have no spaces between their words: take the longest that the dictionary has. */
static uint32_t ideographs_end(pron_pass *pass, const pron_char *first) {
    uint32_t end = first->end;
    pass->key.size = 0;
    for (pron_char c = *first; c.kind == PRON_CHAR_HANZI; c = pron_char_at(pass, c.end)) {
        pron_key_add(&pass->key, &c);
        pron_match match = pron_find(pass);
        if (match.found)
            end = c.end;
        else if (!match.continues)
            break;
    }
    return end;
}

/* Where a word goes on if `c` breaks it over a line's end, as a hyphen or after a soft one. */
static uint32_t next_line(const pron_pass *pass, pron_char c) {
    bool follows_soft_hyphen =
        c.start > 1 && pass->text[c.start - 2] == 0xC2 && pass->text[c.start - 1] == 0xAD;
    uint32_t lines = 0;
    if (c.ascii == '-')
        c = pron_char_at(pass, c.end);
    else if (!follows_soft_hyphen)
        return 0;
    for (; c.ascii == ' ' || c.code == '\r' || c.code == '\n'; c = pron_char_at(pass, c.end))
        lines += c.code == '\n';
    bool is_small = c.kind == PRON_CHAR_LETTER && (c.code >= 'a' || !pass->has_lower_case);
    return lines == 1 && is_small && pron_joins_parts(pass) ? c.start : 0;
}

/* Apostrophes and hyphens join, and so do the dots of U.S.A. */
static uint32_t word_end(pron_pass *pass, const pron_char *first, bool *has_dots) {
    uint32_t end = first->end, letters = 0, resumed, ignored;
    pron_number number;
    for (pron_char c = *first;; c = pron_char_at(pass, end)) {
        bool may_be_number = c.start == first->start || c.kind == PRON_CHAR_DIGIT;
        if (may_be_number && pron_scan_number(pass, c.start, &number)) {
            uint32_t scale_end = pron_find_scale(pass, &number, &ignored);
            end = scale_end ? scale_end : number.end;
            letters = 0;
        } else if (c.kind == PRON_CHAR_LETTER) {
            end = c.end;
            letters++;
        } else if (letters && (resumed = next_line(pass, c))) {
            end = resumed;
        } else {
            pron_char next = pron_char_at(pass, c.end);
            bool is_dot = c.ascii == '.' && letters == 1 && next.kind == PRON_CHAR_LETTER &&
                          pron_char_at(pass, next.end).kind != PRON_CHAR_LETTER;
            bool joins = is_dot || c.ascii == '-' || c.ascii == '\'';
            if (c.start == first->start || !joins || !is_alphanumeric(&next))
                return end;
            *has_dots |= is_dot;
            end = c.end;
            letters = c.ascii == '\'' ? 2 : 0;
        }
    }
}

static uint32_t count_capitals(const pron_pass *pass, uint32_t start) {
    uint32_t count = 0;
    for (pron_char c = pron_char_at(pass, start); c.kind == PRON_CHAR_LETTER && c.fold_size;
         c = pron_char_at(pass, c.end))
        count++;
    return count;
}

static pron_match find_key(pron_pass *pass, uint32_t prefix, uint32_t start, uint32_t end) {
    pass->key.size = 0;
    if (prefix)
        pron_key_add_byte(&pass->key, prefix);
    for (pron_char c = pron_char_at(pass, start); c.start < end;) {
        uint32_t resumed = c.kind == PRON_CHAR_LETTER ? 0 : next_line(pass, c);
        if (!resumed)
            pron_key_add(&pass->key, &c);
        c = pron_char_at(pass, resumed ? resumed : c.end);
    }
    return pron_find(pass);
}

/* Among small letters, a word in capitals may be stressed (STOP) or spelled out (SAT). */
static bool say_key(pron_pass *pass, uint32_t prefix, uint32_t start, uint32_t end) {
    pron_match match = find_key(pass, prefix, start, end);
    if (!match.found)
        return false;
    bool was_guessed = !pass->value[0];
    pron_say_value(pass, match.size);
    if (pass->has_lower_case && !was_guessed && pass->key.size > 1 &&
        pass->key.size <= PRON_MAX_INITIALISM && count_capitals(pass, start) == pass->key.size)
        pron_say_spelled(pass);
    return true;
}

/* The sound of 's, 'll and the like depends on the phone before it. */
bool pron_append_clitic(pron_pass *pass, pron_phones *reading, uint32_t stem) {
    uint8_t key[2 + PRON_MAX_CLITIC] = {PRON_KEY_CLITIC}, codes[4];
    uint32_t size = 2;
    if (!reading->count || reading->count > PRON_MAX_READING_PHONES)
        return false;
    key[1] = reading->phones[reading->count - 1];
    while (stem < pass->key.size)
        key[size++] = pass->key.bytes[stem++];
    pron_match match = pron_lexicon_find(pass->lexicon, key, size, codes, sizeof codes);
    pron_phones_decode(pass, reading, codes, match.size);
    return match.found;
}

/* Adds to the last slot the readings of pass->key as a known word with a clitic. */
static bool say_with_clitic(pron_pass *pass) {
    uint32_t stem = pass->key.size;
    bool said = false;
    while (stem > 0 && pass->key.size - stem < PRON_MAX_CLITIC && pass->key.bytes[--stem] != '\'')
        continue;
    pron_match match =
        pron_lexicon_find(pass->lexicon, pass->key.bytes, stem, pass->value, sizeof pass->value);
    for (uint32_t at = 0; at < match.size;) {
        pron_phones reading;
        reading.count = 0;
        at += pron_phones_decode(pass, &reading, pass->value + at, match.size - at);
        if (pron_append_clitic(pass, &reading, stem)) {
            pron_say_phones(pass, &reading);
            said = true;
        }
    }
    return said;
}

/* Says the letters from `start` to the next hyphen, dot or digit, and returns where they end. */
static uint32_t say_part(pron_pass *pass, uint32_t start) {
    uint32_t end = start;
    for (pron_char c = pron_char_at(pass, start);
         c.start < pass->word_end && (c.kind == PRON_CHAR_LETTER || c.ascii == '\'');
         c = pron_char_at(pass, c.end))
        end = c.end;
    if (!say_key(pass, 0, start, end)) {
        pron_add_slot(pass);
        if (pass->key.size > PRON_MAX_KEY ||
            !(say_with_clitic(pass) || pron_say_unknown(pass, count_capitals(pass, start))))
            pron_fail_word(pass, PRON_ERROR_UNKNOWN_WORD);
    }
    return end;
}

static void say_parts(pron_pass *pass) {
    uint32_t slots_before = pass->script->slot_count;
    for (uint32_t at = pass->word_start; at < pass->word_end && !pass->error;) {
        pron_char c = pron_char_at(pass, at);
        pron_number number;
        uint32_t end = c.end;
        if ((at == pass->word_start || c.kind == PRON_CHAR_DIGIT) &&
            pron_scan_number(pass, at, &number))
            end = pron_say_english_number(pass, &number, PRON_STYLE_USUAL);
        else if (c.kind == PRON_CHAR_LETTER)
            end = say_part(pass, at);
        else if (c.kind == PRON_CHAR_SYMBOL || c.kind == PRON_CHAR_CURRENCY)
            pron_say_value(pass, pron_find_term(pass, PRON_KEY_SYMBOL, c.ascii, 0).size);
        at = end > c.end ? end : c.end;
    }
    if (pass->script->slot_count == slots_before)
        pron_fail_word(pass, PRON_ERROR_UNKNOWN_WORD);
}

uint32_t pron_read_ipa(pron_pass *pass, const pron_char *first) {
    bool follows_word = pass->script->word_count && pass->word_end == first->start;
    uint32_t end = follows_word ? 0 : pron_scan_ipa(pass, first->start, NULL, false).end;
    if (end) {
        pron_add_word(pass, first->start, end);
        pron_scan_ipa(pass, first->start, NULL, true);
    }
    return end;
}

/* The IPA after the word, if it is that word's, as in "read /red/": it is then said only once. */
static pron_ipa find_gloss(pron_pass *pass, uint32_t at) {
    pron_phones word;
    word.count = 0;
    pron_ipa ipa = pron_scan_ipa(pass, at, NULL, false);
    if (!ipa.end)
        return ipa;
    uint32_t size = find_key(pass, 0, pass->word_start, pass->word_end).size;
    pron_phones_decode(pass, &word, pass->value, size);
    return word.count > PRON_MAX_READING_PHONES ? ipa : pron_scan_ipa(pass, at, &word, false);
}

uint32_t pron_read_alphabetic(pron_pass *pass, const pron_char *first) {
    bool has_dots = false;
    uint32_t start = first->start;
    uint32_t end = first->kind == PRON_CHAR_HANZI ? ideographs_end(pass, first)
                                                  : word_end(pass, first, &has_dots);
    pron_char after = pron_char_at(pass, end);
    if (has_dots && after.ascii == '.')
        end = after.end;
    pron_add_word(pass, start, end);

    pron_forced forced;
    bool has_mark = after.ascii == '.' || after.ascii == '\'';
    if (pron_find_forced(pass, end, &forced) ||
        (has_mark && pron_find_forced(pass, after.end, &forced))) {
        pron_say_forced_phones(pass, &forced);
        return forced.next;
    }
    uint32_t gloss_start = after.ascii == ' ' ? after.end : pass->size;
    pron_ipa gloss = find_gloss(pass, gloss_start);
    if (gloss.resembles && gloss.word_count == 1)
        return pron_scan_ipa(pass, gloss_start, NULL, true).end;
    if (has_mark && say_key(pass, 0, start, after.end)) /* Mr. and goin' */
        return after.end;
    if (!(pass->after_apostrophe && say_key(pass, '\'', start, end)) &&
        !say_key(pass, 0, start, end))
        say_parts(pass);
    return gloss.resembles ? gloss.end : end;
}
