#include "miscue/refusal.h"

#include "base/fixed.h"

#define SHORTEST_SPEECH_MS 60
#define SHORTEST_VOICE_FRAMES 3
#define PERIODIC_Q8 110
#define LOUD_RANGE_DB_Q8 (15 * 256)
#define STEADY_DB_Q8 20
#define SHORTEST_OFF_TEXT_MS 700
#define FEWEST_OFF_TEXT_SLOTS 3
#define FITTING_COST (2 * PRON_COSTS_PER_NAT)
#define QUIET_DB_Q8 (-45 * 256)
#define NOISY_DB_Q8 (11 * 256)
#define SHORTEST_NOISE_MS 200

/* A machine's tone holds its level far more exactly than a voice can. */
static bool is_steady(const pron_evidence *evidence) {
    const pron_track *track = &evidence->track;
    int32_t loud_db_q8 = evidence->peak_db_q8 - LOUD_RANGE_DB_Q8;
    uint32_t loud = 0, steady = 0;
    for (uint32_t frame = 1; frame < track->frame_count; frame++) {
        const int16_t *level = &track->level_db_q8[frame];
        if (level[0] < loud_db_q8 || level[-1] < loud_db_q8)
            continue;
        loud++;
        steady += pron_abs(level[0] - level[-1]) <= STEADY_DB_Q8;
    }
    return steady * 3 >= loud * 2;
}

bool pron_has_speech(const pron_evidence *evidence) {
    uint32_t speech = 0, voiced = 0;
    for (uint32_t step = 0; step < evidence->trellis.step_count; step++) {
        if (!pron_speech_between(evidence, step, step + 1))
            continue;
        speech++;
        for (uint32_t frame = pron_step_to_frame(evidence, step);
             frame < pron_step_to_frame(evidence, step + 1); frame++)
            voiced += evidence->track.voicing_q8[frame] >= PERIODIC_Q8;
    }
    return speech >= pron_ms_to_steps(evidence, SHORTEST_SPEECH_MS) &&
           voiced >= SHORTEST_VOICE_FRAMES && !is_steady(evidence);
}

bool pron_is_off_text(const pron_evidence *evidence, int32_t least_fit_q16) {
    const pron_alignment *alignment = &evidence->alignment;
    uint32_t speech = pron_speech_between(evidence, 0, evidence->trellis.step_count), fitting = 0;
    /* One wrong word is a mistake to explain, not another text. */
    uint32_t shortest = pron_ms_to_steps(evidence, SHORTEST_OFF_TEXT_MS);
    if (speech <
        (evidence->graph->script.slot_count < FEWEST_OFF_TEXT_SLOTS ? 3 * shortest : shortest))
        return false;
    for (uint32_t i = 0; i < alignment->segment_count; i++) {
        for (uint32_t step = alignment->segments[i].start; step < alignment->segments[i].end;
             step++) {
            const uint8_t *row = pron_trellis_row(&evidence->trellis, step);
            fitting += pron_is_speech(&evidence->costs, row) &&
                       row[alignment->emissions[step]] <= FITTING_COST;
        }
    }
    return (int64_t)fitting * PRON_ONE_Q16 < (int64_t)least_fit_q16 * speech;
}

static bool is_noisy(const pron_evidence *evidence) {
    int64_t sums_db_q8[2] = {0, 0};
    uint32_t counts[2] = {0, 0};
    for (uint32_t step = 0; step < evidence->trellis.step_count; step++) {
        int32_t level_db_q8 = evidence->track.level_db_q8[pron_step_to_frame(evidence, step)];
        uint32_t is_speech = pron_speech_between(evidence, step, step + 1);
        if (level_db_q8 > PRON_DIGITAL_SILENCE_DB_Q8) {
            sums_db_q8[is_speech] += level_db_q8;
            counts[is_speech]++;
        }
    }
    if (!counts[1] || counts[0] < pron_ms_to_steps(evidence, SHORTEST_NOISE_MS))
        return false;
    int32_t noise_db_q8 = pron_divide(sums_db_q8[0], counts[0]);
    return pron_divide(sums_db_q8[1], counts[1]) - noise_db_q8 < NOISY_DB_Q8;
}

uint32_t pron_find_warnings(const pron_evidence *evidence, uint32_t clipped_samples,
                            uint32_t frame_samples) {
    uint32_t warnings = 0;
    if (clipped_samples > evidence->track.frame_count * frame_samples / 1000)
        warnings |= PRON_WARNING_CLIPPED;
    if (evidence->peak_db_q8 < QUIET_DB_Q8)
        warnings |= PRON_WARNING_QUIET;
    if (is_noisy(evidence))
        warnings |= PRON_WARNING_NOISY;
    return warnings;
}
