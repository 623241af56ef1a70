#include "evidence/findings.h"

#include "evidence/pitch_range.h"

void pron_findings_create(pron_findings *findings, pron_arena *arena, const pron_rivals *rivals,
                          const pron_script *bounds) {
    findings->rivals = rivals;
    findings->contests = PRON_TAKE(arena, pron_contest, bounds->phone_count);
    findings->phones = PRON_TAKE(arena, pron_phone_rank, bounds->phone_count);
    findings->syllables = PRON_TAKE(arena, pron_syllable_finding, bounds->syllable_count);
}

void pron_findings_begin(pron_findings *findings, const pron_utterance *evidence,
                         const pron_outline *outline) {
    findings->evidence = evidence;
    findings->outline = outline;
    findings->head = NULL;
    findings->pitch = pron_pitch_range_of(&evidence->track, outline->spans, outline->spoken_count);
    for (uint32_t i = 0; i < outline->spoken_count; i++)
        findings->syllables[i] = (pron_syllable_finding){
            .rank = PRON_NONE,
            .heard = PRON_NO_SYLLABLE,
            .tone_margin_q8 = PRON_NO_MARGIN,
            .tone_heard = PRON_NONE,
            .tone_rank = PRON_NONE,
            .stress_expected = pron_written_stress(outline->spoken[i].source),
            .stress_heard = PRON_NONE,
            .stress = {.score = PRON_NONE}};
}
