/* Verdicts rest on the contests, and on the head if there is one; in a pack without contests, on
 * margins. That holds under every method: a rank cannot tell a near tie from an error. */
#include "judge/verdicts.h"

#include "base/fixed.h"
#include "evidence/scales.h"
#include "judge/naming.h"

/* How far strictness moves a bar on a fit, and how far above the bar doubt reaches. Raters' marks
 * crowd at the top of the scale, so the bar on a word's mean moves less. */
#define BAR_STEP 150
#define WORD_BAR_STEP 60

typedef struct judge {
    pron_verdicts *verdicts;
    const pron_findings *findings;
    const pron_parameters *parameters;
    pron_strictness strictness;
} judge;

void pron_verdicts_create(pron_verdicts *verdicts, pron_arena *arena, const pron_script *bounds) {
    verdicts->phones = PRON_TAKE(arena, pron_phone_verdict, bounds->phone_count);
    verdicts->syllables = PRON_TAKE(arena, pron_syllable_verdict, bounds->syllable_count);
    verdicts->words = PRON_TAKE(arena, pron_word_verdict, bounds->word_count);
}

static void raise_to(uint8_t *level, uint8_t other) {
    *level = other > *level ? other : *level;
}

static uint8_t level_of_fit(const judge *self, int32_t fit, int32_t bar_q16, int32_t step) {
    int32_t bar = pron_tenths(bar_q16) + pron_severity(self->strictness) * step;
    return fit < bar          ? PRON_VERDICT_WRONG
           : fit < bar + step ? PRON_VERDICT_DOUBTFUL
                              : PRON_VERDICT_RIGHT;
}

static uint8_t level_of_odds(const judge *self, int32_t odds_q10, const pron_lines *lines) {
    return odds_q10 >= lines[self->strictness].wrong_q10      ? PRON_VERDICT_WRONG
           : odds_q10 >= lines[self->strictness].doubtful_q10 ? PRON_VERDICT_DOUBTFUL
                                                              : PRON_VERDICT_RIGHT;
}

/* The margin is the distance from the line at which, at normal strictness, a cross is given. */
static int16_t fit_of_odds(int32_t odds_q10, const pron_lines *lines, pron_margin_scale scale) {
    return pron_margin_score((lines[PRON_STRICTNESS_NORMAL].wrong_q10 - odds_q10) / 4, scale);
}

/* A guessed reading is often a sound away from the true one, so only the head may cross it. */
static bool is_forgiven(const judge *self, uint32_t segment) {
    const pron_findings *findings = self->findings;
    uint32_t word = findings->evidence->alignment.segments[segment].word;
    return findings->head &&
           (findings->evidence->graph->script.words[word].guessed ||
            findings->head->word_scores[word] - pron_severity(self->strictness) * WORD_BAR_STEP >=
                findings->rivals->tables->forgiven_from);
}

static void judge_phone(const judge *self, uint32_t segment, bool is_part) {
    const pron_findings *findings = self->findings;
    const pron_parameters *parameters = self->parameters;
    pron_phone_verdict *verdict = &self->verdicts->phones[segment];
    pron_margin_scale scale = is_part ? parameters->sound : parameters->phone;
    verdict->level = PRON_VERDICT_RIGHT;
    if (findings->rivals) {
        const pron_lines *lines = findings->rivals->tables->sound;
        verdict->fit = fit_of_odds(findings->contests[segment].odds_q10, lines, scale);
        verdict->level = level_of_odds(self, findings->contests[segment].odds_q10, lines);
    } else {
        verdict->fit = pron_margin_score(findings->phones[segment].margin_q8, scale);
    }
    if (findings->head)
        verdict->fit = findings->head->phone_scores[segment];
    if (verdict->level == PRON_VERDICT_WRONG && is_forgiven(self, segment))
        verdict->level = PRON_VERDICT_DOUBTFUL;
    if (findings->head || (!findings->rivals && !is_part))
        raise_to(&verdict->level,
                 level_of_fit(self, verdict->fit, parameters->phone_flag_below_q16, BAR_STEP));
}

/* Where a syllable or a word is at fault as a whole, one of its phones takes the blame: that with
 * the most against it in the contests, if they doubt any, or else that which fits worst. */
static void blame_worst(const judge *self, uint32_t first, uint32_t end, uint8_t level) {
    const pron_findings *findings = self->findings;
    pron_phone_verdict *phones = self->verdicts->phones;
    uint32_t worst = first, likeliest = first;
    for (uint32_t segment = first + 1; segment < end; segment++) {
        if (phones[segment].fit < phones[worst].fit)
            worst = segment;
        if (findings->rivals &&
            findings->contests[segment].odds_q10 > findings->contests[likeliest].odds_q10)
            likeliest = segment;
    }
    if (findings->rivals &&
        findings->contests[likeliest].odds_q10 >=
            findings->rivals->tables->sound[PRON_STRICTNESS_NORMAL].doubtful_q10)
        worst = likeliest;
    raise_to(&phones[worst].level, level);
}

static void judge_by_syllable_margin(const judge *self, uint32_t index) {
    const pron_findings *findings = self->findings;
    const pron_spoken *spoken = &findings->outline->spoken[index];
    pron_syllable_verdict *verdict = &self->verdicts->syllables[index];
    uint32_t end = pron_end_segment(spoken) - (spoken->source->is_erhua != 0);
    verdict->fit = pron_margin_score(findings->syllables[index].margin_q8, self->parameters->sound);
    if (findings->syllables[index].rank == 1)
        return;
    uint8_t level =
        level_of_fit(self, verdict->fit, self->parameters->sound_flag_below_q16, BAR_STEP);
    blame_worst(self, spoken->first_segment, end, level);
    for (uint32_t segment = spoken->first_segment; segment < end; segment++)
        if (findings->phones[segment].rank > 1)
            raise_to(&self->verdicts->phones[segment].level, level);
}

static void judge_sounds(const judge *self, uint32_t index) {
    const pron_spoken *spoken = &self->findings->outline->spoken[index];
    bool is_whole = pron_is_whole_syllable(spoken);
    int32_t sum = 0, lowest = 1000;
    for (uint32_t segment = spoken->first_segment; segment < pron_end_segment(spoken); segment++) {
        judge_phone(self, segment, is_whole);
        lowest = pron_min(lowest, self->verdicts->phones[segment].fit);
        sum += self->verdicts->phones[segment].fit;
    }
    self->verdicts->syllables[index].fit =
        (int16_t)(is_whole ? lowest : pron_divide(sum, spoken->source->phone_count));
    if (is_whole && !self->findings->rivals)
        judge_by_syllable_margin(self, index);
}

static void judge_tone(const judge *self, uint32_t index) {
    const pron_syllable_finding *found = &self->findings->syllables[index];
    const pron_parameters *parameters = self->parameters;
    pron_syllable_verdict *verdict = &self->verdicts->syllables[index];
    verdict->tone_fit = PRON_NONE;
    verdict->tone_level = PRON_VERDICT_NONE;
    if (found->tone_margin_q8 == PRON_NO_MARGIN)
        return;
    if (self->findings->rivals) {
        const pron_lines *lines = self->findings->rivals->tables->tone;
        verdict->tone_fit = fit_of_odds(found->tone_odds_q10, lines, parameters->tone);
        verdict->tone_level = level_of_odds(self, found->tone_odds_q10, lines);
    } else {
        verdict->tone_fit = pron_margin_score(found->tone_margin_q8, parameters->tone);
        verdict->tone_level =
            level_of_fit(self, verdict->tone_fit, parameters->tone_flag_below_q16, BAR_STEP);
    }
    if (found->tone_rank == 1 && verdict->tone_level == PRON_VERDICT_WRONG)
        verdict->tone_level = PRON_VERDICT_DOUBTFUL;
    /* A full tone for the neutral one is a mild fault, and loses half as much. */
    if (self->findings->outline->spoken[index].source->tone == PRON_NEUTRAL_TONE)
        verdict->tone_fit = (int16_t)((verdict->tone_fit + 1000) / 2);
}

/* A word can be wrong though no one of its phones is. */
static void judge_as_a_whole(const judge *self, const pron_spoken *first, const pron_spoken *last) {
    const pron_findings *findings = self->findings;
    uint32_t start = first->first_segment, end = pron_end_segment(last);
    int32_t sum = 0;
    if (pron_is_whole_syllable(first) || (findings->rivals && !findings->head))
        return;
    for (uint32_t segment = start; segment < end; segment++)
        sum += self->verdicts->phones[segment].fit;
    int32_t fit =
        findings->head ? findings->head->word_scores[first->word] : pron_divide(sum, end - start);
    blame_worst(self, start, end,
                level_of_fit(self, fit, self->parameters->sound_flag_below_q16, WORD_BAR_STEP));
}

static void judge_word(const judge *self, uint32_t first, uint32_t end) {
    pron_verdicts *verdicts = self->verdicts;
    const pron_spoken *spoken = self->findings->outline->spoken;
    uint32_t word = spoken[first].word;
    uint8_t level = end - first < pron_word_syllable_count(self->findings->evidence, word)
                        ? PRON_VERDICT_WRONG
                        : PRON_VERDICT_RIGHT;
    for (uint32_t i = first; i < end; i++) {
        judge_sounds(self, i);
        judge_tone(self, i);
    }
    judge_as_a_whole(self, &spoken[first], &spoken[end - 1]);
    for (uint32_t i = first; i < end; i++) {
        pron_syllable_verdict *syllable = &verdicts->syllables[i];
        syllable->level = PRON_VERDICT_RIGHT;
        for (uint32_t at = spoken[i].first_segment; at < pron_end_segment(&spoken[i]); at++)
            raise_to(&syllable->level, verdicts->phones[at].level);
        pron_name_sounds(verdicts, self->findings, i);
        raise_to(&level, syllable->level);
        raise_to(&level, syllable->tone_level);
    }
    verdicts->words[word] = (pron_word_verdict){
        level == PRON_VERDICT_WRONG ? PRON_WORD_MISPRONOUNCED : PRON_WORD_CORRECT,
        pron_first_stress_error(self->findings, first, end), level};
}

void pron_give_verdicts(pron_verdicts *verdicts, const pron_findings *findings,
                        const pron_parameters *parameters, pron_strictness strictness) {
    const pron_outline *outline = findings->outline;
    const judge self = {verdicts, findings, parameters, strictness};
    for (uint32_t word = 0; word < findings->evidence->graph->script.word_count; word++)
        verdicts->words[word] =
            (pron_word_verdict){PRON_WORD_OMITTED, PRON_STRESS_CORRECT, PRON_VERDICT_NONE};
    for (uint32_t first = 0, end; first < outline->spoken_count; first = end) {
        end = pron_end_of_word(outline, first);
        judge_word(&self, first, end);
    }
}
