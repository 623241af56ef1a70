#include "score/marks.h"

#include "base/fixed.h"
#include "score/formulas.h"
#include "score/judge.h"

#define LOWEST_SOUND_SCORE 200 /* of the rank formula */

typedef struct marker {
    pron_report *report;
    const pron_evidence *evidence;
    const pron_head_work *head;
    const pron_stress_model *stress;
    const pron_parameters *parameters;
    bool by_rank;
} marker;

/* Sounds, and tones or stress. */
typedef struct means {
    pron_mean sound, tone;
} means;

static int32_t tenths(int32_t score_q16) {
    return (int32_t)pron_round_shift((int64_t)score_q16 * 10, 16);
}

static means no_means(const marker *self) {
    int32_t p_sound_q16 = self->by_rank ? self->parameters->p_sound_q16 : 0;
    return (means){{p_sound_q16, 0, 0}, {self->by_rank ? self->parameters->p_tone_q16 : 0, 0, 0}};
}

static int16_t sound_rank_score(const marker *self, int32_t rank, uint32_t rivals) {
    int32_t limit = pron_min(pron_shift32(self->parameters->rank_limit_q16, 16), (int32_t)rivals);
    return pron_rank_score(rank - 1, pron_max(limit, 1) - 1, self->parameters->k_sound_q16,
                           LOWEST_SOUND_SCORE);
}

bool pron_phone_is_wrong(const pron_spoken *spoken, uint32_t phone,
                         const pron_parameters *parameters) {
    if (spoken->source->entry != PRON_NO_SYLLABLE)
        return spoken->syllable->mispronounced && spoken->phones[phone].rank > 1;
    bool is_doubted =
        spoken->word->error == PRON_WORD_MISPRONOUNCED && spoken->phones[phone].rank > 1;
    return spoken->phones[phone].score <
           tenths(is_doubted ? parameters->sound_flag_below_q16 : parameters->phone_flag_below_q16);
}

/* Verdicts always come from the default scores: a rank cannot tell a near tie from an error. */
static void mark_sounds(const marker *self, const pron_spoken *spoken) {
    const pron_parameters *parameters = self->parameters;
    const pron_inventory *inventory = self->evidence->inventory;
    pron_syllable *syllable = spoken->syllable;
    bool is_ranked = spoken->source->entry != PRON_NO_SYLLABLE;
    int32_t sum = 0, lowest = 1000;
    for (uint32_t i = 0; i < syllable->phone_count; i++) {
        pron_phone *phone = &spoken->phones[i];
        uint32_t segment = spoken->first_segment + i;
        phone->score = self->head
                           ? self->head->phone_scores[segment]
                           : pron_margin_score(self->report->phone_margins_q8[segment],
                                               is_ranked ? parameters->sound : parameters->phone);
        lowest = pron_min(lowest, phone->score);
        if (self->by_rank)
            phone->score = sound_rank_score(self, phone->rank, inventory->phone_count);
        sum += phone->score;
    }
    if (!is_ranked) {
        syllable->score = (int16_t)pron_divide(sum, syllable->phone_count);
        syllable->mispronounced = lowest < tenths(parameters->phone_flag_below_q16);
        return;
    }
    syllable->score = pron_margin_score(spoken->sound_margin_q8, parameters->sound);
    syllable->mispronounced =
        syllable->rank > 1 && syllable->score < tenths(parameters->sound_flag_below_q16);
    if (self->by_rank)
        syllable->score = sound_rank_score(self, syllable->rank, inventory->syllable_count);
}

static void mark_tone(const marker *self, const pron_spoken *spoken) {
    pron_tone *tone = &spoken->syllable->tone;
    if (spoken->tone_margin_q8 == PRON_NO_MARGIN)
        return;
    tone->score = pron_margin_score(spoken->tone_margin_q8, self->parameters->tone);
    spoken->syllable->wrong_tone =
        tone->rank > 1 && tone->score < tenths(self->parameters->tone_flag_below_q16);
    if (self->by_rank)
        tone->score =
            pron_rank_score(tone->rank - 1, PRON_TONES - 1, self->parameters->k_tone_q16, 0);
}

static void add_syllable(means *total, const pron_spoken *spoken) {
    const pron_syllable *syllable = spoken->syllable;
    int32_t duration_ms = syllable->end_ms - syllable->start_ms;
    if (spoken->source->entry != PRON_NO_SYLLABLE)
        pron_mean_add(&total->sound, syllable->score, duration_ms);
    else
        for (uint32_t i = 0; i < syllable->phone_count; i++)
            pron_mean_add(&total->sound, spoken->phones[i].score,
                          spoken->phones[i].end_ms - spoken->phones[i].start_ms);
    if (syllable->tone.score != PRON_NONE)
        pron_mean_add(&total->tone, syllable->tone.score, duration_ms);
}

static int32_t rated_word_score(const marker *self, const pron_spoken *spoken) {
    return self->head->word_scores[self->evidence->alignment.segments[spoken->first_segment].word];
}

static void mark_stress(const marker *self, const pron_spoken *spoken, uint32_t count) {
    const pron_spoken *worst = NULL;
    for (uint32_t i = 0; i < count; i++)
        if (spoken[i].stress.score != PRON_NONE &&
            (!worst || spoken[i].stress.score < worst->stress.score))
            worst = &spoken[i];
    if (!worst)
        return;
    spoken->word->stress_score = worst->stress.score;
    if (self->head && !self->by_rank)
        spoken->word->stress_score =
            pron_stress_rate(self->stress, worst->stress, count, rated_word_score(self, spoken),
                             self->head->sentence_scores[PRON_HEAD_ACCURACY]);
}

/* In a language without tones, the rank formula gives their place to word stress. */
static void add_stress(const marker *self, means *total, const pron_word *word) {
    if (self->by_rank && word->stress_score != PRON_NONE)
        pron_mean_add(
            &total->tone,
            pron_rank_score(1000 - word->stress_score, 1000, self->parameters->k_tone_q16, 0),
            word->end_ms - word->start_ms);
}

static int16_t combine(const marker *self, const means *total) {
    return pron_blend(pron_mean_value(&total->sound), pron_mean_value(&total->tone),
                      self->by_rank ? self->parameters->w_q16 : self->parameters->sound_weight_q16);
}

static void mark_word(const marker *self, uint32_t first, uint32_t end, means *sentence) {
    const pron_spoken *spoken = self->report->spoken;
    pron_word *word = spoken[first].word;
    means own = no_means(self);
    bool is_wrong = end - first < word->syllable_count;
    for (uint32_t i = first; i < end; i++) {
        mark_sounds(self, &spoken[i]);
        mark_tone(self, &spoken[i]);
        add_syllable(&own, &spoken[i]);
        add_syllable(sentence, &spoken[i]);
        is_wrong |= spoken[i].syllable->mispronounced || spoken[i].syllable->wrong_tone;
    }
    mark_stress(self, &spoken[first], end - first);
    add_stress(self, &own, word);
    add_stress(self, sentence, word);
    int32_t score = combine(self, &own),
            flag_below = tenths(self->parameters->sound_flag_below_q16);
    if (self->head) {
        int32_t rated = rated_word_score(self, &spoken[first]);
        is_wrong |= rated < flag_below;
        score = self->by_rank ? score : rated;
    } else if (!self->by_rank && spoken[first].source->entry == PRON_NO_SYLLABLE) {
        is_wrong |= score < flag_below;
    }
    word->score = (int16_t)pron_divide((int64_t)score * (end - first), word->syllable_count);
    word->error = is_wrong ? PRON_WORD_MISPRONOUNCED : PRON_WORD_CORRECT;
}

static void mark_refusal(const marker *self) {
    pron_result *result = &self->report->result;
    result->score = result->accuracy = result->completeness = 0;
    result->tone = self->evidence->inventory->syllable_count ? 0 : PRON_NONE;
    result->fluency = 0;
    result->prosody = self->head ? 0 : PRON_NONE;
    result->grade = PRON_GRADE_BAD;
}

void pron_mark(pron_report *report, const pron_evidence *evidence, const pron_head_work *head,
               const pron_stress_model *stress, const pron_parameters *parameters,
               pron_method method) {
    const marker self = {report, evidence, head, stress, parameters, method == PRON_METHOD_RANK};
    pron_result *result = &report->result;
    if (!report->spoken_count) {
        mark_refusal(&self);
        return;
    }
    means total = no_means(&self);
    for (uint32_t first = 0; first < report->spoken_count; first = pron_end_of_word(report, first))
        mark_word(&self, first, pron_end_of_word(report, first), &total);

    int32_t raw = combine(&self, &total);
    result->accuracy = pron_mean_value(&total.sound);
    result->tone = evidence->inventory->syllable_count ? pron_mean_value(&total.tone) : PRON_NONE;
    result->fluency = (int16_t)pron_divide((int64_t)report->speaking_ms * 1000,
                                           report->speaking_ms + report->faltering_ms);
    result->prosody = PRON_NONE;
    result->completeness = (int16_t)pron_divide(report->spoken_slots * 1000, report->slot_count);
    if (head && !self.by_rank) {
        raw = head->sentence_scores[PRON_HEAD_TOTAL];
        result->accuracy = head->sentence_scores[PRON_HEAD_ACCURACY];
        result->fluency = head->sentence_scores[PRON_HEAD_FLUENCY];
        result->prosody = head->sentence_scores[PRON_HEAD_PROSODY];
    }
    int64_t scaled_q16 =
        self.by_rank
            ? (int64_t)raw * parameters->rank_gain_q16 + (int64_t)parameters->rank_offset_q16 * 10
            : (int64_t)raw * parameters->gain_q16 + (int64_t)parameters->offset_q16 * 10;
    result->score = (int16_t)pron_divide(
        pron_clamp(pron_round_shift(scaled_q16, 16), 0, 1000) * result->completeness, 1000);
    result->grade = result->score >= tenths(parameters->good_from_q16)     ? PRON_GRADE_GOOD
                    : result->score >= tenths(parameters->medium_from_q16) ? PRON_GRADE_MEDIUM
                                                                           : PRON_GRADE_BAD;
}
