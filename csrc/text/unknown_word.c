/* A word that the dictionary lacks: read as a compound, by rule, as pinyin, or a letter at a time.
 */
#include "text/alphabetic.h"

#include "base/memory.h"

#define MAX_SPELLED 8
#define SURELY_SPELLED 3 /* capitals, among small letters */
#define LONGEST_SYLLABLE 6
#define MAX_SYLLABLES 4
#define MAX_PINYIN_READINGS 4
#define SHORTEST_PART 3 /* letters of a word in a compound */
#define SURE_PART 4     /* shorter ones are often there by chance */

bool pron_say_spelled(pron_pass *pass) {
    pron_phones reading;
    reading.count = 0;
    for (uint32_t i = 0; i < pass->key.size; i++) {
        const uint8_t key[] = {PRON_KEY_SYMBOL, pass->key.bytes[i], 0};
        if (key[1] == '\'') {
            if (pass->key.size - i > PRON_MAX_CLITIC || !pron_append_clitic(pass, &reading, i))
                return false;
            break;
        }
        pron_match name =
            pron_lexicon_find(pass->lexicon, key, sizeof key, pass->value, sizeof pass->value);
        if (!name.found)
            return false;
        pron_phones_decode(pass, &reading, pass->value, name.size);
    }
    pron_say_phones(pass, &reading);
    return true;
}

/* The size of the syllable at `at` in pass->key, whose readings go into pass->value. Pinyin marks
 * a syllable that starts with a vowel, so the longest that no vowel follows is the one. */
static uint32_t find_syllable(pron_pass *pass, uint32_t at, uint32_t *value_size) {
    uint8_t key[1 + LONGEST_SYLLABLE] = {PRON_KEY_PINYIN};
    uint32_t left = pass->key.size - at, size = left < LONGEST_SYLLABLE ? left : LONGEST_SYLLABLE;
    memcpy(key + 1, pass->key.bytes + at, size);
    for (; size; size--) {
        uint32_t next = size < left ? pass->key.bytes[at + size] : 0;
        *value_size =
            pron_lexicon_find(pass->lexicon, key, size + 1, pass->value, sizeof pass->value).size;
        if (*value_size && next != 'a' && next != 'e' && next != 'i' && next != 'o' && next != 'u')
            break;
    }
    return size;
}

static bool say_as_pinyin(pron_pass *pass) {
    for (uint32_t choice = 0, total = 1; choice < total && choice < MAX_PINYIN_READINGS; choice++) {
        pron_phones reading;
        reading.count = 0;
        total = 1;
        for (uint32_t at = 0, count = 0, size, value_size; at < pass->key.size; at += size) {
            bool is_marked = pass->key.bytes[at] == '\'';
            size = find_syllable(pass, at + is_marked, &value_size);
            if (!size && is_marked && pass->key.size - at <= PRON_MAX_CLITIC &&
                pron_append_clitic(pass, &reading, at))
                break;
            if (!size || ++count > MAX_SYLLABLES)
                return choice > 0;
            total *= pron_append_choice(pass, &reading, value_size, choice / total, 2);
            size += is_marked;
        }
        pron_say_phones(pass, &reading);
    }
    return true;
}

bool pron_joins_parts(const pron_pass *pass) {
    const uint8_t key[] = {PRON_KEY_SYMBOL, '-', 0};
    return pron_lexicon_find(pass->lexicon, key, sizeof key, NULL, 0).found;
}

/* Appends the usual reading of the word that is [start, end) of pass->key. */
static bool append_part(pron_pass *pass, pron_phones *reading, uint32_t start, uint32_t end) {
    pron_match match = pron_lexicon_find(pass->lexicon, pass->key.bytes + start, end - start,
                                         pass->value, sizeof pass->value);
    return pron_phones_decode(pass, reading, pass->value, match.size) > 1;
}

/* As two words of the dictionary, as even in length as can be. Returns the shorter one's. */
static uint32_t find_compound(pron_pass *pass, pron_phones *reading) {
    uint32_t size = pron_joins_parts(pass) ? pass->key.size : 0;
    for (uint32_t shorter = size / 2; shorter >= SHORTEST_PART; shorter--) {
        for (uint32_t way = 0; way < 2; way++) {
            uint32_t cut = way ? shorter : size - shorter;
            reading->count = 0;
            if (!append_part(pass, reading, 0, cut))
                continue;
            uint32_t second = reading->count;
            if (!append_part(pass, reading, cut, size) || reading->count > PRON_MAX_READING_PHONES)
                continue;
            for (; second < reading->count; second++)
                reading->stresses[second] += reading->stresses[second] == 1;
            return shorter;
        }
    }
    return 0;
}

/* As a word of the dictionary with an ending. Returns the size of a part that is as sure. */
static uint32_t find_derived(pron_pass *pass, pron_phones *reading) {
    uint32_t size = pass->key.size;
    for (uint32_t ending = 1; ending < PRON_MAX_CLITIC && ending + SURE_PART <= size; ending++) {
        reading->count = 0;
        if (pass->key.bytes[size - ending] != '\'' &&
            append_part(pass, reading, 0, size - ending) &&
            pron_append_clitic(pass, reading, size - ending))
            return pass->key.bytes[size - ending] == 's' ? SURE_PART : SHORTEST_PART;
    }
    return 0;
}

/* By rule and from its parts, the likelier first. */
static bool say_guesses(pron_pass *pass) {
    pron_phones guess, compound;
    uint32_t part = find_derived(pass, &compound);
    if (!part)
        part = find_compound(pass, &compound);
    bool has_guess = pron_guess(pass, pass->key.bytes, pass->key.size, &guess);
    bool differs = !part || !has_guess || guess.count != compound.count;
    for (uint32_t i = 0; !differs && i < guess.count && i < PRON_MAX_READING_PHONES; i++)
        differs = guess.phones[i] != compound.phones[i];
    if (part >= SURE_PART && differs)
        pron_say_phones(pass, &compound);
    if (has_guess)
        pron_say_phones(pass, &guess);
    if (part && part < SURE_PART && differs)
        pron_say_phones(pass, &compound);
    return has_guess || part;
}

bool pron_say_unknown(pron_pass *pass, uint32_t capitals) {
    uint32_t size = pass->key.size;
    if (!pass->lexicon->rules)
        return false;
    bool in_capitals = capitals > 1 && (capitals >= size || pass->key.bytes[capitals] == '\'');
    bool spells_first = in_capitals && pass->has_lower_case && capitals <= SURELY_SPELLED;
    bool said = spells_first ? pron_say_spelled(pass) : capitals == 1 && say_as_pinyin(pass);
    bool has_guess = say_guesses(pass);
    if (!capitals)
        said = say_as_pinyin(pass);
    if (!spells_first &&
        (has_guess ? in_capitals && capitals <= PRON_MAX_INITIALISM : size <= MAX_SPELLED))
        said |= pron_say_spelled(pass);
    pron_mark_guessed(pass);
    return said || has_guess;
}
