#include "align/insertions.h"

#include "base/fixed.h"

#define INSERTION_BREAK_MS 240
#define LONGEST_REPEAT_WORDS 4
#define LONGEST_REPEAT_MS 4000
#define VOICE_RANGE_DB_Q8 (15 * 256)
#define VOICE_GAIN (3 * PRON_COSTS_PER_NAT / 2)
#define SHORTEST_HESITATION_MS 240

/* A network that has learnt to pass over hum can pass over a held "uh" too, so a loud voice counts
 * whatever the network says. */
static int32_t gain_over_silence(const pron_utterance *utterance, uint32_t step) {
    if (utterance->trellis.owners[step] != PRON_OWNER_LEARNER)
        return 0;
    pron_gap_step gap = pron_gap_costs(&utterance->costs, &utterance->trellis, step);
    uint32_t frame = pron_step_to_frame(utterance, step);
    bool is_voice = frame < utterance->track.frame_count && utterance->track.pitch_st_q8[frame] &&
                    utterance->track.level_db_q8[frame] > utterance->peak_db_q8 - VOICE_RANGE_DB_Q8;
    return pron_max(gap.silence - gap.anything, is_voice ? VOICE_GAIN : 0);
}

bool pron_next_insertion(const pron_utterance *utterance, uint32_t from, uint32_t end,
                         pron_extra_speech *found) {
    uint32_t longest_break = pron_ms_to_steps(utterance, INSERTION_BREAK_MS);
    int32_t gain = 0;
    for (uint32_t step = from; step < end; step++) {
        int32_t own_gain = gain_over_silence(utterance, step);
        if (!own_gain)
            continue;
        if (gain && step - found->end >= longest_break) {
            if (gain > utterance->costs.insertion)
                return true;
            gain = 0;
        }
        if (!gain)
            found->start = (uint16_t)step;
        found->end = (uint16_t)(step + 1);
        gain += own_gain;
    }
    return gain > utterance->costs.insertion;
}

/* The search may reach back into the earlier try, which then ends where the reading starts. */
bool pron_find_earlier_try(const pron_utterance *utterance, pron_extra_speech *found) {
    const pron_trellis *trellis = &utterance->trellis;
    *found = (pron_extra_speech){.kind = PRON_INSERTION_REPETITION,
                                 .end_word = (uint16_t)utterance->graph->script.word_count};
    for (uint32_t step = 0, end = pron_first_spoken_step(utterance); step < end; step++) {
        if (trellis->owners[step] != PRON_OWNER_EARLIER_TRY ||
            !pron_step_sounds_spoken(utterance, step))
            continue;
        found->start = found->end ? found->start : (uint16_t)step;
        found->end = (uint16_t)(step + 1);
    }
    return found->end != 0;
}

/* Looks among the words just before and just after for a run that fits better than anything does.
 */
static bool find_repeat(const pron_utterance *utterance, pron_search *search, uint32_t next_word,
                        pron_extra_speech *insertion) {
    const pron_script *script = &utterance->graph->script;
    uint32_t length = insertion->end - insertion->start;
    if (length > pron_ms_to_steps(utterance, LONGEST_REPEAT_MS))
        return false;
    int32_t best = (int32_t)length * (utterance->costs.insertion_step + PRON_COSTS_PER_NAT / 2);
    bool found = false;
    for (int32_t reach = -LONGEST_REPEAT_WORDS; reach <= LONGEST_REPEAT_WORDS; reach++) {
        int32_t first = (int32_t)next_word + pron_min(reach, 0),
                end = (int32_t)next_word + pron_max(reach, 0);
        if (reach == 0 || first < 0 || end > (int32_t)script->word_count)
            continue;
        const pron_script_word *last = &script->words[end - 1];
        int32_t cost = pron_search_run(search, &utterance->trellis, script->words[first].first_slot,
                                       last->first_slot + last->slot_count, insertion->start,
                                       insertion->end, true, NULL, NULL);
        if (cost < best) {
            best = cost;
            found = true;
            insertion->first_word = (uint16_t)first;
            insertion->end_word = (uint16_t)end;
        }
    }
    return found;
}

/* A false start: what was heard begins as the next word does, and is no longer. */
static bool begins_like(const pron_utterance *utterance, const pron_loop *heard, uint32_t word) {
    const pron_script *script = &utterance->graph->script;
    if (word == script->word_count || heard->count < 2)
        return false;
    const pron_script_word *self = &script->words[word];
    uint32_t reading = utterance->path[self->first_slot].reading;
    const uint8_t *phones = pron_reading_phones(script, reading);
    uint32_t count = pron_reading_phone_count(script, reading);
    return count >= 2 && heard->count <= count * self->slot_count &&
           heard->phones[0] == phones[0] && heard->phones[1] == phones[1];
}

/* "uh", "um", "en": one sound held, with little else. */
static bool is_hesitation(const pron_utterance *utterance, const pron_loop *heard,
                          const pron_extra_speech *insertion) {
    uint32_t length = insertion->end - insertion->start;
    if (length < pron_ms_to_steps(utterance, SHORTEST_HESITATION_MS) || heard->count > 3)
        return false;
    uint32_t first = pron_step_to_frame(utterance, insertion->start),
             end = pron_step_to_frame(utterance, insertion->end), voiced = 0;
    for (uint32_t frame = first; frame < end; frame++)
        voiced += utterance->track.pitch_st_q8[frame] != 0;
    bool starts_open = heard->count <= 1 || utterance->inventory->phones[heard->phones[0]].is_vowel;
    return starts_open && voiced * 4 >= (end - first) * 3;
}

void pron_classify_insertion(const pron_utterance *utterance, pron_search *search,
                             pron_recogniser *recogniser, uint32_t next_word,
                             pron_extra_speech *insertion) {
    insertion->next_word = (uint16_t)next_word;
    insertion->first_word = insertion->end_word = insertion->sound_count = 0;
    pron_recognise_phones(recogniser, utterance, insertion->start, insertion->end);
    if (find_repeat(utterance, search, next_word, insertion))
        insertion->kind = insertion->end_word - insertion->first_word == 1
                              ? PRON_INSERTION_REPETITION
                              : PRON_INSERTION_RESTART;
    else if (begins_like(utterance, &recogniser->loop, next_word))
        insertion->kind = PRON_INSERTION_RESTART;
    else if (is_hesitation(utterance, &recogniser->loop, insertion))
        insertion->kind = PRON_INSERTION_HESITATION;
    else
        insertion->kind = PRON_INSERTION_NONE;
    if (insertion->end_word && pron_text_size_of(&utterance->graph->script, insertion->first_word,
                                                 insertion->end_word) >= PRON_INSERTION_TEXT_BYTES)
        insertion->first_word = insertion->end_word = 0;
    if (!insertion->end_word)
        insertion->sound_count = (uint16_t)pron_list_sounds(
            recogniser, utterance, insertion->sounds, PRON_INSERTION_SOUNDS);
}
