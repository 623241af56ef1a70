#include "align/hmm.h"

#define ANY 255u

static bool valid_models(pron_hmm_set *set, uint32_t model_count) {
    set->longest_model = 0;
    set->can_hurry = true;
    for (uint32_t i = 0; i < model_count; i++) {
        uint32_t first = set->first_states[i], end = set->first_states[i + 1];
        if (end <= first || end - first > PRON_MAX_HMM_STATES)
            return false;
        if (i == PRON_SILENCE)
            continue;
        if (end - first > set->longest_model)
            set->longest_model = end - first;
        set->can_hurry &= end - first > 1;
    }
    for (uint32_t i = 0; i < set->first_states[model_count]; i++)
        if (set->states[i].emission >= set->emission_count)
            return false;
    for (uint32_t i = 0; i < set->context_count; i++)
        if (set->context_models[i] >= model_count || set->context_models[i] == PRON_SILENCE)
            return false;
    return true;
}

bool pron_hmm_set_open(pron_hmm_set *set, const pron_container *pack, uint32_t phone_count) {
    pron_reader reader = pron_section(pack, "HMMS");
    set->emission_count = pron_read_u32(&reader);
    uint32_t model_count = pron_read_u32(&reader);
    set->context_count = pron_read_u32(&reader);
    uint32_t scale_q8 = pron_read_u32(&reader);
    set->crosses_words = pron_read_u32(&reader) != 0;
    set->first_states = PRON_READ(&reader, uint32_t, (uint64_t)model_count + 1);
    if (reader.failed || model_count < phone_count || scale_q8 < 1 || scale_q8 > 4096)
        return false;
    set->acoustic_scale_q8 = (int32_t)scale_q8;
    set->states = PRON_READ(&reader, pron_hmm_state, set->first_states[model_count]);
    set->context_keys = PRON_READ(&reader, uint32_t, set->context_count);
    set->context_models = PRON_READ(&reader, uint16_t, set->context_count);
    return !reader.failed && valid_models(set, model_count);
}

static bool find_context(const pron_hmm_set *set, uint32_t key, uint32_t *model) {
    uint32_t low = 0, high = set->context_count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (set->context_keys[middle] == key) {
            *model = set->context_models[middle];
            return true;
        }
        if (set->context_keys[middle] < key)
            low = middle + 1;
        else
            high = middle;
    }
    return false;
}

uint16_t pron_hmm_number(const pron_hmm_set *set, uint8_t left, uint8_t phone, uint8_t right,
                         uint8_t stress) {
    /* What each try leaves open: nothing, the left, the right, both; each with stress, then not. */
    static const uint32_t OPEN[] = {0,
                                    ANY,
                                    ANY << 16,
                                    ANY << 16 | ANY,
                                    ANY << 8,
                                    ANY << 8 | ANY,
                                    ANY << 16 | ANY << 8,
                                    ANY << 16 | ANY << 8 | ANY};
    uint32_t key = (uint32_t)phone << 24 | (uint32_t)left << 16 | (uint32_t)right << 8 | stress;
    uint32_t model = phone;
    for (uint32_t i = 0; set->context_count && i < sizeof OPEN / sizeof *OPEN; i++) {
        bool same_as_next = stress == ANY && i % 2 == 0;
        if (!same_as_next && find_context(set, key | OPEN[i], &model))
            break;
    }
    return (uint16_t)model;
}
