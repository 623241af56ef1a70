#include "judge/verdicts.h"

#include "base/fixed.h"
#include "judge/naming.h"

#define LONGEST_SOUND_MS 280

/* A classifier's, at one strictness. */
typedef struct cuts {
    int32_t doubtful_q10, wrong_q10, ramp_q10;
} cuts;

void pron_verdicts_create(pron_verdicts *verdicts, pron_arena *arena, const pron_script *bounds) {
    verdicts->phones = PRON_TAKE(arena, pron_phone_verdict, bounds->phone_count);
    verdicts->syllables = PRON_TAKE(arena, pron_syllable_verdict, bounds->syllable_count);
    verdicts->words = PRON_TAKE(arena, pron_word_verdict, bounds->word_count);
}

static cuts cuts_of(const pron_classifier *classifier, pron_strictness strictness) {
    pron_thresholds own = classifier->thresholds[strictness];
    return (cuts){own.doubtful_q10, own.wrong_q10,
                  pron_clamp(own.wrong_q10 - own.doubtful_q10, 1, classifier->ramp_q10)};
}

static uint8_t worse(uint8_t level, uint8_t other) {
    return other > level ? other : level;
}

static uint8_t level_of(int32_t odds_q10, cuts from) {
    return odds_q10 >= from.wrong_q10      ? PRON_VERDICT_WRONG
           : odds_q10 >= from.doubtful_q10 ? PRON_VERDICT_DOUBTFUL
                                           : PRON_VERDICT_RIGHT;
}

/* It starts gently, as most doubts are of right sounds. */
static int16_t fault_of(int32_t odds_q10, cuts from) {
    int32_t part_q10 = pron_clamp(odds_q10 - from.wrong_q10 + from.ramp_q10, 0, from.ramp_q10);
    return (int16_t)(part_q10 * PRON_WHOLE_FAULT / from.ramp_q10 * part_q10 / from.ramp_q10);
}

static void judge_sounds(pron_verdicts *verdicts, const pron_evidence *evidence, uint32_t index,
                         cuts from) {
    const pron_spoken *spoken = &evidence->outline->spoken[index];
    pron_syllable_verdict *syllable = &verdicts->syllables[index];
    int32_t worst_q10 = INT16_MIN;
    for (uint32_t segment = spoken->first_segment; segment < pron_end_segment(spoken); segment++) {
        int32_t odds_q10 = evidence->contests[segment].odds_q10;
        verdicts->phones[segment].level = level_of(odds_q10, from);
        verdicts->phones[segment].fault = fault_of(odds_q10, from);
        worst_q10 = pron_max(worst_q10, odds_q10);
    }
    syllable->level = level_of(worst_q10, from);
    syllable->fault = fault_of(worst_q10, from);
    pron_name_sounds(verdicts, evidence, index);
}

static void judge_tone(pron_syllable_verdict *verdict, const pron_syllable_evidence *found,
                       cuts from) {
    bool is_judged = found->tone_margin_q8 != PRON_NO_MARGIN;
    /* A cross names another tone, so the one that ranks first gets a doubt at worst. */
    int32_t odds_q10 = found->tone_rank == 1 ? pron_min(found->tone_odds_q10, from.wrong_q10 - 1)
                                             : found->tone_odds_q10;
    verdict->tone_level = is_judged ? level_of(odds_q10, from) : PRON_VERDICT_NONE;
    verdict->tone_fault = is_judged ? fault_of(odds_q10, from) : 0;
}

void pron_give_verdicts(pron_verdicts *verdicts, const pron_evidence *evidence,
                        const pron_judge *judge, pron_strictness strictness) {
    const pron_outline *outline = evidence->outline;
    for (uint32_t word = 0; word < evidence->utterance->graph->script.word_count; word++)
        verdicts->words[word] =
            (pron_word_verdict){PRON_WORD_OMITTED, PRON_STRESS_CORRECT, PRON_VERDICT_NONE};
    for (uint32_t first = 0, end; first < outline->spoken_count; first = end) {
        uint32_t word = outline->spoken[first].word;
        end = pron_end_of_word(outline, first);
        bool is_whole = end - first == pron_word_syllable_count(evidence->utterance, word);
        uint8_t level = is_whole ? PRON_VERDICT_RIGHT : PRON_VERDICT_WRONG;
        for (uint32_t i = first; i < end; i++) {
            pron_syllable_verdict *syllable = &verdicts->syllables[i];
            judge_sounds(verdicts, evidence, i, cuts_of(&judge->sounds, strictness));
            judge_tone(syllable, &evidence->syllables[i], cuts_of(&judge->tones, strictness));
            level = worse(level, worse(syllable->level, syllable->tone_level));
        }
        verdicts->words[word] = (pron_word_verdict){
            level == PRON_VERDICT_WRONG ? PRON_WORD_MISPRONOUNCED : PRON_WORD_CORRECT,
            pron_first_stress_error(evidence, first, end), level};
    }
}

bool pron_is_explained(const pron_verdicts *verdicts, const pron_utterance *utterance,
                       const pron_extra_speech *extra) {
    const pron_alignment *alignment = &utterance->alignment;
    if (extra->kind != PRON_INSERTION_NONE ||
        pron_ms_between(utterance, extra->start, extra->end) > LONGEST_SOUND_MS)
        return false;
    for (uint32_t i = 0; i < alignment->segment_count; i++) {
        const pron_phone_verdict *verdict = &verdicts->phones[i];
        if (verdict->level == PRON_VERDICT_WRONG && verdict->rival != PRON_NO_RIVAL &&
            alignment->segments[i].start <= extra->end + 1u &&
            alignment->segments[i].end + 1u >= extra->start)
            return true;
    }
    return false;
}
