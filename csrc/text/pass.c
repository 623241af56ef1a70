#include "text/pass.h"

#include "base/memory.h"

uint32_t pron_decode(const pron_pass *pass, uint32_t at, uint32_t *code) {
    static const uint32_t smallest[] = {0x80, 0x800, 0x10000};
    uint32_t first = *code = pass->text[at];
    if (first < 0x80)
        return 1;
    uint32_t size = first >= 0xF0 ? 4 : first >= 0xE0 ? 3 : 2;
    if (first < 0xC0 || first > 0xF4 || size > pass->size - at)
        return 0;
    *code &= 0x7Fu >> size;
    for (uint32_t i = 1; i < size; i++) {
        if ((pass->text[at + i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (pass->text[at + i] & 0x3F);
    }
    bool is_surrogate = *code >= 0xD800 && *code < 0xE000;
    return *code < smallest[size - 2] || *code > 0x10FFFF || is_surrogate ? 0 : size;
}

uint32_t pron_arrow_of(uint32_t code) {
    if (code == 0x2197 || code == 0x279A || code == 0x2934 || code == 0x2B08) /* ↗➚⤴⬈ */
        return PRON_ARROW_RISE;
    if (code == 0x2198 || code == 0x2798 || code == 0x2935 || code == 0x2B0A) /* ↘➘⤵⬊ */
        return PRON_ARROW_FALL;
    return 0;
}

pron_char pron_char_at(const pron_pass *pass, uint32_t at) {
    pron_char character;
    while (at < pass->size) {
        uint32_t size = pron_decode(pass, at, &character.code);
        character.start = (uint16_t)at;
        at += size ? size : 1;
        character.end = (uint16_t)at;
        pron_classify(pass->lexicon, &character);
        if (character.kind != PRON_CHAR_IGNORED &&
            (character.kind != PRON_CHAR_BREAK || !pron_arrow_of(character.code)))
            return character;
    }
    memset(&character, 0, sizeof character);
    character.kind = PRON_CHAR_END;
    character.start = character.end = (uint16_t)pass->size;
    return character;
}

pron_match pron_find(pron_pass *pass) {
    return pron_lexicon_find(pass->lexicon, pass->key.bytes, pass->key.size, pass->value,
                             sizeof pass->value);
}

pron_match pron_find_term(pron_pass *pass, uint32_t kind, uint32_t term, uint32_t form) {
    const uint8_t key[] = {(uint8_t)kind, (uint8_t)term, (uint8_t)form};
    pron_match match =
        pron_lexicon_find(pass->lexicon, key, sizeof key, pass->value, sizeof pass->value);
    if (!match.found)
        pron_fail_word(pass, PRON_ERROR_UNKNOWN_WORD);
    return match;
}

bool pron_find_forced(pron_pass *pass, uint32_t at, pron_forced *forced) {
    pron_char open = pron_char_at(pass, at);
    forced->next = at;
    if (open.ascii == ' ')
        open = pron_char_at(pass, open.end);
    if (open.ascii != '{')
        return false;
    pron_char close = open;
    while (close.kind != PRON_CHAR_END && close.ascii != '}')
        close = pron_char_at(pass, close.end);
    if (close.kind == PRON_CHAR_END)
        pron_fail(pass, PRON_ERROR_BAD_READING, open.start, close.end);
    forced->start = open.end;
    forced->end = close.start;
    forced->next = close.end;
    return true;
}

void pron_fail(pron_pass *pass, pron_error error, uint32_t start, uint32_t end) {
    if (pass->error)
        return;
    pass->error = error;
    pass->fault_start = start;
    pass->fault_end = end;
}

void pron_fail_word(pron_pass *pass, pron_error error) {
    pron_fail(pass, error, pass->word_start, pass->word_end);
}

void pron_mark_guessed(pron_pass *pass) {
    if (pass->script->words)
        pass->script->words[pass->script->word_count - 1].guessed = 1;
}

void pron_add_word(pron_pass *pass, uint32_t start, uint32_t end) {
    pron_script *script = pass->script;
    pass->word_start = start;
    pass->word_end = end;
    if (script->words)
        script->words[script->word_count] =
            (pron_script_word){.text_start = (uint16_t)start,
                               .text_size = (uint16_t)(end - start),
                               .first_slot = (uint16_t)script->slot_count};
    script->word_count++;
}

void pron_add_slot(pron_pass *pass) {
    pron_script *script = pass->script;
    if (script->words) {
        script->slots[script->slot_count] =
            (pron_script_slot){.first_reading = (uint16_t)script->reading_count,
                               .word = (uint16_t)(script->word_count - 1)};
        script->words[script->word_count - 1].slot_count++;
    }
    script->slot_count++;
    pass->slot_syllables = pass->slot_phones = 0;
}

void pron_add_reading(pron_pass *pass) {
    pron_script *script = pass->script;
    if (script->words) {
        script->readings[script->reading_count] =
            (pron_script_reading){.first_syllable = (uint16_t)script->syllable_count};
        script->slots[script->slot_count - 1].reading_count++;
    }
    script->reading_count++;
    pass->reading_syllables = pass->reading_phones = 0;
}

static void lengthen(uint32_t *total, uint32_t *slots_share, uint32_t count) {
    if (count > *slots_share) {
        *total += count - *slots_share;
        *slots_share = count;
    }
}

void pron_add_syllable(pron_pass *pass, pron_script_syllable syllable, const uint8_t *phones) {
    pron_script *script = pass->script;
    if (script->words) {
        syllable.first_phone = (uint16_t)script->phone_count;
        script->syllables[script->syllable_count] = syllable;
        memcpy(script->phones + script->phone_count, phones, syllable.phone_count);
        script->readings[script->reading_count - 1].syllable_count++;
    }
    script->syllable_count++;
    script->phone_count += syllable.phone_count;
    pass->reading_phones += syllable.phone_count;
    if (pass->reading_phones > script->longest_reading)
        script->longest_reading = pass->reading_phones;
    lengthen(&script->most_spoken_syllables, &pass->slot_syllables, ++pass->reading_syllables);
    lengthen(&script->most_spoken_phones, &pass->slot_phones, pass->reading_phones);
}
