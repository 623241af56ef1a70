/* What a pron_model holds: each stage's view of the pack. */
#ifndef PRON_API_MODEL_H
#define PRON_API_MODEL_H

#include "acoustic/acoustic.h"
#include "base/description.h"
#include "frontend/frontend.h"
#include "judge/classifiers.h"
#include "measures/measures.h"
#include "text/text.h"

typedef struct pron_stages {
    uint32_t open_mark;
    pron_description description;
    const pron_parameters *parameters;
    bool has_coarse_costs;
    int16_t usual_change_q7;
    pron_inventory inventory;
    pron_hmm_set hmms;
    pron_lexicon lexicon;
    pron_feature_config features;
    pron_acoustic_model acoustic;
    pron_tone_model tones;
    pron_stress_model stress;
    pron_rivals rivals;
    pron_head head;
    pron_judge judge;
    pron_measure_model measures;
} pron_stages;

/* NULL unless the model is open. */
const pron_stages *pron_stages_of(const pron_model *model);

#endif
