/* What the two tone models see of a syllable. */
#ifndef PRON_TONE_CUES_H
#define PRON_TONE_CUES_H

#include "tone/contour.h"
#include "tone/tone.h"

#define PRON_TONE_INPUTS 92

/* What the first Legendre term is measured from; the GMM has a set of mixtures for each. */
typedef enum pron_tone_baseline {
    PRON_TONE_NO_PITCH = -1,
    PRON_TONE_FIXED_PITCH,  /* a lone syllable of an unknown speaker */
    PRON_TONE_SPEAKER,      /* a lone syllable of a known one */
    PRON_TONE_AMONG_OTHERS, /* the speaker's median if it is known, or else the recording's */
    PRON_TONE_BASELINES
} pron_tone_baseline;

typedef struct pron_tone_cues {
    int16_t inputs_q10[PRON_TONE_INPUTS];
    int16_t legendre_st_q8[PRON_LEGENDRE_TERMS];
    pron_tone_baseline baseline;
} pron_tone_cues;

void pron_tone_gather(pron_tone_cues *cues, const pron_track *track,
                      const pron_syllable_span *spans, uint32_t count, uint32_t index,
                      const pron_pitch_range *recording, const pron_pitch_range *speaker);

#endif
