#include "measures/natives.h"

#ifndef PRON_NO_MEASURES

#include "base/fixed.h"
#include "base/memory.h"

#define LOWEST_LOG_PRIOR_Q16 (-64 * PRON_ONE_Q16)

bool pron_natives_open(pron_natives *natives, const pron_container *pack, uint32_t phone_count) {
    memset(natives, 0, sizeof *natives);
    natives->phone_count = phone_count;
    pron_reader reader = pron_section(pack, "MEAS");
    if (!reader.next)
        return true;
    natives->skips_next_to_silence = pron_read_u32(&reader) != 0;
    uint32_t stored_phones = pron_read_u32(&reader);
    natives->syllable_count = pron_read_u32(&reader);
    natives->word_count = pron_read_u32(&reader);
    natives->gaussian_count = pron_read_u32(&reader);
    natives->phones = PRON_READ(&reader, pron_native_phone, stored_phones);
    natives->timing = PRON_READ(&reader, pron_histogram, 1);
    natives->syllables = PRON_READ(&reader, pron_unit_histogram, natives->syllable_count);
    natives->words = PRON_READ(&reader, pron_unit_histogram, natives->word_count);
    natives->gaussians = PRON_READ(&reader, pron_stress_gaussian, natives->gaussian_count);
    if (reader.failed || stored_phones != phone_count)
        return false;
    for (uint32_t i = 0; i < phone_count; i++) {
        int32_t log_prior_q16 = natives->phones[i].log_prior_q16;
        if (log_prior_q16 > 0 || log_prior_q16 < LOWEST_LOG_PRIOR_Q16)
            return false;
    }
    for (uint32_t i = 0; i < natives->gaussian_count; i++)
        for (int feature = 0; feature < PRON_STRESS_FEATURES; feature++)
            if (natives->gaussians[i].sigmas[feature] == 0)
                return false;
    return true;
}

#endif
