#include "judge/ceilings.h"

#include "base/fixed.h"
#include "evidence/scales.h"

#define WHOLE PRON_WHOLE_FAULT
#define SYLLABLES_A_FAULT 7 /* with one wrong in so many, nothing is good */

typedef struct faults {
    int32_t syllables, sum;
    int32_t least_of_tones; /* of the full ones; PRON_NONE if none is judged */
    bool lacks_tones;
} faults;

typedef struct grades {
    int32_t medium_from, good_from;
} grades;

static int32_t part_way(int32_t from, int32_t to, int32_t part, int32_t whole) {
    return from + pron_divide((int64_t)(to - from) * pron_min(part, whole), whole);
}

/* Scores that are held down keep their order. */
static void hold_below(int16_t *score, int32_t ceiling, int32_t fault) {
    int32_t held = pron_clamp(ceiling - 1 - (1000 - *score) / 16, 0, *score);
    *score = (int16_t)part_way(*score, held, fault, WHOLE);
}

static void count_in(faults *found, const pron_scoring *from, uint32_t index) {
    const pron_syllable_verdict *verdict = &from->verdicts->syllables[index];
    uint8_t tone = from->evidence->outline->spoken[index].source->tone;
    bool is_light = tone == PRON_NEUTRAL_TONE;
    found->syllables++;
    found->sum += pron_max(verdict->fault, verdict->tone_fault >> is_light);
    found->lacks_tones |= tone && from->evidence->outline->is_whispered;
    if (!is_light && verdict->tone_level != PRON_VERDICT_NONE &&
        (found->least_of_tones == PRON_NONE || verdict->tone_fault < found->least_of_tones))
        found->least_of_tones = verdict->tone_fault;
}

/* Where syllables are judged whole, the ceiling goes on sinking with the share that are wrong, to
 * well within `bad`. Elsewhere it only rules out `good`: how much worse it is, the head says. The
 * least that rules it out is one cross, which for a neutral tone is half a fault. */
static void hold_whole(int16_t *score, faults found, grades cuts, bool is_by_syllables,
                       bool is_word) {
    int32_t all = WHOLE * found.syllables, least = WHOLE >> is_by_syllables;
    int32_t too_many = is_word ? least : pron_max(all / SYLLABLES_A_FAULT, least);
    int32_t ceiling = part_way(cuts.good_from, cuts.medium_from * 4 / 5,
                               is_by_syllables * pron_max(found.sum, too_many), all);
    if (found.sum)
        hold_below(score, part_way(1000, ceiling, found.sum, too_many), WHOLE);
    hold_below(score, cuts.medium_from, pron_max(found.least_of_tones, 0));
    hold_below(score, cuts.good_from, found.lacks_tones * WHOLE);
}

static void hold_syllable(pron_scores *scores, const pron_scoring *from, uint32_t index,
                          grades cuts) {
    const pron_spoken *spoken = &from->evidence->outline->spoken[index];
    const pron_syllable_verdict *verdict = &from->verdicts->syllables[index];
    int32_t ceiling = pron_is_whole_syllable(spoken) ? cuts.medium_from : cuts.good_from;
    for (uint32_t segment = spoken->first_segment; segment < pron_end_segment(spoken); segment++)
        hold_below(&scores->phones[segment], ceiling, from->verdicts->phones[segment].fault);
    hold_below(&scores->syllables[index].sound, ceiling, verdict->fault);
    if (verdict->tone_fault)
        hold_below(&scores->syllables[index].tone,
                   spoken->source->tone == PRON_NEUTRAL_TONE ? cuts.good_from : cuts.medium_from,
                   verdict->tone_fault);
}

void pron_hold_to_verdicts(pron_scores *scores, const pron_scoring *from) {
    const pron_outline *outline = from->evidence->outline;
    const grades cuts = {pron_clamp(pron_tenths(from->parameters->medium_from_q16), 0, 1000),
                         pron_clamp(pron_tenths(from->parameters->good_from_q16), 0, 1000)};
    const faults none = {0, 0, PRON_NONE, false};
    bool is_by_syllables = pron_is_whole_syllable(outline->spoken);
    faults all = none;
    for (uint32_t first = 0, end; first < outline->spoken_count; first = end) {
        faults own = none;
        end = pron_end_of_word(outline, first);
        for (uint32_t i = first; i < end; i++) {
            hold_syllable(scores, from, i, cuts);
            count_in(&own, from, i);
            count_in(&all, from, i);
        }
        hold_whole(&scores->words[outline->spoken[first].word].score, own, cuts, is_by_syllables,
                   true);
    }
    hold_whole(&scores->overall, all, cuts, is_by_syllables,
               from->evidence->utterance->graph->script.word_count == 1);
}
