/* The default without a head: each sound and tone scores its fit, and all count alike. */
#include "judge/means.h"
#include "judge/methods.h"

int32_t pron_mark_by_margins(pron_marks *marks, const pron_marking *from) {
    const pron_findings *findings = from->findings;
    for (uint32_t i = 0; i < findings->evidence->alignment.segment_count; i++)
        marks->phones[i] = from->verdicts->phones[i].fit;
    for (uint32_t i = 0; i < findings->outline->spoken_count; i++)
        marks->syllables[i] = (pron_syllable_marks){from->verdicts->syllables[i].fit,
                                                    from->verdicts->syllables[i].tone_fit};
    const pron_weighing alike = {.sound_share_q16 = from->parameters->sound_weight_q16};
    return pron_average_marks(marks, findings, &alike);
}
