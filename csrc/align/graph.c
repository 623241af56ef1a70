#include "align/graph.h"

#include "base/memory.h"

void pron_graph_create(pron_graph *graph, const pron_hmm_set *hmms, pron_arena *arena) {
    pron_script *script = &graph->script;
    script->words = PRON_TAKE(arena, pron_script_word, script->word_count);
    script->slots = PRON_TAKE(arena, pron_script_slot, script->slot_count);
    script->readings = PRON_TAKE(arena, pron_script_reading, script->reading_count);
    script->syllables = PRON_TAKE(arena, pron_script_syllable, script->syllable_count);
    script->phones = PRON_TAKE(arena, uint8_t, script->phone_count);
    graph->states = PRON_TAKE(arena, pron_hmm_state, script->phone_count * hmms->longest_model);
    graph->first_states = PRON_TAKE(arena, uint32_t, script->reading_count + 1);
}

static uint32_t first_phone(const pron_script *script, uint32_t reading) {
    return script->syllables[script->readings[reading].first_syllable].first_phone;
}

uint32_t pron_reading_phone_count(const pron_script *script, uint32_t reading) {
    const pron_script_reading *self = &script->readings[reading];
    const pron_script_syllable *last =
        &script->syllables[self->first_syllable + self->syllable_count - 1];
    return last->first_phone + last->phone_count - first_phone(script, reading);
}

/* The context that a slot's neighbour gives it: the nearer end of its usual reading. */
static uint8_t neighbour(const pron_script *script, const pron_hmm_set *hmms, uint32_t slot,
                         bool before) {
    if (!hmms->crosses_words)
        return PRON_NO_PHONE;
    if (slot == (before ? 0 : script->slot_count - 1))
        return PRON_SILENCE;
    uint32_t reading = script->slots[before ? slot - 1 : slot + 1].first_reading;
    uint32_t offset = before ? pron_reading_phone_count(script, reading) - 1 : 0;
    return script->phones[first_phone(script, reading) + offset];
}

static pron_segment describe_phone(const pron_script *script, const pron_hmm_set *hmms,
                                   uint32_t slot, uint32_t reading, uint32_t offset) {
    uint32_t index = first_phone(script, reading) + offset;
    uint32_t syllable = script->readings[reading].first_syllable;
    while (index >= (uint32_t)script->syllables[syllable].first_phone +
                        script->syllables[syllable].phone_count)
        syllable++;
    bool is_last = offset + 1 == pron_reading_phone_count(script, reading);
    pron_segment segment = {
        .word = script->slots[slot].word,
        .syllable = (uint16_t)syllable,
        .phone = script->phones[index],
        .left = offset ? script->phones[index - 1] : neighbour(script, hmms, slot, true),
        .right = is_last ? neighbour(script, hmms, slot, false) : script->phones[index + 1],
        .stress = script->syllables[syllable].stress,
    };
    segment.hmm = pron_hmm_find(hmms, segment.left, segment.phone, segment.right, segment.stress);
    return segment;
}

uint32_t pron_graph_describe(const pron_script *script, const pron_hmm_set *hmms, uint32_t slot,
                             uint32_t reading, pron_segment *segments) {
    uint32_t count = pron_reading_phone_count(script, reading);
    for (uint32_t i = 0; i < count; i++)
        segments[i] = describe_phone(script, hmms, slot, reading, i);
    return count;
}

void pron_graph_build(pron_graph *graph, const pron_hmm_set *hmms) {
    const pron_script *script = &graph->script;
    uint32_t state_count = 0, reading = 0;
    for (uint32_t slot = 0; slot < script->slot_count; slot++) {
        for (uint32_t n = 0; n < script->slots[slot].reading_count; n++, reading++) {
            graph->first_states[reading] = state_count;
            for (uint32_t i = 0; i < pron_reading_phone_count(script, reading); i++) {
                pron_hmm hmm = describe_phone(script, hmms, slot, reading, i).hmm;
                memcpy(graph->states + state_count, hmm.states,
                       hmm.state_count * sizeof *hmm.states);
                state_count += hmm.state_count;
            }
        }
    }
    graph->first_states[reading] = state_count;
}
