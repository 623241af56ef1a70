/* Which of the four tones a syllable was spoken in (TONE), from the audio alone. */
#ifndef PRON_EVIDENCE_TONE_MODEL_H
#define PRON_EVIDENCE_TONE_MODEL_H

#include "acoustic/mlp.h"
#include "align/trellis.h"
#include "base/container.h"
#include "frontend/frame.h"

#define PRON_TONES 4

/* What the cues' verdict and the network's each count for. */
typedef struct pron_tone_weights {
    uint16_t cues_q8, network_q8;
} pron_tone_weights;

typedef struct pron_tone_model {
    const struct pron_tone_gaussian *gaussians;
    uint32_t gaussians_per_tone;
    int32_t gmm_weight_q8; /* of the GMM's verdict beside the classifier's */
    pron_mlp classifier;
    const pron_tone_weights *weights; /* alone, and among others; NULL without a network's tones */
    bool has_classifier;
    bool present;
} pron_tone_model;

/* The 10th, 50th and 90th percentile of the voiced frames; unknown if there are none. */
typedef struct pron_pitch_range {
    int16_t low_st_q8, median_st_q8, high_st_q8;
    uint32_t frame_count;
} pron_pitch_range;

/* True also for a pack without tones. */
bool pron_tone_open(pron_tone_model *model, const pron_container *pack);
/* `recording` is this recording's range and `speaker` that of the session's earlier ones.
 * `gmm_only` asks for the published method. */
void pron_tone_classify(const pron_tone_model *model, const pron_track *track,
                        const pron_syllable_span *spans, uint32_t count, uint32_t index,
                        const pron_pitch_range *recording, const pron_pitch_range *speaker,
                        bool gmm_only, int32_t log_probabilities_q8[PRON_TONES]);
/* For a model with `weights`: the network's mean log score over the nucleus, for the five tones. */
void pron_network_tones(const pron_trellis *trellis, const pron_syllable_span *span,
                        int32_t *heard_q8);
/* For such a model too: adds what the network heard to the classifier's probabilities.
 * Returns the network's log odds, in Q8, of the neutral tone against all the full ones. */
int16_t pron_tone_join_network(const pron_tone_model *model, const pron_trellis *trellis,
                               const pron_syllable_span *span, bool is_alone,
                               int32_t log_probabilities_q8[PRON_TONES]);

#endif
