/* What every way of scoring shares: stress, fluency, what was left out, and the grade. */
#include "judge/marks.h"

#include "base/fixed.h"
#include "evidence/scales.h"
#include "judge/ceilings.h"
#include "judge/methods.h"

void pron_marks_create(pron_marks *marks, pron_arena *arena, const pron_script *bounds) {
    marks->phones = PRON_TAKE(arena, int16_t, bounds->phone_count);
    marks->syllables = PRON_TAKE(arena, pron_syllable_marks, bounds->syllable_count);
    marks->words = PRON_TAKE(arena, pron_word_marks, bounds->word_count);
}

static void mark_refusal(pron_marks *marks, const pron_marking *from) {
    marks->overall = marks->accuracy = marks->fluency = marks->completeness = 0;
    marks->tone = from->findings->evidence->inventory->syllable_count ? 0 : PRON_NONE;
    marks->prosody = from->has_head ? 0 : PRON_NONE;
    marks->grade = PRON_GRADE_BAD;
}

int16_t pron_fluency(const pron_marking *from, int32_t lost_ms) {
    const pron_outline *outline = from->findings->outline;
    const pron_utterance *utterance = from->findings->evidence;
    for (uint32_t i = 0; i < outline->insertion_count; i++) {
        const pron_extra_speech *extra = &outline->insertions[i];
        if (pron_is_explained(from->verdicts, utterance, extra))
            lost_ms -= pron_ms_between(utterance, extra->start, extra->end);
    }
    return (int16_t)pron_divide((int64_t)outline->speaking_ms * 1000,
                                outline->speaking_ms + pron_max(lost_ms, 0));
}

static void mark_delivery(pron_marks *marks, const pron_marking *from) {
    const pron_findings *findings = from->findings;
    const pron_outline *outline = findings->outline;
    for (uint32_t first = 0, end; first < outline->spoken_count; first = end) {
        end = pron_end_of_word(outline, first);
        const pron_stress_verdict *worst = pron_worst_stress(findings, first, end);
        marks->words[outline->spoken[first].word].stress = worst ? worst->score : PRON_NONE;
    }
    marks->fluency = pron_fluency(from, outline->faltering_ms);
    marks->prosody = PRON_NONE;
    marks->completeness = (int16_t)pron_divide(outline->spoken_slots * 1000,
                                               findings->evidence->graph->script.slot_count);
}

static void charge_for_omissions(pron_marks *marks, const pron_findings *findings) {
    const pron_outline *outline = findings->outline;
    for (uint32_t first = 0, end; first < outline->spoken_count; first = end) {
        end = pron_end_of_word(outline, first);
        uint32_t word = outline->spoken[first].word;
        marks->words[word].score =
            (int16_t)pron_divide((int64_t)marks->words[word].score * (end - first),
                                 pron_word_syllable_count(findings->evidence, word));
    }
    marks->overall = (int16_t)pron_divide(marks->overall * marks->completeness, 1000);
}

static int16_t scaled(int32_t raw, int32_t gain_q16, int32_t offset_q16) {
    int64_t score_q16 = (int64_t)raw * gain_q16 + (int64_t)offset_q16 * 10;
    return (int16_t)pron_clamp(pron_round_shift(score_q16, 16), 0, 1000);
}

static pron_grade grade_of(int32_t score, const pron_parameters *parameters) {
    return score >= pron_tenths(parameters->good_from_q16)     ? PRON_GRADE_GOOD
           : score >= pron_tenths(parameters->medium_from_q16) ? PRON_GRADE_MEDIUM
                                                               : PRON_GRADE_BAD;
}

void pron_mark(pron_marks *marks, const pron_marking *from, pron_method method) {
    const pron_parameters *parameters = from->parameters;
    if (!from->findings->outline->spoken_count) {
        mark_refusal(marks, from);
        return;
    }
    mark_delivery(marks, from);
    if (method == PRON_METHOD_RANK)
        marks->overall = scaled(pron_mark_by_rank(marks, from), parameters->rank_gain_q16,
                                parameters->rank_offset_q16);
    else
        marks->overall = scaled(PRON_HAS_ENGLISH && from->has_head ? pron_mark_by_head(marks, from)
                                                                   : pron_mark_by_odds(marks, from),
                                parameters->gain_q16, parameters->offset_q16);
    if (method != PRON_METHOD_RANK)
        pron_hold_to_verdicts(marks, from);
    charge_for_omissions(marks, from->findings);
    marks->grade = grade_of(marks->overall, parameters);
}
