#include "text/alphabetic.h"
#include "text/mandarin.h"

static void check_encoding(pron_pass *pass) {
    for (uint32_t at = 0, code, size; at < pass->size; at += size) {
        size = pron_decode(pass, at, &code);
        if (!size) {
            pron_fail(pass, PRON_ERROR_TEXT_ENCODING, at, at + 1);
            return;
        }
    }
}

static void end_phrase(pron_pass *pass) {
    pron_script *script = pass->script;
    if (script->words && script->word_count)
        script->words[script->word_count - 1].ends_phrase = 1;
    pass->previous_hanzi = 0;
}

static bool starts_word(const pron_pass *pass, const pron_char *c) {
    if (c->kind >= PRON_CHAR_LETTER && c->kind <= PRON_CHAR_CURRENCY)
        return true;
    /* -5 and .5, but not 3-5 or "wait...5". */
    bool follows_word = pass->script->word_count && pass->word_end == c->start;
    bool follows_space = c->start == 0 || pass->text[c->start - 1] <= ' ';
    bool is_minus = c->ascii == '-' && (!follows_word || pass->previous_hanzi);
    return (is_minus || (c->ascii == '.' && follows_space)) &&
           pron_char_at(pass, c->end).kind == PRON_CHAR_DIGIT;
}

static void read_words(pron_pass *pass) {
    bool after_apostrophe = false;
    for (uint32_t at = 0; at < pass->size && !pass->error;) {
        pron_char c = pron_char_at(pass, at);
        at = c.end;
        if (starts_word(pass, &c)) {
            uint32_t next = pass->lexicon->hanzi ? pron_read_mandarin(pass, &c)
                                                 : pron_read_alphabetic(pass, &c, after_apostrophe);
            at = next > at ? next : at;
        } else if (c.ascii == '{' || c.ascii == '}') {
            pron_fail(pass, PRON_ERROR_BAD_READING, c.start, c.end);
        } else if (c.kind == PRON_CHAR_BREAK || c.kind == PRON_CHAR_END) {
            end_phrase(pass);
        } else if (c.kind != PRON_CHAR_SPACE) {
            pron_fail(pass, PRON_ERROR_UNKNOWN_CHARACTER, c.start, c.end);
        }
        after_apostrophe = c.ascii == '\'';
    }
    end_phrase(pass);
}

pron_error pron_text_read(const pron_lexicon *lexicon, const pron_inventory *inventory,
                          const char *text, uint32_t size, pron_script *script,
                          pron_text_span *fault) {
    pron_pass pass = {.lexicon = lexicon,
                      .inventory = inventory,
                      .text = (const uint8_t *)text,
                      .size = size,
                      .script = script};
    script->word_count = script->slot_count = script->reading_count = 0;
    script->syllable_count = script->phone_count = script->longest_reading = 0;
    if (size > PRON_MAX_TEXT_BYTES)
        pass.error = PRON_ERROR_TEXT_TOO_LONG;
    else
        check_encoding(&pass);
    read_words(&pass);
    if (!script->word_count)
        pron_fail(&pass, PRON_ERROR_TEXT_EMPTY, 0, 0);
    if (script->phone_count >= UINT16_MAX) /* the largest of the counts */
        pron_fail(&pass, PRON_ERROR_TEXT_TOO_LONG, 0, 0);
    if (!pass.error && lexicon->hanzi && script->words)
        pron_apply_sandhi(script, pass.has_toned_pinyin);
    if (pass.error && fault) {
        fault->start = pass.fault_start;
        fault->size = pass.fault_end - pass.fault_start;
    }
    return pass.error;
}
