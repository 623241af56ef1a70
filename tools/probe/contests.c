/* What a finished scorer's contests saw, for calibrating them. */
#include "evidence/referee.h"
#include "kept.h"

/* For each spoken phone: its slot and its place in that, its near rival and its odds; the
 * referee's inputs; and each rival's evidence, where it was heard. */
int32_t pron_probe_contests(kept *self, int16_t *phones, int16_t *inputs_q10,
                            int16_t *evidence_q10) {
    const pron_findings *findings = &self->scorer->findings;
    const pron_outline *outline = findings->outline;
    uint32_t spellings = 0, slot_start = 0;
    pron_referee referee;
    pron_referee_begin(&referee, findings);
    for (uint32_t i = 0; i < outline->spoken_count; i++) {
        const pron_spoken *spoken = &outline->spoken[i];
        if (i && spoken->slot != spoken[-1].slot)
            slot_start = spoken->first_segment;
        for (uint32_t at = spoken->first_segment; at < pron_end_segment(spoken); at++) {
            pron_bout bout;
            *phones++ = (int16_t)spoken->slot;
            *phones++ = (int16_t)(at - slot_start);
            *phones++ = (int16_t)findings->contests[at].near_rival;
            *phones++ = findings->contests[at].odds_q10;
            pron_referee_inputs(&referee, at, inputs_q10 + at * PRON_REFEREE_INPUTS);
            pron_find_bout(findings, at, &spellings, &bout);
            pron_hold_contest(findings->rivals, &bout, findings->phones[at].rival,
                              evidence_q10 + at * findings->rivals->count);
        }
    }
    return 0;
}

/* For each spoken syllable: its slot, its tone, the right tones' bits, and its five log scores.
 * Returns how many have a tone that is judged. */
int32_t pron_probe_tone_scores(kept *self, int16_t *rows) {
    const pron_findings *findings = &self->scorer->findings;
    int32_t count = 0;
    for (uint32_t i = 0; i < findings->outline->spoken_count; i++) {
        const pron_spoken *spoken = &findings->outline->spoken[i];
        if (findings->syllables[i].tone_margin_q8 == PRON_NO_MARGIN)
            continue;
        *rows++ = (int16_t)spoken->slot;
        *rows++ = spoken->source->tone;
        *rows++ = spoken->source->right_tones;
        for (uint32_t tone = 0; tone < PRON_CONTEST_TONES; tone++)
            *rows++ = findings->syllables[i].tone_scores_q8[tone];
        count++;
    }
    return count;
}
