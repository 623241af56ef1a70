/* What a finished scorer's contests and judge saw, for fitting them. */
#include "judge/sound_inputs.h"
#include "judge/tone_inputs.h"
#include "kept.h"

/* For each spoken phone: its slot, its likeliest near rival or -1, the classifier's inputs, and
 * each rival's evidence where it was heard. */
int32_t pron_probe_contests(kept *self, int16_t *phones, int16_t *inputs_q10,
                            int16_t *evidence_q10) {
    const pron_evidence *evidence = &self->scorer->evidence;
    const pron_outline *outline = evidence->outline;
    uint32_t spellings = 0;
    pron_sound_context context = {.evidence = evidence};
    for (uint32_t i = 0; i < outline->spoken_count; i++) {
        const pron_spoken *spoken = &outline->spoken[i];
        for (uint32_t at = spoken->first_segment; at < pron_end_segment(spoken); at++) {
            pron_bout bout;
            *phones++ = (int16_t)spoken->slot;
            *phones++ = (int16_t)evidence->contests[at].near_rival;
            pron_sound_inputs(&context, at, inputs_q10 + at * PRON_SOUND_INPUTS);
            pron_find_bout(evidence, at, &spellings, &bout);
            pron_hold_contest(evidence->rivals, &bout, evidence->phones[at].rival,
                              evidence_q10 + at * evidence->rivals->count);
        }
    }
    return 0;
}

/* For each syllable whose tone is judged, and each tone that might have been expected there: the
 * slot, that tone, the text's right tones' bits, and the classifier's inputs. Returns the count. */
int32_t pron_probe_judged_tones(kept *self, int16_t *rows) {
    const pron_evidence *evidence = &self->scorer->evidence;
    int16_t confidence_q10 = pron_tone_confidence_q10(evidence);
    int32_t count = 0;
    for (uint32_t i = 0; i < evidence->outline->spoken_count; i++) {
        const pron_syllable_evidence *found = &evidence->syllables[i];
        for (uint32_t tone = 1; tone <= PRON_CONTEST_TONES; tone++) {
            if (found->tone_margin_q8 == PRON_NO_MARGIN ||
                found->tone_scores_q8[tone - 1] == PRON_NO_TONE_SCORE)
                continue;
            int16_t *row = rows + count++ * (3 + PRON_JUDGED_TONE_INPUTS);
            row[0] = (int16_t)evidence->outline->spoken[i].slot;
            row[1] = (int16_t)tone;
            row[2] = evidence->outline->spoken[i].source->right_tones;
            pron_tone_inputs(evidence, confidence_q10, i, tone, 1u << tone, row + 3);
        }
    }
    return count;
}
