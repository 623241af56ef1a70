/* Saying what a saying's action lists: phrases, and pieces of the text in some style. */
#include "text/alphabetic.h"
#include "text/mandarin.h"
#include "text/sayings.h"

/* An item is `operation << 12 | argument`. An action is groups of ways, and a way is items. */
enum { STOP, NEXT_GROUP, NEXT_WAY, PHRASE, PICKED, STYLED /* plus a pron_number_style */ };

static void say_piece(pron_pass *pass, uint32_t start, uint32_t end, pron_number_style style) {
    bool is_mandarin = pron_reads_mandarin(pass->lexicon);
    if (style == PRON_STYLE_SPELLED || style == PRON_STYLE_CODE) {
        for (pron_char c = pron_char_at(pass, start); c.start < end && c.kind != PRON_CHAR_END;
             c = pron_char_at(pass, c.end)) {
            uint8_t digit = c.ascii % 16 % 10;
            if (c.kind == PRON_CHAR_LETTER)
                pron_say_term(pass, PRON_TERM(PRON_KEY_SYMBOL, (uint32_t)c.ascii, 0u));
            else if (c.kind == PRON_CHAR_DIGIT && is_mandarin)
                pron_say_mandarin_digits(pass, &digit, 1, style == PRON_STYLE_CODE);
            else if (c.kind == PRON_CHAR_DIGIT)
                pron_say_term(pass, pron_english_digit(digit));
        }
        return;
    }
    pron_number number;
    uint32_t size = pass->size;
    pass->size = end < size ? end : size;
    bool is_number = pron_scan_number(pass, start, &number);
    pass->size = size;
    if (!is_number)
        pron_fail_word(pass, PRON_ERROR_UNKNOWN_WORD);
    else if (is_mandarin)
        pron_say_mandarin_number(pass, &number, style);
    else
        pron_say_english_number(pass, &number, style);
}

static void say_action(pron_pass *pass, const pron_saying *saying) {
    pron_way ways[PRON_MAX_WAYS];
    uint32_t way_count = 0;
    for (uint32_t at = saying->action; !pass->error; at++) {
        uint32_t item = pron_saying_value(pass, at), operation = item >> 12;
        const uint16_t *marks = saying->marks + item % (PRON_MAX_MARKS / 2) * 2;
        if (operation <= NEXT_GROUP) {
            pass->way = NULL;
            if (way_count)
                pron_say_ways(pass, ways, way_count);
            way_count = 0;
            if (operation == STOP)
                break;
        } else if (operation == NEXT_WAY) { /* a group of one way has none */
            if (way_count < PRON_MAX_WAYS)
                pass->way = &ways[way_count++];
            pass->way->count = 0;
        } else if (operation < STYLED) {
            pron_say_term(pass, PRON_PHRASE_TERM(operation == PHRASE ? at + item % 4096 : *marks));
        } else {
            say_piece(pass, marks[0], marks[1], (pron_number_style)(operation - STYLED));
        }
    }
    pass->way = NULL;
}

/* A run such as 1-2-3 holds many sayings, so its end is kept and not sought again for each. */
static pron_char after_run(pron_pass *pass, uint32_t at) {
    bool is_known = at >= pass->run_start && at < pass->run_end;
    pron_char c = pron_char_at(pass, is_known ? pass->run_end : at);
    while (c.kind == PRON_CHAR_LETTER || c.kind == PRON_CHAR_DIGIT || c.ascii == '.' ||
           c.ascii == '-' || c.ascii == '\'')
        c = pron_char_at(pass, c.end);
    pass->run_start = at;
    pass->run_end = c.start;
    return c;
}

/* A forced reading stands for the whole of the word before it. */
static bool is_forced(pron_pass *pass, uint32_t at) {
    pron_char c = after_run(pass, at);
    return (c.ascii == ' ' ? pron_char_at(pass, c.end) : c).ascii == '{';
}

uint32_t pron_read_by_saying(pron_pass *pass, const pron_char *first) {
    pron_saying saying;
    uint32_t trigger = first->kind == PRON_CHAR_DIGIT ? '0' : pron_folded(first);
    uint32_t slots_before = pass->script->slot_count;
    pron_sayings_begin(pass, &saying, trigger, first->start, 0);
    /* One with no action keeps those after it from being tried. */
    if (!pron_sayings_next(pass, &saying) || !pron_saying_value(pass, saying.action) ||
        is_forced(pass, saying.end))
        return 0;
    pron_add_word(pass, first->start, saying.end);
    say_action(pass, &saying);
    if (pass->script->slot_count == slots_before)
        pron_fail_word(pass, PRON_ERROR_PACK_INVALID);
    pass->previous_hanzi = 0;
    return saying.end;
}
