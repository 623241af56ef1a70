#include "evidence/evidence.h"

#include "evidence/pitch_range.h"

void pron_evidence_create(pron_evidence *evidence, pron_arena *arena, const pron_rivals *rivals,
                          const pron_script *bounds) {
    evidence->rivals = rivals;
    evidence->contests = PRON_TAKE(arena, pron_contest, bounds->phone_count);
    evidence->phones = PRON_TAKE(arena, pron_phone_rank, bounds->phone_count);
    evidence->syllables = PRON_TAKE(arena, pron_syllable_evidence, bounds->syllable_count);
}

void pron_evidence_begin(pron_evidence *evidence, const pron_utterance *utterance,
                         const pron_outline *outline) {
    evidence->utterance = utterance;
    evidence->outline = outline;
    evidence->head = NULL;
    evidence->pitch = pron_pitch_range_of(&utterance->track, outline->spans, outline->spoken_count);
    for (uint32_t i = 0; i < outline->spoken_count; i++)
        evidence->syllables[i] = (pron_syllable_evidence){
            .rank = PRON_NONE,
            .heard = PRON_NO_SYLLABLE,
            .tone_margin_q8 = PRON_NO_MARGIN,
            .tone_heard = PRON_NONE,
            .tone_rank = PRON_NONE,
            .stress_expected = pron_written_stress(outline->spoken[i].source),
            .stress_heard = PRON_NONE,
            .stress = {.score = PRON_NONE}};
}
