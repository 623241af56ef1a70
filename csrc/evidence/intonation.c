#include "evidence/intonation.h"

#include "base/fixed.h"
#include "evidence/tone_contour.h"

#define ENOUGH_VOICED_MS 150
#define FEWEST_POINTS 4
#define PARTS 6
#define HIGHEST_ST_Q8 (6 * 256)
/* As a voice fades after a fall, it often turns up again. */
#define FADED_DB_Q8 (22 * 256)

/* From the last word's stressed vowel, or an earlier one if that leaves too little pitch. */
static pron_syllable_span ending_of(const pron_evidence *evidence, uint32_t first, uint32_t end) {
    const pron_track *track = &evidence->utterance->track;
    const pron_spoken *spoken = evidence->outline->spoken;
    const pron_syllable_span *spans = evidence->outline->spans;
    uint16_t start = spans[end - 1].end, stop = start;
    uint32_t voiced = 0;
    int32_t peak_db_q8 = INT16_MIN;
    bool has_stress = false;
    for (uint32_t i = end; i-- > first;) {
        while (start > spans[i].nucleus_start) {
            voiced += track->pitch_st_q8[--start] != 0;
            peak_db_q8 = pron_max(peak_db_q8, track->level_db_q8[start]);
        }
        has_stress |=
            spoken[i].source->stress == 1 || i == first || spoken[i - 1].slot != spoken[i].slot;
        if (has_stress && pron_frames_to_ms(evidence->utterance, voiced) >= ENOUGH_VOICED_MS)
            break;
    }
    while (track->level_db_q8[stop - 1] < peak_db_q8 - FADED_DB_Q8)
        stop--;
    return (pron_syllable_span){start, start, stop, stop, PRON_SILENCE};
}

int32_t pron_find_lift_st_q8(const pron_evidence *evidence, uint32_t first, uint32_t end) {
    const pron_syllable_span ending = ending_of(evidence, first, end);
    pron_tone_contour contour;
    pron_contour_trace(&contour, &evidence->utterance->track, &ending);
    if (evidence->outline->is_whispered ||
        contour.voiced_end - contour.voiced_start < FEWEST_POINTS)
        return PRON_NO_LIFT;
    int16_t parts_st_q8[PARTS];
    pron_contour_resample(contour.pitch_st_q8, contour.voiced_start, contour.voiced_end, PARTS,
                          parts_st_q8);
    int32_t last = parts_st_q8[PARTS - 1], lowest = last, highest = last;
    for (uint32_t i = 0; i < PARTS; i++) {
        lowest = pron_min(lowest, parts_st_q8[i]);
        highest = pron_max(highest, parts_st_q8[i]);
    }
    int32_t height = contour.mean_st_q8 + last - evidence->pitch.median_st_q8;
    return (last - lowest) - (highest - last) + pron_clamp(height, -HIGHEST_ST_Q8, HIGHEST_ST_Q8);
}
