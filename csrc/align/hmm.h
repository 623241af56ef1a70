/* Left-to-right phone models (HMMS), and which one a phone has in a context. */
#ifndef PRON_ALIGN_HMM_H
#define PRON_ALIGN_HMM_H

#include "base/inventory.h"

#define PRON_MAX_HMM_STATES 8

/* A cost is a negative log probability times the pack's acoustic scale, in 1/16 nat. */
typedef struct pron_hmm_state {
    uint16_t emission; /* which output of the acoustic model */
    uint8_t stay_cost, leave_cost;
} pron_hmm_state;

typedef struct pron_hmm {
    const pron_hmm_state *states;
    uint32_t state_count;
} pron_hmm;

typedef struct pron_hmm_set {
    const uint32_t *first_states; /* one more than there are models */
    const pron_hmm_state *states;
    const uint32_t *context_keys;
    const uint16_t *context_models;
    uint32_t emission_count, context_count, longest_model;
    int32_t acoustic_scale_q8;
    bool crosses_words;
    bool can_hurry; /* jumping over a state never loses a whole phone */
} pron_hmm_set;

bool pron_hmm_set_open(pron_hmm_set *set, const pron_container *pack, uint32_t phone_count);
/* `left` and `right` may be PRON_NO_PHONE, and `stress` PRON_NO_STRESS. */
uint16_t pron_hmm_number(const pron_hmm_set *set, uint8_t left, uint8_t phone, uint8_t right,
                         uint8_t stress);

/* A phone's own number is that of its model where the context is unknown. */
static inline pron_hmm pron_hmm_at(const pron_hmm_set *set, uint32_t number) {
    uint32_t first = set->first_states[number];
    return (pron_hmm){set->states + first, set->first_states[number + 1] - first};
}

static inline pron_hmm pron_hmm_find(const pron_hmm_set *set, uint8_t left, uint8_t phone,
                                     uint8_t right, uint8_t stress) {
    return pron_hmm_at(set, pron_hmm_number(set, left, phone, right, stress));
}

#endif
