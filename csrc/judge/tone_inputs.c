#include "judge/tone_inputs.h"

#include "evidence/tone_contour.h"
#include "judge/inputs.h"

#define ONE 1024
#define WIDEST_LEAD_Q8 (16 * 256)
#define WIDEST_ST_Q8 (12 * 256)
#define PAUSE_FRAMES 10
#define MOST_SYLLABLES 12 /* longer texts must look like the sentences that it was fitted to */
#define LONGEST_FRAMES 100
#define IN(name) out[PRON_JUDGED_TONE_INPUT_##name]

/* By tone, from 0 for none. */
static const int8_t STARTS_HIGH[] = {0, 1, -1, -1, 1, 0}, ENDS_HIGH[] = {0, 1, 1, -1, -1, 0};

static int16_t within(int32_t value, int32_t limit) {
    return (int16_t)pron_clamp(value, -limit, limit);
}

int16_t pron_tone_confidence_q10(const pron_evidence *evidence) {
    int32_t sum_q8 = 0, count = 0;
    for (uint32_t i = 0; i < evidence->outline->spoken_count; i++) {
        const pron_syllable_evidence *found = &evidence->syllables[i];
        int32_t best_q8 = -WIDEST_LEAD_Q8;
        if (found->tone_margin_q8 == PRON_NO_MARGIN)
            continue;
        for (uint32_t tone = 0; tone < PRON_TONES; tone++)
            best_q8 = pron_max(best_q8, found->tone_scores_q8[tone]);
        sum_q8 += best_q8;
        count++;
    }
    return pron_saturate16(pron_divide((int64_t)sum_q8 * 16, count));
}

/* A pack of format 2 gives each pair of tones a weight and a bias. */
static int32_t weighed_q10(const pron_evidence *evidence, uint32_t tone, uint32_t rival,
                           int32_t lead_q8) {
    const pron_contest_tables *tables = evidence->rivals->tables;
    pron_tone_rival pair = tables
                               ? tables->tones[evidence->outline->spoken_count > 1][tone - 1][rival]
                               : (pron_tone_rival){ONE, 0};
    return within(lead_q8, WIDEST_LEAD_Q8) * pair.weight_q10 / 256 + pair.bias_q10;
}

static void add_scores(const pron_evidence *evidence, uint32_t index, uint32_t tone,
                       uint32_t right_tones, int16_t *out) {
    const pron_syllable_evidence *found = &evidence->syllables[index];
    const int16_t *scores_q8 = found->tone_scores_q8;
    uint32_t best = tone - 1;
    for (uint32_t i = 0; i < PRON_CONTEST_TONES; i++) {
        if ((right_tones >> (i + 1) & 1) && scores_q8[i] > scores_q8[best])
            best = i;
        (&IN(SCORES))[i] =
            scores_q8[i] == PRON_NO_TONE_SCORE ? 0 : within(scores_q8[i], WIDEST_LEAD_Q8);
    }
    int32_t network_q8[PRON_CONTEST_TONES] = {0}, lead_q10 = -PRON_LONGEST_ODDS_Q10,
            network_lead_q8 = -WIDEST_LEAD_Q8;
    if (scores_q8[PRON_TONES] != PRON_NO_TONE_SCORE)
        pron_network_tones(&evidence->utterance->trellis, &evidence->outline->spans[index],
                           network_q8);
    for (uint32_t i = 0; i < PRON_CONTEST_TONES; i++) {
        (&IN(EXPECTED))[i] = pron_flag_q10(i == best);
        if (i == PRON_TONES || (right_tones >> (i + 1) & 1))
            continue;
        lead_q10 =
            pron_max(lead_q10, weighed_q10(evidence, tone, i, scores_q8[i] - scores_q8[best]));
        network_lead_q8 = pron_max(network_lead_q8, network_q8[i] - network_q8[best]);
    }
    IN(LEAD) = pron_saturate16(lead_q10 / 2);
    IN(NETWORK_LEAD) = (int16_t)network_lead_q8;
    IN(RIGHT_SCORE) = (&IN(SCORES))[best];
}

static void add_contour(const pron_evidence *evidence, const pron_syllable_span *span,
                        int16_t *out) {
    pron_tone_contour contour;
    int16_t steady_q8;
    pron_contour_trace(&contour, &evidence->utterance->track, span);
    pron_contour_resample(contour.pitch_st_q8, contour.nucleus_start, contour.nucleus_end,
                          PRON_JUDGED_TONE_PARTS, &IN(PITCH));
    pron_contour_resample(contour.steady_q8, contour.nucleus_start, contour.nucleus_end, 1,
                          &steady_q8);
    IN(HEIGHT) = contour.mean_st_q8
                     ? within(contour.mean_st_q8 - evidence->pitch.median_st_q8, WIDEST_ST_Q8)
                     : 0;
    IN(VOICED_SHARE) = (int16_t)(steady_q8 * 4);
    IN(LEVEL) = within((contour.peak_db_q8 - evidence->utterance->peak_db_q8) / 4, 3 * ONE);
    IN(LENGTH) = pron_log2_q10(pron_min(span->nucleus_end - span->nucleus_start, LONGEST_FRAMES));
}

static void add_place(const pron_outline *outline, uint32_t index, int16_t *out) {
    const pron_spoken *spoken = &outline->spoken[index];
    const pron_syllable_span *span = &outline->spans[index];
    bool is_last = index + 1 == outline->spoken_count,
         is_after_pause = !index || span->start - span[-1].end >= PAUSE_FRAMES,
         is_before_pause = is_last || span[1].start - span->end >= PAUSE_FRAMES;
    IN(PITCH_BEFORE) = (int16_t)(is_after_pause ? 0 : ENDS_HIGH[spoken[-1].source->tone] * ONE);
    IN(PITCH_AFTER) = (int16_t)(is_before_pause ? 0 : STARTS_HIGH[spoken[1].source->tone] * ONE);
    IN(PAUSE_BEFORE) = pron_flag_q10(is_after_pause);
    IN(PAUSE_AFTER) = pron_flag_q10(is_before_pause);
}

void pron_tone_inputs(const pron_evidence *evidence, int16_t confidence_q10, uint32_t index,
                      uint32_t tone, uint32_t right_tones, int16_t out[PRON_JUDGED_TONE_INPUTS]) {
    const pron_outline *outline = evidence->outline;
    int32_t count = (int32_t)outline->spoken_count;
    add_scores(evidence, index, tone, right_tones, out);
    add_contour(evidence, &outline->spans[index], out);
    add_place(outline, index, out);
    IN(COUNT) = pron_log2_q10(pron_min(count, MOST_SYLLABLES));
    IN(MEAN_LENGTH) = pron_log2_q10(pron_min(outline->speaking_ms / count / 10, LONGEST_FRAMES));
    IN(PITCH_RANGE) = within(evidence->pitch.high_st_q8 - evidence->pitch.low_st_q8, WIDEST_ST_Q8);
    IN(CONFIDENCE) = confidence_q10;
    IN(IS_SHORT) = pron_flag_q10(pron_is_short_text(evidence));
}
