#include "align/silence.h"

#include "base/fixed.h"
#include "frontend/level.h"

#define RULED_OUT_COST (4 * PRON_COSTS_PER_NAT)
#define ABOVE_FLOOR_DB_Q8 (10 * 256)
#define UNDER_PEAK_DB_Q8 (13 * 256)

static void price_silence(pron_utterance *utterance, uint32_t step, uint8_t cost) {
    pron_hmm silence = utterance->costs.silence;
    for (uint32_t i = 0; i < silence.state_count; i++)
        pron_trellis_set(&utterance->trellis, step, silence.states[i].emission, cost);
}

void pron_mend_digital_silence(pron_utterance *utterance, uint32_t step) {
    pron_trellis *trellis = &utterance->trellis;
    if (pron_step_db_q8(utterance, step) > PRON_DIGITAL_SILENCE_DB_Q8)
        return;
    for (uint32_t i = 0; i < trellis->emission_count; i++)
        if (pron_cost_at(trellis, step, i) < RULED_OUT_COST)
            pron_trellis_set(trellis, step, i, RULED_OUT_COST);
    price_silence(utterance, step, 0);
}

pron_asked pron_what_is_asked(const pron_script *script, const pron_inventory *inventory) {
    pron_asked asked = PRON_ASKS_VOWELS;
    for (uint32_t slot = 0; slot < script->slot_count; slot++) {
        uint32_t reading = script->slots[slot].first_reading, vowels = 0;
        uint32_t count = pron_reading_phone_count(script, reading);
        for (uint32_t i = 0; i < count; i++)
            vowels += inventory->phones[pron_reading_phones(script, reading)[i]].is_vowel;
        if (script->slots[slot].is_wildcard || (vowels && count > 1))
            return PRON_ASKS_WORDS;
        asked = vowels ? asked : PRON_ASKS_CONSONANTS;
    }
    return asked;
}

bool pron_mend_lone_sound(pron_utterance *utterance, uint32_t step, pron_asked asked) {
    if (asked == PRON_ASKS_WORDS ||
        (asked == PRON_ASKS_VOWELS && !pron_step_is_voiced(utterance, step)))
        return false;
    pron_trellis *trellis = &utterance->trellis;
    int32_t level_db_q8 = pron_step_db_q8(utterance, step), lowest = UINT8_MAX;
    if (level_db_q8 < utterance->floor_db_q8 + ABOVE_FLOOR_DB_Q8 ||
        level_db_q8 <= PRON_DIGITAL_SILENCE_DB_Q8 ||
        level_db_q8 < utterance->peak_db_q8 - UNDER_PEAK_DB_Q8 ||
        pron_step_sounds_spoken(utterance, step))
        return false;
    price_silence(utterance, step, UINT8_MAX);
    for (uint32_t i = 0; i < trellis->emission_count; i++)
        lowest = pron_min(lowest, pron_cost_at(trellis, step, i));
    for (uint32_t i = 0; i < trellis->emission_count; i++)
        pron_trellis_set(trellis, step, i, (uint8_t)(pron_cost_at(trellis, step, i) - lowest));
    price_silence(utterance, step, RULED_OUT_COST);
    return true;
}
