/* The numbers that turn alignments into scores (SCOR). docs/pack-format.md explains each. */
#ifndef PRON_BASE_PARAMETERS_H
#define PRON_BASE_PARAMETERS_H

#include "base/reader.h"
#include "pron.h"

typedef struct pron_margin_scale {
    int32_t centre_q16, width_q16;
} pron_margin_scale;

typedef struct pron_parameters {
    int32_t w_q16, k_sound_q16, p_sound_q16, k_tone_q16, p_tone_q16, rank_limit_q16;
    int32_t rank_gain_q16, rank_offset_q16, gain_q16, offset_q16, good_from_q16, medium_from_q16;
    pron_margin_scale sound, phone, tone;
    int32_t sound_weight_q16;
    int32_t sound_flag_below_q16, phone_flag_below_q16, tone_flag_below_q16;
    int32_t step_cost_cap_q16, omission_cost_q16, further_omission_cost_q16;
    int32_t insertion_cost_q16, insertion_step_cost_q16, hurry_cost_q16, loop_cost_q16;
    int32_t off_text_fit_q16, long_pause_seconds_q16;
} pron_parameters;

/* -1 for lenient, 0 for normal and 1 for strict. */
static inline int32_t pron_severity(pron_strictness strictness) {
    return (strictness == PRON_STRICTNESS_STRICT) - (strictness == PRON_STRICTNESS_LENIENT);
}

/* Any values are safe: each is clamped where it is used. */
static inline const pron_parameters *pron_parameters_open(pron_reader section) {
    return PRON_READ(&section, pron_parameters, 1);
}

/* An optional value after them. */
static inline bool pron_asks_for_coarse_costs(pron_reader section) {
    return PRON_READ(&section, pron_parameters, 1) && pron_read_u32(&section);
}

#endif
