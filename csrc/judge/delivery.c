#include "judge/delivery.h"

#include "base/fixed.h"
#include "evidence/intonation.h"

/* Thresholds on a phrase's lift, and on the range of the middle four fifths of the pitch. They were
 * set on natives' ordinary sentences, with their own pitch and with constructed ones. */
#define RISE_FROM_ST_Q8 (5 * 256 / 2)
#define FALL_FROM_ST_Q8 (3 * 256 / 2)
#define MONOTONE_BELOW_ST_Q8 (2 * 256)
#define FEWEST_MONOTONE_SYLLABLES 4

/* How far the wrong way gets a cross, by pron_strictness. Natives' falls often end in a small
 * rise. */
static const int16_t WRONG_RISE_ST_Q8[] = {5 * 256, 8 * 256, RISE_FROM_ST_Q8};
static const int16_t WRONG_FALL_ST_Q8[] = {FALL_FROM_ST_Q8, 4 * 256, 0};

uint32_t pron_end_of_phrase(const pron_script *script, uint32_t first_word) {
    uint32_t after_arrow = 0;
    for (uint32_t word = first_word; word < script->word_count; word++) {
        if (script->words[word].arrow) {
            if (after_arrow)
                return after_arrow;
            after_arrow = word + 1;
        }
        if (script->words[word].ends_phrase)
            return word + 1;
    }
    return script->word_count;
}

static uint32_t spoken_before(const pron_outline *outline, uint32_t word) {
    uint32_t count = 0;
    while (count < outline->spoken_count && outline->spoken[count].word < word)
        count++;
    return count;
}

pron_intonation pron_judge_intonation(const pron_evidence *evidence, uint32_t first_word,
                                      uint32_t end_word, pron_strictness strictness) {
    const pron_script_word *words = evidence->utterance->graph->script.words;
    pron_intonation judged = {PRON_PITCH_NONE, PRON_PITCH_NONE, PRON_VERDICT_NONE};
    for (uint32_t word = first_word; word < end_word; word++)
        if (words[word].arrow)
            judged.expected =
                words[word].arrow == PRON_ARROW_RISE ? PRON_PITCH_RISE : PRON_PITCH_FALL;
    uint32_t first = spoken_before(evidence->outline, first_word),
             end = spoken_before(evidence->outline, end_word);
    int32_t lift_st_q8 = first < end ? pron_find_lift_st_q8(evidence, first, end) : PRON_NO_LIFT;
    if (lift_st_q8 == PRON_NO_LIFT)
        return judged;
    judged.heard = lift_st_q8 > RISE_FROM_ST_Q8    ? PRON_PITCH_RISE
                   : -lift_st_q8 > FALL_FROM_ST_Q8 ? PRON_PITCH_FALL
                                                   : PRON_PITCH_LEVEL;
    bool is_wrong = judged.expected == PRON_PITCH_RISE ? -lift_st_q8 > WRONG_FALL_ST_Q8[strictness]
                                                       : lift_st_q8 > WRONG_RISE_ST_Q8[strictness];
    if (judged.expected != PRON_PITCH_NONE)
        judged.verdict = judged.heard == judged.expected ? PRON_VERDICT_RIGHT
                         : is_wrong                      ? PRON_VERDICT_WRONG
                                                         : PRON_VERDICT_DOUBTFUL;
    return judged;
}

int8_t pron_judge_monotone(const pron_evidence *evidence) {
    if (!pron_has_intonation(evidence) || evidence->outline->is_whispered ||
        evidence->outline->spoken_count < FEWEST_MONOTONE_SYLLABLES)
        return PRON_NONE;
    return evidence->pitch.high_st_q8 - evidence->pitch.low_st_q8 < MONOTONE_BELOW_ST_Q8;
}

int16_t pron_words_per_minute(const pron_evidence *evidence) {
    const pron_outline *outline = evidence->outline;
    bool by_syllables = evidence->utterance->inventory->syllable_count != 0;
    if (!outline->spoken_count || !(by_syllables || pron_has_intonation(evidence)))
        return PRON_NONE;
    uint32_t count = 1;
    for (uint32_t i = 1; i < outline->spoken_count; i++)
        count += by_syllables || outline->spoken[i].slot != outline->spoken[i - 1].slot;
    uint32_t frames = outline->spans[outline->spoken_count - 1].end - outline->spans[0].start;
    return pron_saturate16(
        pron_divide((int64_t)count * 60000, pron_frames_to_ms(evidence->utterance, frames)));
}
