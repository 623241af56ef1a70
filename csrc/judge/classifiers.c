#include "judge/classifiers.h"

#include "base/fixed.h"
#include "base/memory.h"
#include "evidence/scales.h"
#include "judge/sound_inputs.h"
#include "judge/tone_inputs.h"

#define BAR_STEP 150 /* how far strictness moves a bar on a score, and how far doubt reaches */
#define RAMP_Q10 1536
#define LOG_OF_A_THIRD_Q8 (-281)
#define GUESS_ALLOWANCE_Q10 (4 * 1024) /* a guessed reading is often a sound from the true one */

/* A perceptron of one layer, laid out as in a pack. */
#define LINEAR(name, inputs, ...)                                                                  \
    static const struct {                                                                          \
        uint32_t layer_count;                                                                      \
        uint16_t header[4];                                                                        \
        int32_t bias;                                                                              \
        int16_t weights[inputs];                                                                   \
    } name = {1, {inputs, 1, 0, 0}, 0, {__VA_ARGS__}}

LINEAR(BY_MARGIN, PRON_SOUND_INPUT_MARGIN + 1, [PRON_SOUND_INPUT_MARGIN] = -4);
LINEAR(BY_HEAD, PRON_SOUND_INPUT_WORD_LOSS + 1, [PRON_SOUND_INPUT_PHONE_LOSS] = 2,
       [PRON_SOUND_INPUT_WORD_LOSS] = 2);
LINEAR(BY_LEAD, PRON_JUDGED_TONE_INPUT_LEAD + 1, [PRON_JUDGED_TONE_INPUT_LEAD] = 2);

/* A cross for a phone that the head scores about 50, in a word that it scores about 70. */
static const pron_thresholds ON_HEAD[] = {{8600, 10000}, {10000, 11200}, {6600, 8600}};

static void open_linear(pron_classifier *self, const void *bytes, uint32_t size) {
    pron_mlp_open(&self->mlp, &(pron_reader){bytes, size, false});
}

static void set_thresholds(pron_classifier *self, const pron_thresholds *thresholds) {
    memcpy(self->thresholds, thresholds, sizeof self->thresholds);
    self->origin_q10 = thresholds[PRON_STRICTNESS_NORMAL].wrong_q10;
}

static int16_t odds_at_score_q10(int32_t score, pron_margin_scale scale) {
    uint32_t tenths = (uint32_t)pron_clamp(score, 1, 999);
    int64_t logit_q16 = pron_log_q16(1000 - tenths) - pron_log_q16(tenths);
    return pron_saturate16((logit_q16 * scale.width_q16 / PRON_ONE_Q16 - scale.centre_q16) / 64);
}

/* For odds that are only a margin, turned round. */
static void set_bars(pron_classifier *self, pron_margin_scale scale, int32_t bar_q16) {
    for (int strictness = 0; strictness < PRON_STRICTNESSES; strictness++) {
        int32_t bar = pron_tenths(bar_q16) + pron_severity((pron_strictness)strictness) * BAR_STEP;
        self->thresholds[strictness] = (pron_thresholds){odds_at_score_q10(bar + BAR_STEP, scale),
                                                         odds_at_score_q10(bar, scale)};
    }
    self->origin_q10 = 0;
}

static bool read_classifier(pron_classifier *self, pron_reader *reader, uint32_t most_inputs) {
    const pron_thresholds *thresholds = PRON_READ(reader, pron_thresholds, PRON_STRICTNESSES);
    if (!thresholds || !pron_mlp_open(&self->mlp, reader))
        return false;
    set_thresholds(self, thresholds);
    return self->mlp.input_count <= most_inputs && self->mlp.output_count == 1;
}

bool pron_judge_open(pron_judge *self, const pron_container *pack, const pron_rivals *rivals,
                     const pron_parameters *parameters, bool has_syllables, bool has_head) {
    pron_reader reader = pron_section(pack, "JUDG"), rest = rivals->rest;
    self->precedes_head = false;
    self->extra_odds_q10 = NULL;
    /* An older pack's scale was fitted to scores that a doubt does not hold down. */
    self->sounds.ramp_q10 = self->tones.ramp_q10 = reader.next ? RAMP_Q10 : 1;
    self->least_tone_score_q8 = reader.next ? LOG_OF_A_THIRD_Q8 : INT16_MIN;
    if (reader.next) {
        bool is_sound = read_classifier(&self->sounds, &reader, PRON_SOUND_INPUTS) &&
                        read_classifier(&self->tones, &reader, PRON_JUDGED_TONE_INPUTS);
        if (reader.left)
            self->extra_odds_q10 = PRON_READ(&reader, int16_t, rivals->count);
        return is_sound && !reader.failed;
    }
    open_linear(&self->tones, &BY_LEAD, sizeof BY_LEAD);
    if (rest.left) {
        self->precedes_head = has_head;
        set_thresholds(&self->sounds, rivals->tables->sound);
        set_thresholds(&self->tones, rivals->tables->tone);
        return pron_mlp_open(&self->sounds.mlp, &rest) && self->sounds.mlp.output_count == 1 &&
               self->sounds.mlp.input_count <= PRON_SOUND_INPUTS;
    }
    set_bars(&self->tones, parameters->tone, parameters->tone_flag_below_q16);
    if (PRON_HAS_ENGLISH && has_head) {
        open_linear(&self->sounds, &BY_HEAD, sizeof BY_HEAD);
        set_thresholds(&self->sounds, ON_HEAD);
    } else {
        open_linear(&self->sounds, &BY_MARGIN, sizeof BY_MARGIN);
        set_bars(&self->sounds, has_syllables ? parameters->sound : parameters->phone,
                 has_syllables ? parameters->sound_flag_below_q16
                               : parameters->phone_flag_below_q16);
    }
    return true;
}

void pron_weigh_sounds(pron_evidence *evidence, const pron_judge *judge) {
    const pron_utterance *utterance = evidence->utterance;
    pron_sound_context context = {.evidence = evidence};
    for (uint32_t i = 0; i < utterance->alignment.segment_count; i++) {
        int16_t inputs_q10[PRON_SOUND_INPUTS], odds_q10;
        pron_sound_inputs(&context, i, inputs_q10);
        pron_mlp_run(&judge->sounds.mlp, inputs_q10, &odds_q10);
        bool is_guessed =
            utterance->graph->script.words[utterance->alignment.segments[i].word].guessed;
        pron_contest *contest = &evidence->contests[i];
        int32_t extra_q10 = judge->extra_odds_q10 && contest->near_rival != PRON_NO_RIVAL
                                ? judge->extra_odds_q10[contest->near_rival]
                                : 0;
        contest->odds_q10 =
            pron_saturate16(odds_q10 + extra_q10 - is_guessed * GUESS_ALLOWANCE_Q10);
    }
}

void pron_weigh_tones(pron_evidence *evidence, const pron_judge *judge) {
    int16_t confidence_q10 = pron_tone_confidence_q10(evidence);
    for (uint32_t i = 0; i < evidence->outline->spoken_count; i++) {
        const pron_script_syllable *source = evidence->outline->spoken[i].source;
        pron_syllable_evidence *found = &evidence->syllables[i];
        int16_t inputs_q10[PRON_JUDGED_TONE_INPUTS];
        if (found->tone_margin_q8 == PRON_NO_MARGIN)
            continue;
        pron_tone_inputs(evidence, confidence_q10, i, source->tone, source->right_tones,
                         inputs_q10);
        pron_mlp_run(&judge->tones.mlp, inputs_q10, &found->tone_odds_q10);
        /* A tick needs evidence for the tone, and not only a lack of it for another. */
        if (inputs_q10[PRON_JUDGED_TONE_INPUT_RIGHT_SCORE] < judge->least_tone_score_q8)
            found->tone_odds_q10 = (int16_t)pron_max(
                found->tone_odds_q10, judge->tones.thresholds[PRON_STRICTNESS_NORMAL].doubtful_q10);
    }
}
