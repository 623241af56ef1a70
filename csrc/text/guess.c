/* Letter-to-sound rules: a decision tree for each letter, run from the end of the word, where the
 * suffix that decides the stress is. */
#include "text/alphabetic.h"

#include "base/fixed.h"

#define REACH 4 /* letters seen on each side */
#define LEAF 0x8000
#define MAX_DEPTH 255

/* What a question can ask about. Letters come first, from REACH before to REACH after. */
enum {
    IS_VOWEL = 2 * REACH + 1, /* the same letters again */
    NEXT_PHONE = 2 * IS_VOWEL,
    SECOND_PHONE,
    VOWELS_AFTER,
    PRIMARY_DISTANCE, /* in vowels; 0 while there is no primary stress */
    VOWEL_GROUPS_BEFORE,
    FACT_COUNT
};

static bool is_vowel_letter(uint32_t c) {
    return c == 'a' || c == 'e' || c == 'i' || c == 'o' || c == 'u' || c == 'y';
}

static void describe_letters(const uint8_t *letters, uint32_t count, uint32_t at, uint8_t *facts) {
    int32_t groups = 0;
    for (uint32_t i = 0; i < IS_VOWEL; i++) {
        facts[i] = at + i - REACH < count ? letters[at + i - REACH] : 0;
        facts[IS_VOWEL + i] = is_vowel_letter(facts[i]);
    }
    for (uint32_t i = 0; i < at; i++)
        groups += is_vowel_letter(letters[i]) && !is_vowel_letter(letters[i + 1]);
    facts[VOWEL_GROUPS_BEFORE] = (uint8_t)pron_min(groups, REACH);
}

static uint32_t rule_at(const pron_lexicon *lexicon, uint32_t index) {
    return index < lexicon->rule_count ? lexicon->rules[index] : 0;
}

/* Up to two stored phones, the later one in the low byte. */
static uint32_t decide(const pron_lexicon *lexicon, const uint8_t *facts) {
    uint32_t root = 2u * (facts[REACH] == '\'' ? 26u : facts[REACH] - (uint32_t)'a');
    uint32_t at = rule_at(lexicon, root) | rule_at(lexicon, root + 1) << 16;
    for (uint32_t depth = 0; depth < MAX_DEPTH; depth++) {
        uint32_t node = rule_at(lexicon, at);
        if (node & LEAF)
            return rule_at(lexicon, node - LEAF);
        bool yes = node >> 8 < FACT_COUNT && facts[node >> 8] == (node & 255);
        at += yes ? 2 : rule_at(lexicon, at + 1);
    }
    return 0;
}

static void describe_phone(uint8_t code, uint8_t *facts) {
    facts[SECOND_PHONE] = facts[NEXT_PHONE];
    facts[NEXT_PHONE] = code;
    if (code < PRON_STRESSED_CODE)
        return;
    facts[VOWELS_AFTER] = (uint8_t)pron_min(facts[VOWELS_AFTER] + 1, REACH);
    if (facts[PRIMARY_DISTANCE] || (code - PRON_STRESSED_CODE) % 3 == 1)
        facts[PRIMARY_DISTANCE] = (uint8_t)pron_min(facts[PRIMARY_DISTANCE] + 1, REACH);
}

/* Keeps the first primary stress; without one, promotes a secondary or else the first vowel. */
static bool settle_stress(pron_phones *reading) {
    static const uint8_t claim[] = {1, 3, 2};
    uint32_t chosen = 0, best = 0;
    for (uint32_t i = 0; i < reading->count; i++) {
        uint32_t stress = reading->stresses[i];
        if (stress != PRON_NO_STRESS && claim[stress] > best) {
            best = claim[stress];
            chosen = i;
        }
        if (stress == 1)
            reading->stresses[i] = 2;
    }
    reading->stresses[chosen] = 1;
    return best > 0;
}

bool pron_guess(pron_pass *pass, const uint8_t *letters, uint32_t count, pron_phones *reading) {
    uint8_t codes[PRON_MAX_READING_PHONES], facts[FACT_COUNT] = {0};
    uint32_t first = sizeof codes;
    for (uint32_t at = count; at-- > 0;) {
        if ((letters[at] < 'a' || letters[at] > 'z') && letters[at] != '\'')
            return false;
        describe_letters(letters, count, at, facts);
        for (uint32_t pair = decide(pass->lexicon, facts); pair & 255; pair >>= 8) {
            if (!first)
                return false;
            codes[--first] = (uint8_t)pair;
            describe_phone((uint8_t)pair, facts);
        }
    }
    reading->count = 0;
    pron_phones_decode(pass, reading, codes + first, (uint32_t)sizeof codes - first);
    return settle_stress(reading);
}
