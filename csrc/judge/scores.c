/* What every way of scoring shares: stress, fluency, what was left out, and the grade. */
#include "judge/scores.h"

#include "base/fixed.h"
#include "evidence/scales.h"
#include "judge/ceilings.h"
#include "judge/methods.h"

void pron_scores_create(pron_scores *scores, pron_arena *arena, const pron_script *bounds) {
    scores->phones = PRON_TAKE(arena, int16_t, bounds->phone_count);
    scores->syllables = PRON_TAKE(arena, pron_syllable_scores, bounds->syllable_count);
    scores->words = PRON_TAKE(arena, pron_word_scores, bounds->word_count);
}

static void score_refusal(pron_scores *scores, const pron_scoring *from) {
    scores->overall = scores->accuracy = scores->fluency = scores->completeness = 0;
    scores->tone = from->evidence->utterance->inventory->syllable_count ? 0 : PRON_NONE;
    scores->prosody = from->has_head ? 0 : PRON_NONE;
    scores->grade = PRON_GRADE_BAD;
}

int16_t pron_fluency(const pron_scoring *from, int32_t lost_ms) {
    const pron_outline *outline = from->evidence->outline;
    const pron_utterance *utterance = from->evidence->utterance;
    for (uint32_t i = 0; i < outline->insertion_count; i++) {
        const pron_extra_speech *extra = &outline->insertions[i];
        if (pron_is_explained(from->verdicts, utterance, extra))
            lost_ms -= pron_ms_between(utterance, extra->start, extra->end);
    }
    return (int16_t)pron_divide((int64_t)outline->speaking_ms * 1000,
                                outline->speaking_ms + pron_max(lost_ms, 0));
}

static void score_delivery(pron_scores *scores, const pron_scoring *from) {
    const pron_evidence *evidence = from->evidence;
    const pron_outline *outline = evidence->outline;
    for (uint32_t first = 0, end; first < outline->spoken_count; first = end) {
        end = pron_end_of_word(outline, first);
        const pron_stress_verdict *worst = pron_worst_stress(evidence, first, end);
        scores->words[outline->spoken[first].word].stress = worst ? worst->score : PRON_NONE;
    }
    scores->fluency = pron_fluency(from, outline->faltering_ms);
    scores->prosody = PRON_NONE;
    scores->completeness = (int16_t)pron_divide(outline->spoken_slots * 1000,
                                                evidence->utterance->graph->script.slot_count);
}

static void charge_for_omissions(pron_scores *scores, const pron_evidence *evidence) {
    const pron_outline *outline = evidence->outline;
    for (uint32_t first = 0, end; first < outline->spoken_count; first = end) {
        end = pron_end_of_word(outline, first);
        uint32_t word = outline->spoken[first].word;
        scores->words[word].score =
            (int16_t)pron_divide((int64_t)scores->words[word].score * (end - first),
                                 pron_word_syllable_count(evidence->utterance, word));
    }
    scores->overall = (int16_t)pron_divide(scores->overall * scores->completeness, 1000);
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

void pron_score(pron_scores *scores, const pron_scoring *from, pron_method method) {
    const pron_parameters *parameters = from->parameters;
    if (!from->evidence->outline->spoken_count) {
        score_refusal(scores, from);
        return;
    }
    score_delivery(scores, from);
    if (method == PRON_METHOD_RANK)
        scores->overall = scaled(pron_score_by_rank(scores, from), parameters->rank_gain_q16,
                                 parameters->rank_offset_q16);
    else
        scores->overall =
            scaled(PRON_HAS_ENGLISH && from->has_head ? pron_score_by_head(scores, from)
                                                      : pron_score_by_odds(scores, from),
                   parameters->gain_q16, parameters->offset_q16);
    if (method != PRON_METHOD_RANK)
        pron_hold_to_verdicts(scores, from);
    charge_for_omissions(scores, from->evidence);
    scores->grade = grade_of(scores->overall, parameters);
}
