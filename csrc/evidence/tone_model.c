#include "evidence/tone_model.h"

#include "acoustic/softmax.h"
#include "align/costs.h"
#include "base/fixed.h"
#include "evidence/tone_cues.h"

#define MAX_GAUSSIANS 128
#define LEAST_LIKELY_Q8 (16 * 256) /* as for the network, whose costs end there */
#define MAX_DEVIATIONS_Q8 (16 * 256)

typedef struct pron_tone_gaussian {
    int16_t log_scale_q8; /* the weight over the product of the deviations */
    int16_t mean_st_q8[PRON_LEGENDRE_TERMS];
    int16_t inverse_deviation_q10[PRON_LEGENDRE_TERMS];
} pron_tone_gaussian;

bool pron_tone_open(pron_tone_model *model, const pron_container *pack) {
    pron_reader reader = pron_section(pack, "TONE");
    model->present = reader.next != NULL;
    model->weights = NULL;
    if (!model->present) {
        return true;
    }
    uint32_t per_tone = pron_read_u32(&reader), gmm_weight_q8 = pron_read_u32(&reader);
    model->has_classifier = pron_read_u32(&reader) != 0;
    if (per_tone < 1 || per_tone > MAX_GAUSSIANS || gmm_weight_q8 > 256) {
        return false;
    }
    model->gaussians_per_tone = per_tone;
    model->gmm_weight_q8 = (int32_t)gmm_weight_q8;
    model->gaussians =
        PRON_READ(&reader, pron_tone_gaussian, PRON_TONE_BASELINES * PRON_TONES * per_tone);
    if (reader.failed || !model->has_classifier) {
        return !reader.failed;
    }
    if (!pron_mlp_open(&model->classifier, &reader)) {
        return false;
    }
    model->weights = reader.left ? PRON_READ(&reader, pron_tone_weights, 2) : NULL;
    return !reader.failed && model->classifier.input_count == PRON_TONE_INPUTS &&
           model->classifier.output_count == PRON_TONES;
}

/* ln(e^a + e^b) */
static int32_t log_add_q8(int32_t a, int32_t b) {
    int32_t apart = pron_abs(a - b), larger = pron_max(a, b);
    if (apart > 6 * 256) {
        return larger;
    }
    int32_t sum_q16 = PRON_ONE_Q16 + pron_exp_q16(-apart * 256);
    return larger + (pron_log_q16((uint64_t)sum_q16) + 128) / 256;
}

static int32_t gaussian_log_q8(const pron_tone_gaussian *gaussian, const int16_t *terms_st_q8) {
    int32_t squares_q16 = 0;
    for (int term = 0; term < PRON_LEGENDRE_TERMS; term++) {
        int32_t apart = pron_abs(terms_st_q8[term] - gaussian->mean_st_q8[term]);
        int32_t deviations_q8 = pron_clamp(apart * gaussian->inverse_deviation_q10[term] / 1024,
                                           -MAX_DEVIATIONS_Q8, MAX_DEVIATIONS_Q8);
        squares_q16 += deviations_q8 * deviations_q8;
    }
    return gaussian->log_scale_q8 - squares_q16 / 512;
}

static int32_t mixture_log_q8(const pron_tone_model *model, const pron_tone_cues *cues,
                              uint32_t tone) {
    if (cues->baseline == PRON_TONE_NO_PITCH) {
        return 0;
    }
    uint32_t mixture = (uint32_t)cues->baseline * PRON_TONES + tone;
    const pron_tone_gaussian *gaussians = model->gaussians + mixture * model->gaussians_per_tone;
    int32_t total = gaussian_log_q8(gaussians, cues->legendre_st_q8);
    for (uint32_t index = 1; index < model->gaussians_per_tone; index++) {
        total = log_add_q8(total, gaussian_log_q8(&gaussians[index], cues->legendre_st_q8));
    }
    return total;
}

/* Returns what was taken off. */
static int32_t normalise(int32_t scores_q8[PRON_TONES]) {
    int32_t total = scores_q8[0];
    for (uint32_t tone = 1; tone < PRON_TONES; tone++) {
        total = log_add_q8(total, scores_q8[tone]);
    }
    for (uint32_t tone = 0; tone < PRON_TONES; tone++) {
        scores_q8[tone] -= total;
    }
    return total;
}

void pron_tone_classify(const pron_tone_model *model, const pron_track *track,
                        const pron_syllable_span *spans, uint32_t count, uint32_t index,
                        const pron_pitch_range *recording, const pron_pitch_range *speaker,
                        bool gmm_only, int32_t log_probabilities_q8[PRON_TONES]) {
    pron_tone_cues cues;
    pron_tone_gather(&cues, track, spans, count, index, recording, speaker);
    int16_t logits_q10[PRON_TONES] = {0};
    int32_t gmm_weight_q8 = 256;
    if (model->has_classifier && !gmm_only) {
        pron_mlp_run(&model->classifier, cues.inputs_q10, logits_q10);
        gmm_weight_q8 = model->gmm_weight_q8;
    }
    for (uint32_t tone = 0; tone < PRON_TONES; tone++) {
        int32_t score = logits_q10[tone] / 4;
        if (gmm_weight_q8 > 0) {
            score += mixture_log_q8(model, &cues, tone) * gmm_weight_q8 / 256;
        }
        log_probabilities_q8[tone] = score;
    }
    normalise(log_probabilities_q8);
}

void pron_network_tones(const pron_trellis *trellis, const pron_syllable_span *span,
                        int32_t *heard_q8) {
    uint32_t first = span->nucleus_start / trellis->frames_per_step;
    uint32_t end = (span->nucleus_end - 1u) / trellis->frames_per_step + 1;
    for (uint32_t tone = 0; tone < PRON_NETWORK_TONES; tone++) {
        uint32_t emission = trellis->emission_count - PRON_NETWORK_TONES + tone, cost = 0;
        for (uint32_t step = first; step < end; step++) {
            cost += pron_cost_at(trellis, step, emission);
        }
        heard_q8[tone] = -(int32_t)(cost * (256 / PRON_COSTS_PER_NAT) / (end - first));
    }
}

int16_t pron_tone_join_network(const pron_tone_model *model, const pron_trellis *trellis,
                               const pron_syllable_span *span, bool is_alone,
                               int32_t log_probabilities_q8[PRON_TONES]) {
    int32_t heard_q8[PRON_NETWORK_TONES];
    pron_network_tones(trellis, span, heard_q8);
    int32_t lightness_q8 = heard_q8[PRON_TONES] - normalise(heard_q8);
    pron_tone_weights weights = model->weights[!is_alone];
    for (uint32_t tone = 0; tone < PRON_TONES; tone++) {
        int32_t cues_q8 = pron_max(log_probabilities_q8[tone], -LEAST_LIKELY_Q8);
        log_probabilities_q8[tone] =
            (cues_q8 * weights.cues_q8 + heard_q8[tone] * weights.network_q8) / 256;
    }
    normalise(log_probabilities_q8);
    return (int16_t)lightness_q8;
}
