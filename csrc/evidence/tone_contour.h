/* One syllable's pitch curve, freed of octave jumps and with its gaps filled. */
#ifndef PRON_EVIDENCE_TONE_CONTOUR_H
#define PRON_EVIDENCE_TONE_CONTOUR_H

#include "frontend/frame.h"

#define PRON_CONTOUR_POINTS 64
#define PRON_LEGENDRE_TERMS 4

/* A point is a frame, or every few frames of a long syllable. */
typedef struct pron_tone_contour {
    int16_t pitch_st_q8[PRON_CONTOUR_POINTS]; /* relative to the mean */
    int16_t level_db_q8[PRON_CONTOUR_POINTS]; /* relative to the peak */
    int16_t voicing_q8[PRON_CONTOUR_POINTS];
    int16_t steady_q8[PRON_CONTOUR_POINTS]; /* 256 where the tracker's pitch stood as it was */
    int32_t nucleus_start, nucleus_end;     /* in points, without the silent tail */
    int32_t voiced_start, voiced_end;       /* within the nucleus; equal if it has no pitch */
    int32_t mean_st_q8;                     /* 0 if it has no pitch */
    int32_t peak_db_q8;
    int32_t frames_per_point;
} pron_tone_contour;

void pron_contour_trace(pron_tone_contour *contour, const pron_track *track,
                        const pron_syllable_span *span);
/* The means of `count` equal parts of values[start, end), which must not be empty. */
void pron_contour_resample(const int16_t *values, int32_t start, int32_t end, int32_t count,
                           int16_t *means);
/* The least-squares fit over the voiced part, which must not be empty. */
void pron_contour_legendre(const pron_tone_contour *contour,
                           int32_t terms_st_q8[PRON_LEGENDRE_TERMS]);

#endif
