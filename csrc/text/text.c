#include "base/utf8.h"
#include "text/alphabetic.h"
#include "text/mandarin.h"
#include "text/sayings.h"

#define EMOJI_STYLE 0xFE0F

/* Checks the encoding, and notes what holds for the whole text. */
static void survey(pron_pass *pass) {
    for (uint32_t at = 0, code, size; at < pass->size; at += size) {
        size = pron_decode(pass, at, &code);
        if (!size) {
            pron_fail(pass, PRON_ERROR_TEXT_ENCODING, at, at + 1);
            return;
        }
        pass->has_lower_case |= code >= 'a' && code <= 'z';
        pass->has_hanzi |= code >= PRON_FIRST_HANZI && code < 0xA000;
    }
}

static void end_phrase(pron_pass *pass) {
    pron_script *script = pass->script;
    if (script->words && script->word_count)
        script->words[script->word_count - 1].ends_phrase = 1;
    script->phrase_count += pass->phrased_words < script->word_count;
    pass->phrased_words = script->word_count;
    pass->previous_hanzi = 0;
}

/* An arrow belongs to the word that it touches on its right, or else to the one before it. */
static void place_arrows(pron_pass *pass) {
    pron_script *script = pass->script;
    for (uint32_t at = 0, word = 0, code; at < pass->size;) {
        at += pron_decode(pass, at, &code);
        uint32_t arrow = pron_arrow_of(code);
        script->phrase_count += arrow != 0;
        if (!arrow || !script->words)
            continue;
        if (pass->size - at >= 3 && pron_decode(pass, at, &code) && code == EMOJI_STYLE)
            at += 3;
        while (word + 1 < script->word_count && script->words[word + 1].text_start <= at)
            word++;
        script->words[word].arrow = (uint8_t)arrow;
    }
}

static bool starts_word(const pron_pass *pass, const pron_char *c) {
    if (c->kind >= PRON_CHAR_LETTER && c->kind <= PRON_CHAR_ZHUYIN)
        return true;
    /* -5 and .5, but not 3-5 or "wait...5". */
    bool follows_word = pass->script->word_count && pass->word_end == c->start;
    bool follows_space = c->start == 0 || pass->text[c->start - 1] <= ' ';
    bool is_minus = c->ascii == '-' && (!follows_word || pass->previous_hanzi);
    return (is_minus || (c->ascii == '.' && follows_space)) &&
           pron_char_at(pass, c->end).kind == PRON_CHAR_DIGIT;
}

/* Returns where the text goes on after the word that starts with `c`, or 0 if none does. */
static uint32_t read_word(pron_pass *pass, const pron_char *c) {
    bool is_mandarin = pron_reads_mandarin(pass->lexicon);
    uint32_t next = c->kind == PRON_CHAR_HANZI ? 0 : pron_read_by_saying(pass, c);
    if (next)
        return next;
    if (!starts_word(pass, c))
        return is_mandarin ? 0 : pron_read_ipa(pass, c);
    next = is_mandarin ? pron_read_mandarin(pass, c) : pron_read_alphabetic(pass, c);
    return next > c->end ? next : c->end;
}

void pron_pass_begin(pron_pass *pass) {
    pron_script *script = pass->script;
    script->word_count = script->slot_count = script->reading_count = 0;
    script->syllable_count = script->phone_count = script->longest_reading = 0;
    script->most_spoken_syllables = script->most_spoken_phones = script->phrase_count = 0;
    if (pass->size > PRON_MAX_TEXT_BYTES)
        pass->error = PRON_ERROR_TEXT_TOO_LONG;
    else
        survey(pass);
}

bool pron_is_stop(uint32_t code) {
    static const uint16_t STOPS[] = {'.',    '!',    '?',    '\n',   0x3002,
                                     0xFF01, 0xFF0E, 0xFF1F, 0xFF61, 0};
    return pron_is_among(code, STOPS);
}

/* For the script's word `first`, which starts with `c`. */
static void follow_sentences(pron_pass *pass, uint32_t first, const pron_char *c, uint32_t next) {
    bool is_capital = c->code >= 'A' && c->code <= 'Z';
    /* As after "Stop!" in "Stop!" he said, or in a line that is only wrapped. */
    bool runs_on = pass->is_capitalised && c->code >= 'a' && c->code <= 'z';
    pass->starts_sentence = first && pass->after_stop && !runs_on;
    if (!first || pass->starts_sentence)
        pass->is_capitalised = is_capital;
    if (pass->script->words)
        pass->script->words[first].starts_sentence = pass->starts_sentence;
    pass->after_initial = is_capital && c->code != 'I' && next == c->end;
    pass->after_stop = false;
}

uint32_t pron_pass_step(pron_pass *pass, uint32_t at, pron_char *c) {
    *c = pron_char_at(pass, at);
    uint32_t words = pass->script->word_count, next = read_word(pass, c);
    pass->after_apostrophe = c->ascii == '\'';
    if (pass->script->word_count > words)
        follow_sentences(pass, words, c, next);
    if (next)
        return next;
    pass->after_stop |= pron_is_stop(c->code) && !(pass->after_initial && c->code == '.');
    pass->after_initial = false;
    if (c->ascii == '{' || c->ascii == '}')
        pron_fail(pass, PRON_ERROR_BAD_READING, c->start, c->end);
    else if (c->kind == PRON_CHAR_BREAK || c->kind == PRON_CHAR_END)
        end_phrase(pass);
    else if (c->kind != PRON_CHAR_SPACE)
        pron_fail(pass, PRON_ERROR_UNKNOWN_CHARACTER, c->start, c->end);
    return c->end;
}

pron_error pron_text_read(const pron_lexicon *lexicon, const pron_inventory *inventory,
                          const char *text, uint32_t size, pron_script *script,
                          pron_text_span *fault) {
    pron_pass pass = {.lexicon = lexicon,
                      .inventory = inventory,
                      .text = (const uint8_t *)text,
                      .size = size,
                      .script = script};
    pron_char c;
    pron_pass_begin(&pass);
    for (uint32_t at = 0; at < size && !pass.error;)
        at = pron_pass_step(&pass, at, &c);
    end_phrase(&pass);
    if (!script->word_count)
        pron_fail(&pass, PRON_ERROR_TEXT_EMPTY, 0, 0);
    if (script->phone_count >= UINT16_MAX) /* the largest of the counts */
        pron_fail(&pass, PRON_ERROR_TEXT_TOO_LONG, 0, 0);
    if (!pass.error && !pron_reads_mandarin(lexicon))
        place_arrows(&pass);
    if (!pass.error && pron_reads_mandarin(lexicon) && script->words)
        pron_apply_sandhi(script, pass.has_toned_pinyin);
    if (pass.error && fault) {
        fault->start = pass.fault_start;
        fault->size = pass.fault_end - pass.fault_start;
    }
    return pass.error;
}
