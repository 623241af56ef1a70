#include "text/sentences.h"

#include "base/utf8.h"
#include "text/pass.h"

#define OPENING_PHONES 26

/* What lies between two words. */
typedef struct gap {
    uint32_t next; /* where the marks that belong to the later word start, or 0 */
    bool has_space, ends_phrase;
} gap;

static void add_mark(gap *between, const pron_char *c) {
    /* Opening brackets and quotes, which Chinese sets with no space before them. */
    static const uint16_t OPENERS[] = {'(', '[', 0x2018, 0x201C, 0x300A, 0x300C, 0x300E, 0xFF08, 0};
    bool is_space = c->code <= ' ' || c->ascii == ' ';
    if (pron_is_stop(c->code)) {
        between->next = 0;
    } else if (!is_space && !between->next &&
               (between->has_space || pron_is_among(c->code, OPENERS))) {
        between->next = c->start;
    }
    between->has_space |= is_space;
    between->ends_phrase |= c->kind == PRON_CHAR_BREAK;
}

pron_sentence_ends pron_first_sentence(const pron_lexicon *lexicon, const pron_inventory *inventory,
                                       const char *text, uint32_t size, uint32_t most_phones) {
    pron_script script = {0};
    pron_pass pass = {.lexicon = lexicon,
                      .inventory = inventory,
                      .text = (const uint8_t *)text,
                      .size = size,
                      .script = &script};
    uint32_t opening = 0, last_phrase = 0, next = size;
    gap between = {0};
    pron_pass_begin(&pass);
    for (uint32_t at = 0; at < size && !pass.error;) {
        uint32_t words = script.word_count, phones = script.most_spoken_phones;
        pron_char c;
        at = pron_pass_step(&pass, at, &c);
        if (script.word_count == words) {
            add_mark(&between, &c);
            continue;
        }
        uint32_t start = between.next ? between.next : c.start;
        if (pass.starts_sentence) {
            next = start;
            break;
        }
        if (words) {
            opening = !opening && phones >= OPENING_PHONES ? start : opening;
            last_phrase = between.ends_phrase && phones * 4 >= most_phones ? start : last_phrase;
            if (script.most_spoken_phones > most_phones) {
                next = last_phrase ? last_phrase : start;
                break;
            }
        }
        between = (gap){0};
    }
    return (pron_sentence_ends){(uint16_t)(opening && opening < next ? opening : next),
                                (uint16_t)next};
}
