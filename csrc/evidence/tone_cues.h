/* What the two tone models see of a syllable. */
#ifndef PRON_EVIDENCE_TONE_CUES_H
#define PRON_EVIDENCE_TONE_CUES_H

#include "evidence/tone_contour.h"
#include "evidence/tone_model.h"

/* A curve is given as the means of this many equal parts. */
#define PRON_NUCLEUS_PARTS 12
#define PRON_ONSET_PARTS 2
#define PRON_NEIGHBOUR_PARTS 5

/* Where each input of the classifier starts. BELOW and ABOVE are a range's reach from its median.
 */
typedef enum pron_tone_input {
    PRON_TONE_INPUT_NUCLEUS_PITCH,
    PRON_TONE_INPUT_NUCLEUS_LEVEL = PRON_TONE_INPUT_NUCLEUS_PITCH + PRON_NUCLEUS_PARTS,
    PRON_TONE_INPUT_NUCLEUS_VOICING = PRON_TONE_INPUT_NUCLEUS_LEVEL + PRON_NUCLEUS_PARTS,
    PRON_TONE_INPUT_NUCLEUS_STEADY = PRON_TONE_INPUT_NUCLEUS_VOICING + PRON_NUCLEUS_PARTS,
    PRON_TONE_INPUT_ONSET_PITCH = PRON_TONE_INPUT_NUCLEUS_STEADY + PRON_NUCLEUS_PARTS,
    PRON_TONE_INPUT_ONSET_LEVEL = PRON_TONE_INPUT_ONSET_PITCH + PRON_ONSET_PARTS,
    PRON_TONE_INPUT_ONSET_VOICING = PRON_TONE_INPUT_ONSET_LEVEL + PRON_ONSET_PARTS,
    PRON_TONE_INPUT_ONSET_STEADY = PRON_TONE_INPUT_ONSET_VOICING + PRON_ONSET_PARTS,
    PRON_TONE_INPUT_NO_PITCH = PRON_TONE_INPUT_ONSET_STEADY + PRON_ONSET_PARTS,
    PRON_TONE_INPUT_HEIGHT,
    PRON_TONE_INPUT_NUCLEUS_DURATION,
    PRON_TONE_INPUT_ONSET_DURATION,
    PRON_TONE_INPUT_SYLLABLES_BEFORE,
    PRON_TONE_INPUT_SYLLABLES_AFTER,
    PRON_TONE_INPUT_RECORDING_KNOWN,
    PRON_TONE_INPUT_RECORDING_HEIGHT,
    PRON_TONE_INPUT_RECORDING_BELOW,
    PRON_TONE_INPUT_RECORDING_ABOVE,
    PRON_TONE_INPUT_SPEAKER_KNOWN,
    PRON_TONE_INPUT_SPEAKER_HEIGHT,
    PRON_TONE_INPUT_SPEAKER_BELOW,
    PRON_TONE_INPUT_SPEAKER_ABOVE,
    PRON_TONE_INPUT_PREVIOUS_PRESENT,
    PRON_TONE_INPUT_PREVIOUS_GAP,
    PRON_TONE_INPUT_PREVIOUS_DURATION,
    PRON_TONE_INPUT_PREVIOUS_LEVEL,
    PRON_TONE_INPUT_PREVIOUS_STEADY,
    PRON_TONE_INPUT_PREVIOUS_HEIGHT,
    PRON_TONE_INPUT_PREVIOUS_PITCH,
    PRON_TONE_INPUT_NEXT_PRESENT = PRON_TONE_INPUT_PREVIOUS_PITCH + PRON_NEIGHBOUR_PARTS,
    PRON_TONE_INPUT_NEXT_GAP,
    PRON_TONE_INPUT_NEXT_DURATION,
    PRON_TONE_INPUT_NEXT_LEVEL,
    PRON_TONE_INPUT_NEXT_STEADY,
    PRON_TONE_INPUT_NEXT_HEIGHT,
    PRON_TONE_INPUT_NEXT_PITCH,
    PRON_TONE_INPUTS = PRON_TONE_INPUT_NEXT_PITCH + PRON_NEIGHBOUR_PARTS
} pron_tone_input;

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
