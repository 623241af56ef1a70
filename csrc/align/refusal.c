#include "align/refusal.h"

#include "align/drawl.h"
#include "align/extent.h"
#include "base/fixed.h"

#define SHORTEST_SPEECH_MS 60
#define SHORTEST_VOICE_FRAMES 3
#define PERIODIC_Q8 110
#define LOUD_RANGE_DB_Q8 (15 * 256)
#define SHORTEST_OFF_TEXT_MS 700
#define FEWEST_OFF_TEXT_SLOTS 3
#define WILDCARD_PHONE_MS 300
#define SHORT_TEXT_SLOTS 4
#define SURE_STEP_COST (PRON_COSTS_PER_NAT / 2)
#define LIKELY_STEP_COST (5 * PRON_COSTS_PER_NAT / 4)
#define ADJOINING_TALK_MS 400
#define LONG_TALK_MS 900
#define ATTEMPT_MS 400
#define ATTEMPT_PHONE_MS 220
#define SHORTEST_MURMUR_MS 1200
#define SHORTEST_READING_MS 160
#define OTHER_TALK_MS 500
#define WHISPER_STEP_COST (2 * PRON_COSTS_PER_NAT)
#define SHORTEST_WHISPER_MS 200
#define FITTING_COST (2 * PRON_COSTS_PER_NAT)

pron_speech_kind pron_speech_kind_of(const pron_utterance *utterance) {
    uint32_t speech = 0, voiced = 0;
    for (uint32_t step = 0; step < utterance->trellis.step_count; step++) {
        if (!pron_speech_between(utterance, step, step + 1))
            continue;
        speech++;
        for (uint32_t frame = pron_step_to_frame(utterance, step);
             frame < pron_step_to_frame(utterance, step + 1); frame++)
            voiced += utterance->track.voicing_q8[frame] >= PERIODIC_Q8;
    }
    if (speech < pron_ms_to_steps(utterance, SHORTEST_SPEECH_MS))
        return PRON_SPEECH_NONE;
    return voiced >= SHORTEST_VOICE_FRAMES ? PRON_SPEECH_VOICED : PRON_SPEECH_UNVOICED;
}

bool pron_is_whispered_text(const pron_utterance *utterance) {
    uint32_t slot_count = utterance->graph->script.slot_count;
    pron_extent reading = pron_extent_of(utterance, slot_count);
    return reading.slots * 2 > slot_count && reading.step_cost <= WHISPER_STEP_COST &&
           pron_steps_to_ms(utterance, reading.speech) >= SHORTEST_WHISPER_MS;
}

/* The speech that wildcards explain. */
static uint32_t speech_in_wildcards(const pron_utterance *utterance) {
    const pron_script *script = &utterance->graph->script;
    uint32_t steps = 0;
    for (uint32_t slot = 0; slot < script->slot_count; slot++) {
        pron_visit visit = utterance->path[slot];
        if (script->slots[slot].is_wildcard)
            steps += (uint32_t)pron_min(
                (int32_t)pron_speech_between(utterance, visit.start, visit.end),
                (int32_t)pron_ms_to_steps(utterance,
                                          WILDCARD_PHONE_MS *
                                              pron_reading_phone_count(script, visit.reading)));
    }
    return steps;
}

static int32_t loud_ms(const pron_utterance *utterance) {
    uint32_t loud = 0;
    for (uint32_t step = 0; step < utterance->trellis.step_count; step++)
        loud += utterance->trellis.owners[step] != PRON_OWNER_MACHINE &&
                pron_step_db_q8(utterance, step) >= utterance->peak_db_q8 - LOUD_RANGE_DB_Q8;
    return pron_steps_to_ms(utterance, loud);
}

int32_t pron_longest_attempt_ms(const pron_script *script) {
    return ATTEMPT_MS + ATTEMPT_PHONE_MS * (int32_t)script->most_spoken_phones;
}

/* Too much for one wrong word; or a murmur, which is loud for long, and in which the acoustic model
 * hears little speech. */
static bool is_no_attempt(const pron_utterance *utterance, int32_t speech_ms) {
    const pron_script *script = &utterance->graph->script;
    int32_t longest_ms = pron_longest_attempt_ms(script);
    if (speech_ms > longest_ms &&
        pron_count_syllables(utterance, 0, utterance->trellis.step_count) <=
            script->most_spoken_syllables)
        longest_ms = longest_ms * 5 / 3; /* it is drawled */
    return speech_ms > longest_ms ||
           loud_ms(utterance) >= pron_max(SHORTEST_MURMUR_MS, 3 * speech_ms);
}

/* Any talk, and above all a murmur, holds something like a short text. It was read only if it
 * stands apart from the talk or fits it closely. */
static bool is_found_by_chance(const pron_utterance *utterance, uint32_t speech) {
    uint32_t slot_count = utterance->graph->script.slot_count;
    pron_extent reading = pron_extent_of(utterance, slot_count);
    int32_t own_ms = pron_steps_to_ms(utterance, reading.speech),
            other_ms = pron_steps_to_ms(utterance, speech) - own_ms;
    bool is_mostly_found = reading.slots * 2 > slot_count && own_ms >= SHORTEST_READING_MS;
    if (!is_mostly_found && is_no_attempt(utterance, own_ms + other_ms))
        return true;
    if (!reading.slots)
        return false;
    int32_t adjoining_ms = pron_adjoining_ms(utterance, &reading) -
                           pron_steps_to_ms(utterance, speech_in_wildcards(utterance));
    if (reading.step_cost <= SURE_STEP_COST)
        return adjoining_ms >= pron_max(LONG_TALK_MS, 3 * own_ms);
    return adjoining_ms >= pron_max(ADJOINING_TALK_MS, own_ms / 2) ||
           (reading.step_cost > LIKELY_STEP_COST && other_ms >= pron_max(OTHER_TALK_MS, own_ms));
}

bool pron_is_off_text(const pron_utterance *utterance, int32_t least_fit_q16) {
    const pron_alignment *alignment = &utterance->alignment;
    uint32_t speech = pron_speech_between(utterance, 0, utterance->trellis.step_count) -
                      speech_in_wildcards(utterance),
             fitting = 0;
    if (utterance->graph->script.slot_count <= SHORT_TEXT_SLOTS &&
        is_found_by_chance(utterance, speech))
        return true;
    /* One wrong word is a mistake to explain, not another text. */
    uint32_t shortest = pron_ms_to_steps(utterance, SHORTEST_OFF_TEXT_MS);
    if (speech <
        (utterance->graph->script.slot_count < FEWEST_OFF_TEXT_SLOTS ? 3 * shortest : shortest))
        return false;
    for (uint32_t i = 0; i < alignment->segment_count; i++) {
        for (uint32_t step = alignment->segments[i].start; step < alignment->segments[i].end;
             step++) {
            fitting +=
                pron_speech_between(utterance, step, step + 1) &&
                pron_cost_at(&utterance->trellis, step, alignment->emissions[step]) <= FITTING_COST;
        }
    }
    return (int64_t)fitting * PRON_ONE_Q16 < (int64_t)least_fit_q16 * speech;
}
