/* The default without a head: each sound and tone scores by its odds, and all count alike. */
#include "base/fixed.h"
#include "evidence/scales.h"
#include "judge/means.h"
#include "judge/methods.h"

static int16_t score_of(int32_t odds_q10, const pron_classifier *by, pron_margin_scale scale) {
    return pron_margin_score((by->origin_q10 - odds_q10) / 4, scale);
}

static int16_t score_sounds(pron_scores *scores, const pron_scoring *from,
                            const pron_spoken *spoken) {
    const pron_evidence *evidence = from->evidence;
    bool is_whole = pron_is_whole_syllable(spoken);
    int32_t sum = 0, lowest = 1000;
    for (uint32_t i = spoken->first_segment; i < pron_end_segment(spoken); i++) {
        scores->phones[i] =
            evidence->head ? evidence->head->phone_scores[i]
                           : score_of(evidence->contests[i].odds_q10, &from->judge->sounds,
                                      is_whole ? from->parameters->sound : from->parameters->phone);
        lowest = pron_min(lowest, scores->phones[i]);
        sum += scores->phones[i];
    }
    return (int16_t)(is_whole ? lowest : pron_divide(sum, spoken->source->phone_count));
}

static int16_t score_tone(const pron_scoring *from, uint32_t index) {
    const pron_syllable_evidence *found = &from->evidence->syllables[index];
    if (found->tone_margin_q8 == PRON_NO_MARGIN)
        return PRON_NONE;
    int16_t score = score_of(found->tone_odds_q10, &from->judge->tones, from->parameters->tone);
    /* A full tone for the neutral one is a mild fault, and loses half as much. */
    bool is_light = from->evidence->outline->spoken[index].source->tone == PRON_NEUTRAL_TONE;
    return is_light ? (int16_t)((score + 1000) / 2) : score;
}

int32_t pron_score_by_odds(pron_scores *scores, const pron_scoring *from) {
    const pron_outline *outline = from->evidence->outline;
    for (uint32_t i = 0; i < outline->spoken_count; i++)
        scores->syllables[i] = (pron_syllable_scores){
            score_sounds(scores, from, &outline->spoken[i]), score_tone(from, i)};
    const pron_weighing alike = {.sound_share_q16 = from->parameters->sound_weight_q16};
    return pron_average_scores(scores, from->evidence, &alike);
}
