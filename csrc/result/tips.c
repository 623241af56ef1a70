#include "result/tips.h"

#include "base/fixed.h"

#ifndef PRON_NO_ADVICE

#define MISCUE_SCORE 700
#define MILD_SCORE 600 /* a mild fault counts as no better than this */
#define WEAK_UNITS_NAMED 2
/* With these the verdicts themselves are in doubt, so they lead even when the score is good. */
#define SPOILING_WARNINGS (PRON_WARNING_UNVOICED | PRON_WARNING_CUT_OFF)

void pron_offer_tip(pron_tips *tips, const pron_tip *tip) {
    uint32_t place = tips->count;
    tips->count += tips->count < PRON_MOST_TIPS;
    for (; place; place--) {
        const pron_tip *before = &tips->items[place - 1];
        if (before->rank < tip->rank || (before->rank == tip->rank && before->score <= tip->score))
            break;
        if (place < PRON_MOST_TIPS)
            tips->items[place] = *before;
    }
    if (place < PRON_MOST_TIPS)
        tips->items[place] = *tip;
}

bool pron_find_remark(const pron_result *result, uint32_t place, pron_tip *tip) {
    *tip = (pron_tip){.kind = PRON_TIP_RECORDING, .rank = PRON_RANK_RECORDING};
    if (!place) {
        tip->group = "status";
        tip->name = pron_status_names[result->status];
        return result->status != PRON_STATUS_OK;
    }
    uint32_t warning = 1u << (place - 1);
    tip->group = "warnings";
    tip->name = pron_warning_names[place - 1];
    if (result->grade == PRON_GRADE_GOOD && !(warning & SPOILING_WARNINGS))
        tip->rank = PRON_RANK_CAUTION;
    return (result->warnings & warning) && result->status != PRON_STATUS_NO_SPEECH;
}

bool pron_has_tone_change(const pron_unit *unit) {
    if (!pron_is_syllable(unit) || unit->syllables->tone.expected == PRON_NONE)
        return false;
    int32_t written = pron_parse_pinyin(unit->syllables->text).tone;
    return written != PRON_NONE && written != unit->syllables->tone.expected;
}

/* A changed tone is explained, so that tip is only about its own syllable. */
static bool is_same_fault(const pron_tip *tip, const pron_unit *unit, const pron_fault *fault) {
    const pron_fault *own = &tip->fault;
    if (own->kind != fault->kind || own->is_sure != fault->is_sure ||
        !pron_is_same(own->expected, fault->expected) || !pron_is_same(own->heard, fault->heard))
        return false;
    return own->kind != PRON_FAULT_TONE ||
           (!pron_has_tone_change(&tip->unit) && !pron_has_tone_change(unit)) ||
           pron_is_same(tip->unit.syllables->text, unit->syllables->text);
}

static bool is_about(const pron_tip *tip, const pron_unit *unit) {
    if (!tip->is_shared)
        return unit->index == tip->unit.index;
    if (tip->kind == PRON_TIP_MISCUE)
        return pron_is_same(tip->name, pron_unit_miscue(unit));
    for (pron_fault_walk walk = {0}; pron_next_fault(unit, &walk);)
        if (is_same_fault(tip, unit, &walk.fault))
            return true;
    return false;
}

/* Puts units in order, the worst first. */
static int64_t order_of(const pron_unit *unit) {
    return (int64_t)pron_unit_score(unit) * INT32_MAX + unit->index;
}

bool pron_next_place(const pron_result *result, const pron_tip *tip, pron_unit *unit) {
    int64_t after = order_of(unit), best = INT64_MAX;
    for (pron_unit other = pron_units_of(result); tip->is_shared && pron_next_unit(&other);) {
        int64_t order = order_of(&other);
        if (order > after && order < best && is_about(tip, &other)) {
            best = order;
            *unit = other;
        }
    }
    return best != INT64_MAX;
}

/* Takes the points lost in all the tip's places off its score. False unless its own is the worst
 * of them, so that each shared tip is offered once. */
static bool gather_places(const pron_result *result, pron_tip *tip) {
    int64_t own = order_of(&tip->unit);
    tip->score = 1000;
    for (pron_unit other = pron_units_of(result); pron_next_unit(&other);) {
        if (!is_about(tip, &other))
            continue;
        if (order_of(&other) < own)
            return false;
        tip->score -= 1000 - pron_unit_score(&other);
    }
    return true;
}

static pron_tip miscue_tip(const pron_unit *unit) {
    return (pron_tip){.kind = PRON_TIP_MISCUE,
                      .rank = pron_is_scored(unit) ? PRON_RANK_OMISSION : PRON_RANK_MILD,
                      .group = "miscues",
                      .name = pron_unit_miscue(unit),
                      .unit = *unit};
}

static void offer_miscue(pron_tips *tips, const pron_result *result, const pron_unit *unit) {
    pron_tip tip = miscue_tip(unit);
    tip.is_shared = true;
    if (!tip.name || !gather_places(result, &tip))
        return;
    /* What was inserted explains a low fluency better than the pace does. */
    tip.score =
        result->fluency == PRON_NONE ? MISCUE_SCORE : pron_min(MISCUE_SCORE, result->fluency);
    pron_offer_tip(tips, &tip);
}

static bool comes_earlier(const pron_tip *tip, const pron_fault_walk *own) {
    for (pron_fault_walk walk = {0}; pron_next_fault(&tip->unit, &walk);)
        if (is_same_fault(tip, &tip->unit, &walk.fault))
            return walk.syllable != own->syllable || walk.place != own->place;
    return false;
}

/* The same fault in several places is one tip, and counts for more. */
static void offer_faults(pron_tips *tips, const pron_result *result, const pron_unit *unit) {
    for (pron_fault_walk walk = {0}; pron_next_fault(unit, &walk);) {
        const pron_fault *fault = &walk.fault;
        bool is_stress = fault->kind == PRON_FAULT_STRESS,
             is_light = fault->kind == PRON_FAULT_TONE && *fault->expected == '5';
        pron_tip tip = {.kind = PRON_TIP_FAULT,
                        .rank = !fault->is_sure         ? PRON_RANK_DOUBT
                                : is_stress || is_light ? PRON_RANK_MILD
                                                        : PRON_RANK_CROSS,
                        .fault = *fault,
                        .unit = *unit,
                        .is_shared = !is_stress};
        if (comes_earlier(&tip, &walk) || !gather_places(result, &tip))
            continue;
        if (tip.rank == PRON_RANK_MILD)
            tip.score = pron_min(tip.score, MILD_SCORE);
        pron_offer_tip(tips, &tip);
    }
}

/* For a low score that has no cross or doubt behind it: where the points were lost. In a good
 * reading, whatever has a tick is left in peace. */
static bool find_weak_part(const pron_result *result, const pron_unit *unit, pron_tip *tip) {
    pron_fault_walk walk = {0};
    if (!pron_is_scored(unit) || pron_unit_miscue(unit) || pron_next_fault(unit, &walk))
        return false;
    pron_verdict verdict = pron_unit_verdict(unit);
    if (verdict == PRON_VERDICT_RIGHT &&
        (result->grade == PRON_GRADE_GOOD || pron_unit_score(unit) >= result->good_from))
        return false;
    *tip = (pron_tip){.kind = PRON_TIP_FAULT,
                      .rank = verdict == PRON_VERDICT_WRONG ? PRON_RANK_CROSS : PRON_RANK_DOUBT,
                      .score = pron_unit_score(unit),
                      .unit = *unit};
    int32_t lowest = INT32_MAX;
    for (uint32_t i = 0; i < unit->syllable_count; i++) {
        const pron_syllable *syllable = &unit->syllables[i];
        for (uint32_t n = 0; n < syllable->phone_count; n++) {
            if (syllable->phones[n].score < lowest) {
                lowest = syllable->phones[n].score;
                tip->fault = (pron_fault){.kind = PRON_FAULT_SOUND,
                                          .expected = syllable->phones[n].text,
                                          .stress = syllable->stress.expected};
            }
        }
        if (syllable->tone.score != PRON_NONE && syllable->tone.score < lowest)
            tip->fault = (pron_fault){.kind = PRON_FAULT_TONE,
                                      .expected = pron_digit(syllable->tone.expected)};
    }
    return tip->fault.expected;
}

static void offer_weakest(pron_tips *tips, const pron_result *result) {
    int64_t after = INT64_MIN;
    for (uint32_t i = 0; i < WEAK_UNITS_NAMED; i++) {
        int64_t best = INT64_MAX;
        pron_tip tip, weakest;
        for (pron_unit unit = pron_units_of(result); pron_next_unit(&unit);) {
            int64_t order = order_of(&unit);
            if (order > after && order < best && find_weak_part(result, &unit, &tip)) {
                best = order;
                weakest = tip;
            }
        }
        if (best == INT64_MAX)
            return;
        pron_offer_tip(tips, &weakest);
        after = best;
    }
}

void pron_choose_tips(pron_tips *tips, const pron_result *result) {
    pron_tip tip;
    tips->count = 0;
    for (uint32_t place = 0; place < PRON_REMARK_PLACES; place++)
        if (pron_find_remark(result, place, &tip))
            pron_offer_tip(tips, &tip);
    if (result->status != PRON_STATUS_OK)
        return;
    for (pron_unit unit = pron_units_of(result); pron_next_unit(&unit);) {
        offer_miscue(tips, result, &unit);
        offer_faults(tips, result, &unit);
    }
    pron_offer_delivery_tips(tips, result);
    offer_weakest(tips, result);
    tip = (pron_tip){.kind = PRON_TIP_GENERAL, .group = "delivery", .name = "unclear"};
    if (result->grade != PRON_GRADE_GOOD && !tips->count)
        pron_offer_tip(tips, &tip);
}

pron_tip pron_tip_on(const pron_result *result, const pron_unit *unit) {
    pron_tip tip = {.kind = PRON_TIP_FAULT, .unit = *unit};
    if (pron_unit_miscue(unit))
        return miscue_tip(unit);
    for (pron_fault_walk walk = {0}; pron_next_fault(unit, &walk);)
        if (!tip.fault.expected || (walk.fault.is_sure && !tip.fault.is_sure))
            tip.fault = walk.fault;
    if (tip.fault.expected || find_weak_part(result, unit, &tip))
        return tip;
    return (pron_tip){.kind = PRON_TIP_GENERAL,
                      .group = unit->word->unscored ? "notes" : "well_said",
                      .name = unit->word->unscored ? "unscored" : NULL,
                      .unit = *unit};
}

#endif
