/* The published formula: a score for each rank, weighed by duration. */
#include "base/fixed.h"
#include "evidence/scales.h"
#include "judge/means.h"
#include "judge/methods.h"

static void mark_syllable(pron_marks *marks, const pron_marking *from, uint32_t index) {
    const pron_findings *findings = from->findings;
    const pron_parameters *parameters = from->parameters;
    const pron_inventory *inventory = findings->evidence->inventory;
    const pron_spoken *spoken = &findings->outline->spoken[index];
    const pron_syllable_finding *found = &findings->syllables[index];
    int32_t sum = 0;
    for (uint32_t segment = spoken->first_segment; segment < pron_end_segment(spoken); segment++) {
        marks->phones[segment] = pron_sound_rank_score(parameters, findings->phones[segment].rank,
                                                       inventory->phone_count);
        sum += marks->phones[segment];
    }
    marks->syllables[index].sound =
        pron_is_whole_syllable(spoken)
            ? pron_sound_rank_score(parameters, found->rank, inventory->syllable_count)
            : (int16_t)pron_divide(sum, spoken->source->phone_count);
    marks->syllables[index].tone =
        found->tone_margin_q8 == PRON_NO_MARGIN
            ? PRON_NONE
            : pron_rank_score(found->tone_rank - 1, PRON_TONES - 1, parameters->k_tone_q16, 0);
}

int32_t pron_mark_by_rank(pron_marks *marks, const pron_marking *from) {
    const pron_parameters *parameters = from->parameters;
    for (uint32_t i = 0; i < from->findings->outline->spoken_count; i++)
        mark_syllable(marks, from, i);
    const pron_weighing published = {.p_sound_q16 = parameters->p_sound_q16,
                                     .p_tone_q16 = parameters->p_tone_q16,
                                     .sound_share_q16 = parameters->w_q16,
                                     .counts_stress = true,
                                     .k_stress_q16 = parameters->k_tone_q16};
    return pron_average_marks(marks, from->findings, &published);
}
