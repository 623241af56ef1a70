/* An input of 1.0 is 4 semitones, 16 dB, or twice the duration. */
#include "evidence/tone_cues.h"

#include "base/fixed.h"
#include "base/memory.h"

#define ONE 1024
#define FIXED_PITCH_ST_Q8 (90 * 256) /* 181 Hz, between men's and women's voices */
#define KNOWN_FROM_FRAMES 60         /* a syllable or two say little about a voice's range */
/* The groups that come twice are written through the names of the first. */
#define RANGE(input) (PRON_TONE_INPUT_RECORDING_##input - PRON_TONE_INPUT_RECORDING_KNOWN)
#define NEIGHBOUR(input) (PRON_TONE_INPUT_PREVIOUS_##input - PRON_TONE_INPUT_PREVIOUS_PRESENT)

static int16_t doublings(int32_t frames, int32_t usual) {
    int32_t log_q16 = pron_log2_q16((uint64_t)frames) - pron_log2_q16((uint64_t)usual);
    return (int16_t)pron_clamp(log_q16 / 64, -2 * ONE, 2 * ONE);
}

static int16_t nucleus_duration(const pron_tone_contour *contour) {
    return doublings((contour->nucleus_end - contour->nucleus_start) * contour->frames_per_point,
                     20);
}

static void describe_curves(const pron_tone_contour *contour, int32_t start, int32_t end,
                            int32_t parts, int16_t *inputs) {
    int16_t *level = inputs + parts, *voicing = level + parts, *steady = voicing + parts;
    pron_contour_resample(contour->pitch_st_q8, start, end, parts, inputs);
    pron_contour_resample(contour->level_db_q8, start, end, parts, level);
    pron_contour_resample(contour->voicing_q8, start, end, parts, voicing);
    pron_contour_resample(contour->steady_q8, start, end, parts, steady);
    for (int32_t part = 0; part < parts; part++) {
        level[part] = (int16_t)(level[part] / 4);
        voicing[part] = (int16_t)(voicing[part] * 4 - ONE);
        steady[part] = (int16_t)(steady[part] * 4 - ONE);
    }
}

static void describe_range(const pron_pitch_range *range, int32_t mean_st_q8, int16_t *inputs) {
    inputs[RANGE(KNOWN)] = ONE;
    inputs[RANGE(HEIGHT)] = pron_saturate16(mean_st_q8 ? mean_st_q8 - range->median_st_q8 : 0);
    inputs[RANGE(BELOW)] = (int16_t)pron_clamp(range->median_st_q8 - range->low_st_q8, 0, 3 * ONE);
    inputs[RANGE(ABOVE)] = (int16_t)pron_clamp(range->high_st_q8 - range->median_st_q8, 0, 3 * ONE);
}

static void describe_neighbour(const pron_tone_contour *contour, int32_t gap_frames,
                               int32_t mean_st_q8, int32_t peak_db_q8, int16_t *inputs) {
    int32_t start = contour->nucleus_start, end = contour->nucleus_end;
    int16_t steady_q8;
    pron_contour_resample(contour->steady_q8, start, end, 1, &steady_q8);
    inputs[NEIGHBOUR(PRESENT)] = ONE;
    inputs[NEIGHBOUR(GAP)] = doublings(pron_max(gap_frames, 0) + 8, 8);
    inputs[NEIGHBOUR(DURATION)] = nucleus_duration(contour);
    inputs[NEIGHBOUR(LEVEL)] = (int16_t)((contour->peak_db_q8 - peak_db_q8) / 4);
    inputs[NEIGHBOUR(STEADY)] = (int16_t)(steady_q8 * 4);
    inputs[NEIGHBOUR(HEIGHT)] =
        pron_saturate16(contour->mean_st_q8 ? contour->mean_st_q8 - mean_st_q8 : 0);
    pron_contour_resample(contour->pitch_st_q8, start, end, PRON_NEIGHBOUR_PARTS,
                          inputs + NEIGHBOUR(PITCH));
}

static void fit_legendre(pron_tone_cues *cues, const pron_tone_contour *contour,
                         pron_tone_baseline baseline, int32_t baseline_st_q8) {
    int32_t terms[PRON_LEGENDRE_TERMS];
    pron_contour_legendre(contour, terms);
    terms[0] -= baseline_st_q8;
    for (int term = 0; term < PRON_LEGENDRE_TERMS; term++) {
        cues->legendre_st_q8[term] = pron_saturate16(terms[term]);
    }
    cues->baseline = baseline;
}

void pron_tone_gather(pron_tone_cues *cues, const pron_track *track,
                      const pron_syllable_span *spans, uint32_t count, uint32_t index,
                      const pron_pitch_range *recording, const pron_pitch_range *speaker) {
    const pron_syllable_span *span = &spans[index];
    int16_t *inputs = cues->inputs_q10;
    pron_tone_contour contour;
    memset(cues, 0, sizeof *cues);
    pron_contour_trace(&contour, track, span);
    int32_t mean = contour.mean_st_q8, peak = contour.peak_db_q8;

    describe_curves(&contour, contour.nucleus_start, contour.nucleus_end, PRON_NUCLEUS_PARTS,
                    inputs + PRON_TONE_INPUT_NUCLEUS_PITCH);
    /* Without an initial, the nucleus's first point stands in. */
    describe_curves(&contour, 0, pron_max(contour.nucleus_start, 1), PRON_ONSET_PARTS,
                    inputs + PRON_TONE_INPUT_ONSET_PITCH);
    inputs[PRON_TONE_INPUT_NO_PITCH] = mean ? 0 : ONE;
    inputs[PRON_TONE_INPUT_HEIGHT] = (int16_t)(mean ? (mean - FIXED_PITCH_ST_Q8) / 2 : 0);
    inputs[PRON_TONE_INPUT_NUCLEUS_DURATION] = nucleus_duration(&contour);
    inputs[PRON_TONE_INPUT_ONSET_DURATION] = doublings(span->nucleus_start - span->start + 4, 12);
    inputs[PRON_TONE_INPUT_SYLLABLES_BEFORE] = doublings((int32_t)index + 2, 2);
    inputs[PRON_TONE_INPUT_SYLLABLES_AFTER] = doublings((int32_t)(count - index) + 1, 2);

    pron_tone_baseline baseline = count > 1 ? PRON_TONE_AMONG_OTHERS : PRON_TONE_FIXED_PITCH;
    int32_t baseline_st_q8 = FIXED_PITCH_ST_Q8;
    if (count > 1 && recording->frame_count > 0) {
        describe_range(recording, mean, inputs + PRON_TONE_INPUT_RECORDING_KNOWN);
        baseline_st_q8 = recording->median_st_q8;
    }
    if (speaker->frame_count >= KNOWN_FROM_FRAMES) {
        describe_range(speaker, mean, inputs + PRON_TONE_INPUT_SPEAKER_KNOWN);
        baseline = count > 1 ? PRON_TONE_AMONG_OTHERS : PRON_TONE_SPEAKER;
        baseline_st_q8 = speaker->median_st_q8;
    }
    cues->baseline = PRON_TONE_NO_PITCH;
    if (mean) {
        fit_legendre(cues, &contour, baseline, baseline_st_q8);
    }

    int32_t height = mean ? mean : baseline_st_q8;
    if (index > 0) {
        pron_contour_trace(&contour, track, span - 1);
        describe_neighbour(&contour, span->start - span[-1].end, height, peak,
                           inputs + PRON_TONE_INPUT_PREVIOUS_PRESENT);
    }
    if (index + 1 < count) {
        pron_contour_trace(&contour, track, span + 1);
        describe_neighbour(&contour, span[1].nucleus_start - span->end, height, peak,
                           inputs + PRON_TONE_INPUT_NEXT_PRESENT);
    }
}
