#include "frontend/spectrum.h"

#include "base/memory.h"
#include "frontend/level.h"

#define TAPERED_BITS 13   /* fraction bits of a tapered sample */
#define FFT_INPUT_BITS 23 /* leaves space for the growth of the largest transform */
#define WEIGHT_BITS 15

/* ln(value / 2^fraction_bits), floored at 0 as HTK floors its bands at 1. */
static int16_t floored_log_q7(uint64_t value, int fraction_bits) {
    int32_t log2_q16 = pron_max(pron_log2_q16(value) - fraction_bits * PRON_ONE_Q16, 0);
    return pron_narrow16(
        pron_round_shift((int64_t)log2_q16 * PRON_LN2_Q16, 32 - PRON_FEATURE_BITS));
}

static inline uint64_t power(int32_t re, int32_t im) {
    return (uint64_t)((int64_t)re * re) + (uint64_t)((int64_t)im * im);
}

/* Within 0.05%: one Newton step from a guess that is within 3%. */
static uint64_t magnitude(int32_t re, int32_t im) {
    uint32_t a = re < 0 ? 0u - (uint32_t)re : (uint32_t)re;
    uint32_t b = im < 0 ? 0u - (uint32_t)im : (uint32_t)im;
    int shift = pron_max(pron_bit_length(a | b) - 15, 0);
    uint32_t large = (a > b ? a : b) >> shift, small = (a > b ? b : a) >> shift;
    uint32_t guess = large - large / 8 + small / 2;
    guess = guess > large ? guess : large;
    if (guess == 0)
        return 0;
    return (uint64_t)((guess + (large * large + small * small) / guess + 1) / 2) << shift;
}

/* Turns `points` into their spectrum over fft_points, using `spare`; returns which holds it. */
static int32_t *transform(const pron_feature_config *config, int32_t *points, int32_t *spare,
                          int input_shift) {
    const pron_signal_kernels *kernels = config->kernels;
    uint32_t size = config->fft_points, stride = 1;
    int output_shift = pron_bit_length(size) - 1;
    for (; stride < size / 4; stride *= 4, input_shift = 0, output_shift--) {
        int32_t *passed = spare;
        kernels->fft_pass(points, passed, size, stride, input_shift, config->fft_twiddles_q31);
        spare = points;
        points = passed;
    }
    kernels->fft_last_pass(points, spare, size, stride);
    kernels->unfold(spare, points, size, output_shift, config->unfold_twiddles_q31);
    return points;
}

/* Each bin lies on the falling slope of one band and the rising slope of the next. */
static void mel_bands(const pron_feature_config *config, const int32_t *re, int fraction_bits,
                      int16_t *bands_q7) {
    const int32_t *im = re + config->fft_points;
    bool use_power = config->settings->flags & PRON_FEATURE_POWER;
    int sum_bits = (use_power ? 2 * fraction_bits : fraction_bits) + WEIGHT_BITS;
    uint64_t rising = 0;
    for (uint32_t slope = 0; slope <= config->settings->band_count; slope++) {
        uint32_t bin = config->slope_starts[slope], end = config->slope_starts[slope + 1];
        uint64_t total = 0, falling = 0;
        for (; use_power && bin < end; bin++) {
            uint64_t value = power(re[bin], im[bin]);
            total += value;
            falling += value * config->falling_q15[bin];
        }
        for (; bin < end; bin++) {
            uint64_t value = magnitude(re[bin], im[bin]);
            total += value;
            falling += value * config->falling_q15[bin];
        }
        if (slope > 0)
            bands_q7[slope - 1] = floored_log_q7(rising + falling, sum_bits);
        rising = (total << WEIGHT_BITS) - falling;
    }
}

static int16_t log_energy_q7(const pron_feature_config *config, const pron_moments *moments,
                             const int32_t *points, int shift) {
    uint32_t flags = config->settings->flags;
    if (flags & PRON_FEATURE_RAW_ENERGY)
        return floored_log_q7(flags & PRON_FEATURE_ZERO_MEAN_SOURCE
                                  ? pron_centred_squares(moments, config->window_samples)
                                  : moments->squares,
                              0);
    uint64_t energy = 0;
    for (uint32_t i = 0; i < config->fft_points; i++)
        energy += power(pron_shift32(points[i], shift),
                        pron_shift32(points[config->fft_points + i], shift));
    return floored_log_q7(energy, 2 * (TAPERED_BITS - shift));
}

void pron_spectrum_cepstra(const pron_feature_config *config, const int16_t *bands_q7,
                           int16_t *cepstra_q7) {
    uint32_t band_count = config->settings->band_count;
#ifndef PRON_NO_PLP
    if (config->settings->flags & PRON_FEATURE_PLP) {
        pron_plp_cepstra(&config->plp, bands_q7, band_count, cepstra_q7, config->spectral_count);
        return;
    }
#endif
    const int16_t *row_q12 = config->cosines_q12;
    for (uint32_t i = 0; i < config->settings->cosine_rows; i++, row_q12 += band_count) {
        uint32_t sum_q19 = 1u << 11; /* wraps on the way; cepstra are under 4096 */
        for (uint32_t band = 0; band < band_count; band++)
            sum_q19 += (uint32_t)(row_q12[band] * bands_q7[band]);
        cepstra_q7[i] = pron_saturate16(pron_shift32((int32_t)sum_q19, 12));
    }
}

void pron_spectrum_statics(const pron_feature_config *config, const int16_t *window,
                           const pron_moments *moments, int32_t *scratch, int16_t *statics_q7) {
    const pron_feature_settings *settings = config->settings;
    uint32_t size = config->fft_points, filled = pron_padded_window(config) / 2;
    int32_t offset_q14 = 0;
    if (settings->flags & PRON_FEATURE_ZERO_MEAN_SOURCE) {
        int32_t gain_q14 = (1 << PRON_EMPHASIS_BITS) - (int32_t)settings->emphasis_q14;
        offset_q14 = pron_divide((int64_t)moments->sum * gain_q14, config->window_samples);
    }
    uint32_t bits =
        config->kernels->taper(window, config->window_q31, 2 * filled,
                               (int16_t)settings->emphasis_q14, offset_q14, scratch, size);
    memset(scratch + filled, 0, (size - filled) * sizeof *scratch);
    memset(scratch + size + filled, 0, (size - filled) * sizeof *scratch);
    /* Block floating point: only loud windows give up fraction bits. */
    int shift = pron_max(pron_bit_length(bits) - FFT_INPUT_BITS, 0);
    if (settings->flags & PRON_FEATURE_ENERGY)
        statics_q7[config->spectral_count] = log_energy_q7(config, moments, scratch, shift);

    const int32_t *spectrum = transform(config, scratch, scratch + 2 * size, shift);
    int fraction_bits = TAPERED_BITS - shift - (pron_bit_length(size) - 1);
    int16_t bands_q7[PRON_MAX_BANDS];
    bool mfcc = settings->flags & PRON_FEATURE_MFCC;
    mel_bands(config, spectrum, fraction_bits, mfcc ? bands_q7 : statics_q7);
    if (mfcc)
        pron_spectrum_cepstra(config, bands_q7, statics_q7);
}
