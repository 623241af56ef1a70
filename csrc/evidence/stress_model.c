#include "evidence/stress_model.h"

#include "base/fixed.h"
#include "base/parameters.h"
#include "text/script.h"

#define ONE 1024
#define RATER_INPUTS 6
#define BEST_RATING_WITH_ERROR 700
#define STRICTNESS_STEP_Q10 (ONE * 3 / 4)
#define LONGEST_MARGIN_Q10 (8 * ONE)

enum { UNSTRESSED, PRIMARY, SECONDARY, LEVELS };

bool pron_stress_open(pron_stress_model *model, const pron_container *pack, uint32_t phone_count) {
    pron_reader reader = pron_section(pack, "STRS");
    model->present = reader.next != NULL;
    if (!model->present)
        return true;
    const int16_t *thresholds_q10 = PRON_READ(&reader, int16_t, 2);
    if (pron_read_u32(&reader) != phone_count || reader.failed)
        return false;
    model->wrong_below_q10 = thresholds_q10[0];
    model->both_above_q10 = thresholds_q10[1];
    model->is_reduced = PRON_READ(&reader, uint8_t, phone_count);
    if (!pron_mlp_open(&model->listener, &reader) || !pron_mlp_open(&model->rater, &reader))
        return false;
    model->traits = model->listener.input_count == PRON_STRESS_INPUTS
                        ? PRON_READ(&reader, pron_vowel_quality, phone_count)
                        : NULL;
    return (model->traits || model->listener.input_count == PRON_STRESS_INPUT_QUALITY) &&
           model->listener.output_count == LEVELS && model->rater.input_count == RATER_INPUTS &&
           model->rater.output_count == 1;
}

/* A syllable's prominence is its log odds of primary stress against the likelier other level. */
static uint32_t listen(const pron_stress_model *model, const pron_spoken_word *spoken,
                       int16_t *prominences_q10, uint8_t *heard) {
    pron_word_cues word;
    uint32_t strongest = 0, count = spoken->count;
    pron_word_cues_init(&word, spoken);
    for (uint32_t i = 0; i < count; i++) {
        int16_t scores_q10[LEVELS];
        pron_mlp_run(&model->listener, pron_stress_inputs(&word, i), scores_q10);
        heard[i] = scores_q10[SECONDARY] > scores_q10[UNSTRESSED] ? SECONDARY : UNSTRESSED;
        prominences_q10[i] = pron_saturate16(scores_q10[PRIMARY] - scores_q10[heard[i]]);
        if (prominences_q10[i] > 0)
            heard[i] = SECONDARY;
        if (prominences_q10[i] > prominences_q10[strongest])
            strongest = i;
    }
    if (count > 1 || heard[0] != UNSTRESSED)
        heard[strongest] = PRIMARY;
    return strongest;
}

pron_stress_verdict pron_stress_judge(const pron_stress_model *model, const pron_spoken_word *word,
                                      const uint8_t *expected, pron_strictness strictness,
                                      uint8_t *heard) {
    pron_stress_verdict verdict = {PRON_STRESS_CORRECT, 1000, LONGEST_MARGIN_Q10};
    int16_t prominences_q10[PRON_MAX_READING_PHONES];
    uint32_t strongest = listen(model, word, prominences_q10, heard);
    int32_t best_q10[LEVELS] = {INT32_MIN, INT32_MIN, INT32_MIN};
    for (uint32_t i = 0; i < word->count; i++) {
        uint32_t level = expected[i] < LEVELS ? expected[i] : UNSTRESSED;
        best_q10[level] = pron_max(best_q10[level], prominences_q10[i]);
    }
    int32_t rival_q10 = pron_max(best_q10[UNSTRESSED], best_q10[SECONDARY]);
    if (best_q10[PRIMARY] == INT32_MIN || rival_q10 == INT32_MIN)
        return verdict;

    /* Halved, because each syllable's odds already weigh it against the other. */
    int32_t margin_q10 = (best_q10[PRIMARY] - rival_q10) / 2;
    verdict.margin_q10 = (int16_t)pron_clamp(margin_q10, -LONGEST_MARGIN_Q10, LONGEST_MARGIN_Q10);
    int32_t chance_q16 = pron_sigmoid_q16((verdict.margin_q10 - model->wrong_below_q10) * 64);
    verdict.score = (int16_t)pron_round_shift(chance_q16 * 1000, 16);
    int32_t shift_q10 = pron_severity(strictness) * STRICTNESS_STEP_Q10;
    if (margin_q10 < 0 && margin_q10 < model->wrong_below_q10 + shift_q10) {
        verdict.error = expected[strongest] == SECONDARY ? PRON_STRESS_SWAPPED
                        : model->is_reduced[word->spans[strongest].nucleus]
                            ? PRON_STRESS_ON_UNSTRESSED
                            : PRON_STRESS_WRONG_SYLLABLE;
    } else if (pron_min(best_q10[PRIMARY], best_q10[SECONDARY]) >
               model->both_above_q10 - shift_q10) {
        verdict.error = PRON_STRESS_NOT_DISTINCT;
        verdict.score = (int16_t)pron_min(verdict.score, 500);
    }
    return verdict;
}

int16_t pron_stress_rate(const pron_stress_model *model, pron_stress_verdict verdict,
                         uint32_t syllable_count, int32_t word_score, int32_t sentence_score) {
    int16_t word_q10 = (int16_t)(pron_clamp(word_score, 0, 1000) * ONE / 1000), fault_q10;
    const int16_t inputs_q10[RATER_INPUTS] = {
        syllable_count > 1 ? ONE : 0,
        syllable_count > 2 ? ONE : 0,
        verdict.margin_q10,
        word_q10,
        syllable_count > 1 ? word_q10 : 0,
        (int16_t)(pron_clamp(sentence_score, 0, 1000) * ONE / 1000)};
    pron_mlp_run(&model->rater, inputs_q10, &fault_q10);
    int32_t rating = 1000 - pron_clamp(fault_q10, 0, ONE) * 1000 / ONE;
    return (int16_t)(verdict.error ? pron_min(rating, BEST_RATING_WITH_ERROR) : rating);
}
