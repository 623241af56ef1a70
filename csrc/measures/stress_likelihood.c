/* The stress-aware log-likelihood: cepstra, pitch and energy under a Gaussian for each phone, and
 * for each stress of a vowel. */
#include "measures/sentence.h"

#ifndef PRON_NO_MEASURES

#define MAX_SIGMAS_Q8 (6 * 256) /* so that one stray value cannot decide a sentence */

enum { PITCH = PRON_CEPSTRA, ENERGY = PITCH + 3 };

/* What the features are relative to: the mean cepstra and pitch, and the highest level. */
typedef struct baseline {
    int32_t cepstra[PRON_CEPSTRA];
    int32_t pitch_st_q8, level_db_q8;
} baseline;

static uint32_t frame_at(const pron_measure_input *input, uint32_t step) {
    uint32_t frame = step * input->trellis->frames_per_step;
    return frame < input->track->frame_count ? frame : input->track->frame_count;
}

static void find_baseline(const pron_measure_input *input, baseline *base) {
    const pron_track *track = input->track;
    int64_t sums[PRON_CEPSTRA] = {0}, frame_count = 0;
    pron_average pitch = {0, 0};
    base->level_db_q8 = INT16_MIN;
    for (uint32_t i = 0; i < input->alignment->segment_count; i++) {
        const pron_segment *segment = &input->alignment->segments[i];
        uint32_t end = frame_at(input, segment->end);
        for (uint32_t frame = frame_at(input, segment->start); frame < end; frame++) {
            for (uint32_t c = 0; c < PRON_CEPSTRA; c++)
                sums[c] += input->cepstra[frame * PRON_CEPSTRA + c];
            if (track->pitch_st_q8[frame])
                pron_average_add(&pitch, track->pitch_st_q8[frame]);
            base->level_db_q8 = pron_max(base->level_db_q8, track->level_db_q8[frame]);
            frame_count++;
        }
    }
    for (uint32_t c = 0; c < PRON_CEPSTRA; c++)
        base->cepstra[c] = pron_divide(sums[c], frame_count);
    base->pitch_st_q8 = pron_divide(pitch.sum, pitch.count);
}

/* All in Q8; the cepstra come in Q7. */
static void find_features(const pron_measure_input *input, const baseline *base, uint32_t frame,
                          int32_t *features) {
    const int16_t *pitch = input->track->pitch_st_q8, *level = input->track->level_db_q8;
    uint32_t before = frame - (frame > 0), after = frame + (frame + 1 < input->track->frame_count);
    bool voiced_throughout = pitch[before] && pitch[frame] && pitch[after];
    for (uint32_t c = 0; c < PRON_CEPSTRA; c++)
        features[c] = 2 * (input->cepstra[frame * PRON_CEPSTRA + c] - base->cepstra[c]);
    features[PITCH] = pitch[frame] ? pitch[frame] - base->pitch_st_q8 : 0;
    features[PITCH + 1] = voiced_throughout ? pitch[after] - pitch[before] : 0;
    features[PITCH + 2] = voiced_throughout ? pitch[after] - 2 * pitch[frame] + pitch[before] : 0;
    features[ENERGY] = level[frame] - base->level_db_q8;
    features[ENERGY + 1] = level[after] - level[before];
    features[ENERGY + 2] = level[after] - 2 * level[frame] + level[before];
}

static const pron_stress_gaussian *find_gaussian(const pron_natives *natives,
                                                 const pron_segment *segment) {
    const pron_stress_gaussian *any_stress = NULL;
    for (uint32_t i = 0; i < natives->gaussian_count; i++) {
        const pron_stress_gaussian *gaussian = &natives->gaussians[i];
        if (gaussian->phone == segment->phone && gaussian->stress == segment->stress)
            return gaussian;
        if (gaussian->phone == segment->phone && gaussian->stress == PRON_ANY_STRESS)
            any_stress = gaussian;
    }
    return any_stress;
}

static int32_t log_density_q16(const pron_stress_gaussian *gaussian, const int32_t *features) {
    int32_t distance_q16 = 0;
    for (int i = 0; i < PRON_STRESS_FEATURES; i++) {
        int32_t sigma = gaussian->sigmas[i];
        int32_t sigmas_q8 = (pron_abs(features[i] - gaussian->means[i]) * 256 + sigma / 2) / sigma;
        sigmas_q8 = pron_min(sigmas_q8, MAX_SIGMAS_Q8);
        distance_q16 += sigmas_q8 * sigmas_q8;
    }
    return pron_clamp((int64_t)gaussian->log_peak_q16 - distance_q16 / 2, -INT32_MAX, INT32_MAX);
}

void pron_measure_stress(const pron_natives *natives, pron_measure_work *work,
                         const pron_measure_input *input) {
    baseline base;
    find_baseline(input, &base);
    pron_average sentence = {0, 0};
    for (uint32_t i = 0; i < input->alignment->segment_count; i++) {
        const pron_segment *segment = &input->alignment->segments[i];
        const pron_stress_gaussian *gaussian = find_gaussian(natives, segment);
        if (!gaussian || !work->counted[i])
            continue;
        pron_average phone = {0, 0};
        uint32_t end = frame_at(input, segment->end);
        for (uint32_t frame = frame_at(input, segment->start); frame < end; frame++) {
            int32_t features[PRON_STRESS_FEATURES];
            find_features(input, &base, frame, features);
            pron_average_add(&phone, log_density_q16(gaussian, features));
        }
        if (phone.count)
            pron_average_add(&sentence, pron_average_value(&phone));
    }
    work->result.values_q16[PRON_MEASURE_STRESS_LOG_LIKELIHOOD] = pron_average_value(&sentence);
}

#endif
