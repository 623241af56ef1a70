/* Finding the sayings that fit: a pattern is a program for a small backtracking matcher. */
#include "text/sayings.h"

#include "base/memory.h"

#define MAX_BRANCHES 48
#define MAX_STEPS 4000 /* so that a damaged pack cannot loop */
#define SET_NEGATED 0x8000u
#define SET_END 0x4000u

/* Surrogates are never characters, so they serve as operations. Up to PICK, a distance follows. */
enum { SET = 0xD800, BRANCH, JUMP, PICK = 0xD810, MARK = 0xD820, END = 0xD830, TURN, FAIL, FIT };

uint32_t pron_saying_value(const pron_pass *pass, uint32_t index) {
    return index < pass->lexicon->saying_count ? pass->lexicon->sayings[index] : 0;
}

static pron_char char_before(const pron_pass *pass, uint32_t at) {
    for (uint32_t start = at; start-- > 0;) {
        if ((pass->text[start] & 0xC0) != 0x80) {
            pron_char c = pron_char_at(pass, start);
            if (c.start < at)
                return c;
        }
    }
    return (pron_char){.kind = PRON_CHAR_END};
}

static const pron_seen_char *look(const pron_pass *pass, pron_saying *saying, uint32_t at,
                                  bool is_backwards) {
    pron_seen_char *seen = &saying->seen[at % PRON_SEEN_CHARS];
    uint32_t place = 2 * at + 1 + is_backwards;
    if (seen->place != place) {
        pron_char c = is_backwards ? char_before(pass, at) : pron_char_at(pass, at);
        *seen = (pron_seen_char){c.code, pron_folded(&c), place, is_backwards ? c.start : c.end,
                                 (uint16_t)(c.kind == PRON_CHAR_END ? SET_END : 1u << c.kind)};
    }
    return seen;
}

static bool is_char(const pron_seen_char *c, uint32_t code) {
    return code == c->code || code == c->folded;
}

static bool is_in_set(const pron_pass *pass, uint32_t set, const pron_seen_char *c) {
    uint32_t kinds = pron_saying_value(pass, set);
    bool found = kinds & c->kind;
    for (uint32_t code; !found && (code = pron_saying_value(pass, ++set));)
        found = is_char(c, code);
    return found != ((kinds & SET_NEGATED) != 0);
}

/* Most choices start with a wrong letter. Returns the first from `next` on that may not. */
static uint32_t past_wrong_choices(const pron_lexicon *lexicon, uint32_t next,
                                   const pron_seen_char *c) {
    const uint16_t *values = lexicon->sayings;
    while (next + 2 < lexicon->saying_count && values[next] == BRANCH && values[next + 2] < SET &&
           !is_char(c, values[next + 2]))
        next += 1u + values[next + 1];
    return next;
}

/* The pattern runs forwards, then turns to what lies before the start. */
static bool fits(const pron_pass *pass, pron_saying *saying, uint32_t next) {
    uint16_t branches[MAX_BRANCHES][2];
    uint32_t depth = 0, at = saying->start;
    bool is_backwards = false;
    saying->end = 0;
    for (uint32_t step = 0; step < MAX_STEPS; step++) {
        const pron_seen_char *c = look(pass, saying, at, is_backwards);
        next = past_wrong_choices(pass->lexicon, next, c);
        uint32_t operation = pron_saying_value(pass, next++);
        uint16_t target = (uint16_t)(next + pron_saying_value(pass, next));
        bool holds = true;
        next += operation >= SET && operation < MARK;
        if (operation <= SET || operation > FIT) {
            holds = operation == SET ? is_in_set(pass, target, c) : is_char(c, operation);
            at = c->next;
        } else if (operation == FAIL) { /* what must not follow did: its own branch is no way out */
            while (depth && branches[--depth][0] != next)
                continue;
            holds = false;
        } else if (operation == BRANCH && depth < MAX_BRANCHES) {
            branches[depth][0] = target;
            branches[depth++][1] = (uint16_t)at;
        } else if (operation == JUMP) {
            next = target;
        } else if (operation >= PICK && operation < END) {
            saying->marks[operation % PRON_MAX_MARKS] = operation < MARK ? target : (uint16_t)at;
        } else if (operation == END) {
            saying->end = at;
        } else if (operation == TURN) {
            is_backwards = true;
            at = saying->start;
            depth = 0;
        } else {
            return operation == FIT && saying->end > saying->start;
        }
        if (!holds) {
            if (!depth)
                break;
            next = branches[--depth][0];
            at = branches[depth][1];
        }
    }
    return false;
}

/* The index is a count, then pairs of a first character and a saying's place, in order. */
void pron_sayings_begin(const pron_pass *pass, pron_saying *saying, uint32_t trigger,
                        uint32_t start, uint32_t facts) {
    uint32_t low = 0, high = pron_saying_value(pass, 0);
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (pron_saying_value(pass, 1 + 2 * middle) < trigger)
            low = middle + 1;
        else
            high = middle;
    }
    memset(saying, 0, sizeof *saying);
    saying->trigger = trigger;
    saying->start = start;
    saying->entry = low;
    saying->facts = facts | (pass->lexicon->taiwan ? PRON_IF_TAIWAN : 0) |
                    (pass->has_lower_case ? PRON_IF_MIXED_CASE : 0) |
                    (pass->has_hanzi ? 0 : PRON_IF_NO_HANZI);
}

bool pron_sayings_next(const pron_pass *pass, pron_saying *saying) {
    while (saying->entry < pron_saying_value(pass, 0) &&
           pron_saying_value(pass, 1 + 2 * saying->entry) == saying->trigger) {
        uint32_t place = pron_saying_value(pass, 2 + 2 * saying->entry++);
        saying->action = place + pron_saying_value(pass, place + 1);
        if (!(pron_saying_value(pass, place) & ~saying->facts) && fits(pass, saying, place + 2))
            return true;
    }
    return false;
}
