#include "evidence/tone_contour.h"

#include "base/fixed.h"

#define SEMITONE 256
#define OCTAVE (12 * SEMITONE)
#define SILENT_DB_Q8 (-32 * 256)
#define FIT_POINTS 16

/* The pseudo-inverse of the Legendre polynomials at the centres of 16 equal parts of [-1, 1]. */
static const int16_t legendre_fit_q14[PRON_LEGENDRE_TERMS][FIT_POINTS] = {
    {1032, 1029, 1026, 1024, 1022, 1020, 1019, 1019, 1019, 1019, 1020, 1022, 1024, 1026, 1029,
     1032},
    {-2960, -2520, -2099, -1694, -1304, -924, -551, -183, 183, 551, 924, 1304, 1694, 2099, 2520,
     2960},
    {4283, 2570, 1101, -122, -1101, -1836, -2325, -2570, -2570, -2325, -1836, -1101, -122, 1101,
     2570, 4283},
    {-5050, -1010, 1587, 2963, 3341, 2941, 1987, 699, -699, -1987, -2941, -3341, -2963, -1587, 1010,
     5050}};

static void sample(pron_tone_contour *contour, const pron_track *track,
                   const pron_syllable_span *span) {
    int32_t stride = (span->end - span->start + PRON_CONTOUR_POINTS - 1) / PRON_CONTOUR_POINTS;
    int32_t start = (span->nucleus_start - span->start) / stride;
    int32_t end = (span->nucleus_end - span->start + stride - 1) / stride;
    int32_t peak = INT16_MIN;
    for (int32_t point = start; point < end; point++) {
        peak = pron_max(peak, track->level_db_q8[span->start + point * stride]);
    }
    for (int32_t point = 0; point < end; point++) {
        int32_t frame = span->start + point * stride;
        int32_t level = pron_clamp(track->level_db_q8[frame] - peak, -40 * 256, 40 * 256);
        contour->level_db_q8[point] = (int16_t)level;
        contour->voicing_q8[point] = track->voicing_q8[frame];
        contour->pitch_st_q8[point] = level < SILENT_DB_Q8 ? 0 : track->pitch_st_q8[frame];
        contour->steady_q8[point] = 0;
    }
    while (contour->level_db_q8[end - 1] < SILENT_DB_Q8) { /* stops at the peak */
        end--;
    }
    contour->nucleus_start = start;
    contour->nucleus_end = end;
    contour->peak_db_q8 = peak;
    contour->frames_per_point = stride;
}

/* The surest point of the surest smooth stretch of the nucleus, or -1. */
static int32_t find_anchor(const pron_tone_contour *contour) {
    const int16_t *pitch = contour->pitch_st_q8;
    int32_t anchor = -1, best_total = 0, total = 0, surest = 0, surest_weight = 0;
    for (int32_t point = contour->nucleus_start; point < contour->nucleus_end; point++) {
        if (pitch[point] <= 0) {
            total = 0;
            continue;
        }
        if (total == 0 || pron_abs(pitch[point] - pitch[point - 1]) > 3 * SEMITONE) {
            total = surest_weight = 0;
        }
        int32_t weight =
            (contour->voicing_q8[point] + 1) * (contour->level_db_q8[point] - SILENT_DB_Q8 + 1);
        total += weight;
        if (weight > surest_weight) {
            surest = point;
            surest_weight = weight;
        }
        if (total > best_total) {
            anchor = surest;
            best_total = total;
        }
    }
    return anchor;
}

/* Walks away from the anchor, folding or dropping what no voice could reach in the time, and
 * bridging the gaps. Returns the last point that has a pitch; that pitch is held up to `stop`. */
static int32_t follow(pron_tone_contour *contour, int32_t anchor, int32_t direction, int32_t stop) {
    int16_t *pitch = contour->pitch_st_q8;
    int32_t last = anchor;
    for (int32_t point = anchor + direction; point != stop; point += direction) {
        int32_t gap = pron_abs(point - last), change = pitch[point] - pitch[last];
        int32_t reach = pron_min(5 * SEMITONE / 2 + gap * SEMITONE / 2, 9 * SEMITONE);
        int32_t fold = change > reach ? -OCTAVE : change < -reach ? OCTAVE : 0;
        change += fold;
        if (pitch[point] <= 0 || pron_abs(change) > reach) {
            pitch[point] = pitch[last];
            continue;
        }
        for (int32_t step = 1; step <= gap; step++) {
            pitch[last + step * direction] = pron_saturate16(pitch[last] + change * step / gap);
        }
        contour->steady_q8[point] = fold ? 0 : 256;
        last = point;
    }
    return last;
}

void pron_contour_trace(pron_tone_contour *contour, const pron_track *track,
                        const pron_syllable_span *span) {
    sample(contour, track, span);
    int32_t anchor = find_anchor(contour);
    contour->voiced_start = contour->voiced_end = contour->mean_st_q8 = 0;
    if (anchor >= 0) {
        contour->steady_q8[anchor] = 256;
        contour->voiced_start = pron_max(follow(contour, anchor, -1, -1), contour->nucleus_start);
        contour->voiced_end = follow(contour, anchor, 1, contour->nucleus_end) + 1;
        int16_t mean;
        pron_contour_resample(contour->pitch_st_q8, contour->voiced_start, contour->voiced_end, 1,
                              &mean);
        contour->mean_st_q8 = mean;
    }
    for (int32_t point = 0; point < contour->nucleus_end; point++) {
        int32_t relative = anchor >= 0 ? contour->pitch_st_q8[point] - contour->mean_st_q8 : 0;
        contour->pitch_st_q8[point] = pron_saturate16(relative);
    }
}

void pron_contour_resample(const int16_t *values, int32_t start, int32_t end, int32_t count,
                           int16_t *means) {
    /* Counting in 1/count of a point puts every part's edges on whole numbers. */
    int32_t length = end - start;
    for (int32_t part = 0; part < count; part++) {
        int32_t from = part * length, to = from + length, sum = 0;
        for (int32_t point = from / count; point * count < to; point++) {
            int32_t overlap = pron_min(to, (point + 1) * count) - pron_max(from, point * count);
            sum += values[start + point] * overlap;
        }
        means[part] = (int16_t)(sum / length);
    }
}

void pron_contour_legendre(const pron_tone_contour *contour,
                           int32_t terms_st_q8[PRON_LEGENDRE_TERMS]) {
    int16_t curve[FIT_POINTS];
    pron_contour_resample(contour->pitch_st_q8, contour->voiced_start, contour->voiced_end,
                          FIT_POINTS, curve);
    for (int term = 0; term < PRON_LEGENDRE_TERMS; term++) {
        int64_t sum = 0;
        for (int point = 0; point < FIT_POINTS; point++) {
            sum += curve[point] * legendre_fit_q14[term][point];
        }
        terms_st_q8[term] = (int32_t)pron_round_shift(sum, 14);
    }
    terms_st_q8[0] += contour->mean_st_q8;
}
