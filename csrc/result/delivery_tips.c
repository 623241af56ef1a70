/* Advice on the reading as a whole: pauses, pace, flow and melody. */
#include "result/tips.h"

#include "base/fixed.h"

#ifndef PRON_NO_ADVICE

/* Syllables in 1000 s. Nine in ten learners whose fluency is good are faster than the first. */
#define SLOW_PACE 2200
#define FAST_PACE 5500
#define FEWEST_SYLLABLES 4 /* a shorter text has no pace or rhythm to speak of */
#define BREAK_MS 150
/* Prosody falls with fluency, so it goes after it unless it is clearly the worse. */
#define PROSODY_HANDICAP 50
#define INTONATION_SCORE 550
#define MONOTONE_SCORE 650

static pron_tip delivery(const char *name, int32_t score) {
    return (pron_tip){.kind = PRON_TIP_DELIVERY,
                      .rank = PRON_RANK_MILD,
                      .score = score,
                      .group = "delivery",
                      .name = name};
}

/* Long pauses and insertions are left out, as they have advice of their own. 0 if there is none. */
static int32_t pace_of(const pron_result *result) {
    int64_t count = 0, start_ms = 0, end_ms = 0, left_out_ms = 0, inserted_ms = 0;
    for (uint32_t i = 0; i < result->word_count; i++) {
        const pron_word *word = &result->words[i];
        if (count && word->error == PRON_WORD_INSERTED)
            inserted_ms += (int64_t)word->end_ms - word->start_ms;
        for (uint32_t n = 0; n < word->syllable_count; n++) {
            if (word->syllables[n].start_ms == PRON_NONE)
                continue;
            if (!count++)
                start_ms = word->syllables[n].start_ms;
            end_ms = word->syllables[n].end_ms;
            left_out_ms = inserted_ms;
        }
    }
    for (uint32_t i = 0; i < result->pause_count; i++)
        left_out_ms += (int64_t)result->pauses[i].end_ms - result->pauses[i].start_ms;
    int64_t ms = end_ms - start_ms - left_out_ms;
    return count < FEWEST_SYLLABLES ? 0 : (int32_t)(count * 1000000 / (ms > 100 ? ms : 100));
}

static pron_tip pause_tip(const pron_result *result, int32_t score) {
    const pron_pause *longest = result->pauses;
    for (const pron_pause *one = longest; one < result->pauses + result->pause_count; one++)
        if (one->end_ms - one->start_ms > longest->end_ms - longest->start_ms)
            longest = one;
    pron_tip tip = delivery(result->pause_count == 1 ? "pause" : "pauses", score);
    tip.tenths = pron_divide(longest->end_ms - longest->start_ms, 100);
    for (pron_unit unit = pron_units_of(result); pron_next_unit(&unit);) {
        tip.unit = unit;
        if (pron_is_scored(&unit) && pron_unit_start_ms(&unit) > longest->start_ms)
            break;
    }
    return tip;
}

/* Whether no punctuation lies between a word and the next. */
static bool runs_on(const pron_result *result, const pron_word *word) {
    if (word->offset == PRON_NONE)
        return false;
    int32_t at = word->offset;
    for (const char *letter = word->text; *letter; letter++)
        at++;
    while (at < word[1].offset && result->text[at] == ' ')
        at++;
    return at == word[1].offset;
}

/* Names the unit before the longest gap that no punctuation explains. */
static pron_tip break_tip(const pron_result *result, int32_t score) {
    pron_tip tip = delivery("choppy", score);
    int32_t longest_ms = BREAK_MS - 1;
    pron_unit unit = pron_units_of(result);
    for (pron_unit before = unit; pron_next_unit(&unit); before = unit) {
        if (before.index < 0 || pron_unit_end_ms(&before) == PRON_NONE)
            continue;
        int32_t gap_ms = pron_unit_start_ms(&unit) - pron_unit_end_ms(&before);
        if (gap_ms > longest_ms && (unit.word == before.word || runs_on(result, before.word))) {
            longest_ms = gap_ms;
            tip.name = "gap";
            tip.unit = before;
        }
    }
    return tip;
}

static bool has_insertion(const pron_result *result) {
    for (uint32_t i = 0; i < result->word_count; i++)
        if (result->words[i].error == PRON_WORD_INSERTED)
            return true;
    return false;
}

/* Each has the score of what it would mend. Returns how many there are. */
static uint32_t find_flow_tips(const pron_result *result, pron_tip *found) {
    int32_t pace = pace_of(result), good = result->good_from,
            fluency = result->fluency == PRON_NONE ? 1000 : result->fluency;
    uint32_t count = 0;
    if (result->pause_count && result->word_count)
        found[count++] = pause_tip(result, pron_min(fluency, good));
    if (!pace)
        return count;
    bool is_slow = fluency < good && pace < SLOW_PACE;
    if (is_slow || (result->grade != PRON_GRADE_GOOD && pace > FAST_PACE)) {
        found[count] = is_slow ? delivery("slow", fluency) : delivery("fast", result->score);
        found[count++].tenths = pron_divide(pace, 100);
    } else if (fluency < good && !result->pause_count && !has_insertion(result)) {
        found[count++] = break_tip(result, fluency);
    }
    if (result->prosody != PRON_NONE && result->prosody < good && result->monotone != 1)
        found[count++] = delivery("rhythm", result->prosody + PROSODY_HANDICAP);
    return count;
}

static void offer_intonation(pron_tips *tips, const pron_result *result,
                             const pron_phrase *phrase) {
    pron_tip tip = {.kind = PRON_TIP_INTONATION,
                    .rank = PRON_RANK_MILD,
                    .score = INTONATION_SCORE,
                    .group = "intonation",
                    .name = phrase->intonation.expected == PRON_PITCH_RISE ? "rise" : "fall"};
    for (pron_unit unit = pron_units_of(result); pron_next_unit(&unit);)
        if (unit.word - result->words < phrase->first_word + phrase->word_count &&
            !pron_unit_miscue(&unit))
            tip.unit = unit;
    if (tip.unit.word)
        pron_offer_tip(tips, &tip);
}

void pron_offer_delivery_tips(pron_tips *tips, const pron_result *result) {
    pron_tip found[3], monotone = delivery("monotone", MONOTONE_SCORE);
    uint32_t count = find_flow_tips(result, found), worst = 0;
    for (uint32_t i = 1; i < count; i++)
        if (found[i].score < found[worst].score)
            worst = i;
    /* Fluency and prosody fall together, so only the worst may push a sound aside. */
    for (uint32_t i = 0; i < count; i++) {
        if (i != worst || found[i].score >= result->good_from)
            found[i].rank = i != worst ? PRON_RANK_CAUTION : PRON_RANK_DOUBT;
        pron_offer_tip(tips, &found[i]);
    }
    for (uint32_t i = 0; i < result->phrase_count; i++)
        if (result->phrases[i].intonation.verdict == PRON_VERDICT_WRONG)
            offer_intonation(tips, result, &result->phrases[i]);
    if (result->monotone == 1)
        pron_offer_tip(tips, &monotone);
}

#endif
