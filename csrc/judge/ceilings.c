#include "judge/ceilings.h"

#include "base/fixed.h"
#include "evidence/scales.h"

#define SYLLABLES_A_SLIP 8 /* a text with no more slips than one in so many may still be good */
#define SLIP 2
#define MILD_SLIP 1

typedef struct faults {
    int32_t syllables, slips, full_tones, wrong_tones;
} faults;

typedef struct grades {
    int32_t medium_from, good_from;
} grades;

/* Scores that are held down keep their order. */
static void hold_below(int16_t *score, int32_t ceiling) {
    *score = (int16_t)pron_clamp(ceiling - 1 - (1000 - *score) / 16, 0, *score);
}

static void count_in(faults *found, const pron_marking *from, uint32_t index) {
    const pron_syllable_verdict *verdict = &from->verdicts->syllables[index];
    bool is_light = from->findings->outline->spoken[index].source->tone == PRON_NEUTRAL_TONE,
         is_tone_wrong = verdict->tone_level == PRON_VERDICT_WRONG;
    found->syllables++;
    found->full_tones += !is_light && verdict->tone_level != PRON_VERDICT_NONE;
    found->wrong_tones += !is_light && is_tone_wrong;
    if (verdict->level == PRON_VERDICT_WRONG || is_tone_wrong)
        found->slips += verdict->level != PRON_VERDICT_WRONG && is_light ? MILD_SLIP : SLIP;
}

/* Where syllables are judged whole, the ceiling sinks with the share that are wrong, to well within
 * `bad`. Elsewhere it only rules out `good`: how much worse it is, the raters' marks say. */
static int32_t ceiling_of(faults found, grades cuts, bool is_by_syllables) {
    if (!is_by_syllables)
        return cuts.good_from;
    int32_t ceiling =
        cuts.good_from -
        pron_divide((int64_t)(cuts.good_from - cuts.medium_from * 4 / 5) * found.slips,
                    SLIP * found.syllables);
    bool has_no_right_tone = found.wrong_tones && found.wrong_tones == found.full_tones;
    return has_no_right_tone ? pron_min(ceiling, cuts.medium_from) : ceiling;
}

static void hold_syllable(pron_marks *marks, const pron_marking *from, uint32_t index,
                          grades cuts) {
    const pron_spoken *spoken = &from->findings->outline->spoken[index];
    const pron_syllable_verdict *verdict = &from->verdicts->syllables[index];
    int32_t ceiling = pron_is_whole_syllable(spoken) ? cuts.medium_from : cuts.good_from;
    for (uint32_t segment = spoken->first_segment; segment < pron_end_segment(spoken); segment++)
        if (from->verdicts->phones[segment].level == PRON_VERDICT_WRONG)
            hold_below(&marks->phones[segment], ceiling);
    if (verdict->level == PRON_VERDICT_WRONG)
        hold_below(&marks->syllables[index].sound, ceiling);
    if (verdict->tone_level == PRON_VERDICT_WRONG)
        hold_below(&marks->syllables[index].tone,
                   spoken->source->tone == PRON_NEUTRAL_TONE ? cuts.good_from : cuts.medium_from);
}

void pron_hold_to_verdicts(pron_marks *marks, const pron_marking *from) {
    const pron_outline *outline = from->findings->outline;
    const grades cuts = {pron_clamp(pron_tenths(from->parameters->medium_from_q16), 0, 1000),
                         pron_clamp(pron_tenths(from->parameters->good_from_q16), 0, 1000)};
    bool is_by_syllables = pron_is_whole_syllable(outline->spoken);
    faults all = {0, 0, 0, 0};
    for (uint32_t first = 0, end; first < outline->spoken_count; first = end) {
        uint32_t word = outline->spoken[first].word;
        faults own = {0, 0, 0, 0};
        end = pron_end_of_word(outline, first);
        for (uint32_t i = first; i < end; i++) {
            hold_syllable(marks, from, i, cuts);
            count_in(&own, from, i);
            count_in(&all, from, i);
        }
        if (from->verdicts->words[word].level == PRON_VERDICT_WRONG)
            hold_below(&marks->words[word].score, ceiling_of(own, cuts, is_by_syllables));
    }
    bool is_one_word = from->findings->evidence->graph->script.word_count == 1;
    if (all.slips * SYLLABLES_A_SLIP > all.syllables * SLIP || (all.slips && is_one_word))
        hold_below(&marks->overall, ceiling_of(all, cuts, is_by_syllables));
    /* With nothing right and more said besides, it was hardly this text. */
    if (is_by_syllables && all.slips == SLIP * all.syllables && outline->inserted_ms)
        hold_below(&marks->overall, cuts.medium_from / 2);
}
