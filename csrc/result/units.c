#include "result/units.h"

#include "base/fixed.h"

#ifndef PRON_NO_ADVICE

pron_unit pron_units_of(const pron_result *result) {
    return (pron_unit){.word = result->words,
                       .words_end =
                           result->word_count ? result->words + result->word_count : result->words,
                       .index = -1,
                       .notation = pron_notation_of(result->language)};
}

bool pron_next_unit(pron_unit *unit) {
    if (unit->index++ >= 0) {
        const pron_word *word = unit->word;
        if (pron_is_syllable(unit) && ++unit->syllables < word->syllables + word->syllable_count)
            return true;
        unit->word++;
    }
    if (unit->word == unit->words_end)
        return false;
    unit->syllables = unit->word->syllables;
    unit->syllable_count = unit->word->syllable_count;
    if (pron_is_syllable(unit))
        unit->syllable_count = 1;
    return true;
}

int32_t pron_unit_score(const pron_unit *unit) {
    if (!pron_is_scored(unit))
        return PRON_NONE;
    if (!pron_is_syllable(unit))
        return pron_max(unit->word->score, 0);
    int32_t sound = unit->syllables->score, tone = unit->syllables->tone.score;
    return tone == PRON_NONE ? sound : pron_min(sound, tone);
}

int32_t pron_unit_start_ms(const pron_unit *unit) {
    return pron_is_syllable(unit) ? unit->syllables->start_ms : unit->word->start_ms;
}

int32_t pron_unit_end_ms(const pron_unit *unit) {
    return pron_is_syllable(unit) ? unit->syllables->end_ms : unit->word->end_ms;
}

const char *pron_unit_miscue(const pron_unit *unit) {
    if (unit->word->error == PRON_WORD_INSERTED)
        return unit->word->insertion ? pron_insertion_names[unit->word->insertion] : "inserted";
    return !unit->word->unscored && pron_unit_start_ms(unit) == PRON_NONE ? "omitted" : NULL;
}

static bool find_tone_fault(const pron_tone *tone, pron_fault *fault) {
    *fault = (pron_fault){.kind = PRON_FAULT_TONE,
                          .expected = pron_digit(tone->expected),
                          .heard = tone->heard == tone->expected ? NULL : pron_digit(tone->heard),
                          .is_sure = tone->verdict == PRON_VERDICT_WRONG};
    return fault->expected && pron_is_faulted(tone->verdict);
}

/* Whether the last of some phones can be an English word's -s or -ed. */
static bool is_ending(const char *phones) {
    const char *last = phones;
    for (; *phones; phones++)
        if (*phones == ' ')
            last = phones + 1;
    return (*last == 'S' || *last == 'Z' || *last == 'T' || *last == 'D') && !last[1];
}

static bool find_phone_fault(const pron_phone *phone, pron_fault_kind kind, int8_t stress,
                             bool ends_word, pron_fault *fault) {
    if (!pron_is_faulted(phone->verdict))
        return false;
    const char *added = phone->added_before ? phone->added_before : phone->added_after;
    bool is_itself = pron_is_same(phone->heard, phone->text);
    *fault = (pron_fault){
        .kind = kind, .expected = phone->text, .is_sure = phone->verdict == PRON_VERDICT_WRONG};
    if (kind == PRON_FAULT_ADDED) {
        fault->heard = added;
        fault->is_ending = added && ends_word && !phone->added_before && is_ending(added);
        return added;
    }
    fault->heard = is_itself ? NULL : phone->heard ? phone->heard : PRON_DROPPED;
    fault->stress = stress;
    fault->is_ending = ends_word && is_ending(phone->text);
    return !is_itself || !added;
}

/* A syllable's places are its tone, and then for each phone what was added and the phone itself. */
bool pron_next_fault(const pron_unit *unit, pron_fault_walk *walk) {
    for (; walk->syllable < unit->syllable_count; walk->syllable++, walk->place = 0) {
        const pron_syllable *syllable = &unit->syllables[walk->syllable];
        while (syllable->start_ms != PRON_NONE && walk->place <= 2 * syllable->phone_count) {
            uint32_t place = walk->place++, phone = (place - 1) / 2;
            bool ends_word =
                walk->syllable + 1 == unit->syllable_count && phone + 1 == syllable->phone_count;
            if (place ? find_phone_fault(&syllable->phones[phone],
                                         place % 2 ? PRON_FAULT_ADDED : PRON_FAULT_SOUND,
                                         syllable->stress.expected, ends_word, &walk->fault)
                      : find_tone_fault(&syllable->tone, &walk->fault))
                return true;
        }
    }
    walk->fault = (pron_fault){.kind = PRON_FAULT_STRESS,
                               .expected = pron_stress_error_names[unit->word->stress_error],
                               .is_sure = true};
    return !walk->place++ && walk->fault.expected;
}

pron_verdict pron_unit_verdict(const pron_unit *unit) {
    int32_t worst = pron_is_syllable(unit) ? unit->syllables->verdict : unit->word->verdict;
    for (pron_fault_walk walk = {0}; pron_next_fault(unit, &walk);)
        worst = pron_max(worst, walk.fault.is_sure && walk.fault.kind != PRON_FAULT_STRESS
                                    ? PRON_VERDICT_WRONG
                                    : PRON_VERDICT_DOUBTFUL);
    return (pron_verdict)pron_max(worst, PRON_VERDICT_RIGHT);
}

#endif
