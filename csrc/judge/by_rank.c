/* The published formula: a score for each rank, weighed by duration. */
#include "base/fixed.h"
#include "evidence/scales.h"
#include "judge/means.h"
#include "judge/methods.h"

static void score_syllable(pron_scores *scores, const pron_scoring *from, uint32_t index) {
    const pron_evidence *evidence = from->evidence;
    const pron_parameters *parameters = from->parameters;
    const pron_inventory *inventory = evidence->utterance->inventory;
    const pron_spoken *spoken = &evidence->outline->spoken[index];
    const pron_syllable_evidence *found = &evidence->syllables[index];
    int32_t sum = 0;
    for (uint32_t segment = spoken->first_segment; segment < pron_end_segment(spoken); segment++) {
        scores->phones[segment] = pron_sound_rank_score(parameters, evidence->phones[segment].rank,
                                                        inventory->phone_count);
        sum += scores->phones[segment];
    }
    scores->syllables[index].sound =
        pron_is_whole_syllable(spoken)
            ? pron_sound_rank_score(parameters, found->rank, inventory->syllable_count)
            : (int16_t)pron_divide(sum, spoken->source->phone_count);
    scores->syllables[index].tone =
        found->tone_margin_q8 == PRON_NO_MARGIN
            ? PRON_NONE
            : pron_rank_score(found->tone_rank - 1, PRON_TONES - 1, parameters->k_tone_q16, 0);
}

int32_t pron_score_by_rank(pron_scores *scores, const pron_scoring *from) {
    const pron_parameters *parameters = from->parameters;
    for (uint32_t i = 0; i < from->evidence->outline->spoken_count; i++)
        score_syllable(scores, from, i);
    const pron_weighing published = {.p_sound_q16 = parameters->p_sound_q16,
                                     .p_tone_q16 = parameters->p_tone_q16,
                                     .sound_share_q16 = parameters->w_q16,
                                     .counts_stress = true,
                                     .k_stress_q16 = parameters->k_tone_q16};
    return pron_average_scores(scores, from->evidence, &published);
}
