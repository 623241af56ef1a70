/* The front end's settings and tables, as a view of the pack's FEAT section. */
#ifndef PRON_FRONTEND_CONFIG_H
#define PRON_FRONTEND_CONFIG_H

#include "arch/signal_kernels.h"
#include "base/container.h"
#include "frontend/frame.h"
#include "frontend/plp.h"

#define PRON_FEATURE_BITS 7 /* features are Q7 */
#define PRON_MAX_BANDS 128
#define PRON_MAX_WINDOW 2048
#define PRON_MAX_DELTA_WINDOW 4

enum {
    PRON_FEATURE_MFCC = 1,
    PRON_FEATURE_POWER = 2,
    PRON_FEATURE_ZERO_MEAN_SOURCE = 4,
    PRON_FEATURE_ENERGY = 8,
    PRON_FEATURE_RAW_ENERGY = 16,
    PRON_FEATURE_NORMALISE_ENERGY = 32,
    PRON_FEATURE_PITCH_CUES = 64,
    PRON_FEATURE_PLP = 128, /* with MFCC: the cepstra come from linear prediction, not the DCT */
    PRON_FEATURE_ALL_FLAGS = 255
};

typedef struct pron_feature_settings {
    uint32_t sample_rate, frame_samples, window_samples, flags, band_count;
    uint32_t cosine_rows; /* the cepstra of an MFCC frame; PRON_CEPSTRA for log-mel bands */
    uint32_t delta_window, acceleration_window; /* 0 for none */
    uint32_t emphasis_q14;
    uint32_t mean_prior_frames; /* 0 for no running mean */
    uint32_t energy_scale_q12, energy_range_q7, peak_prior_q7;
} pron_feature_settings;

typedef struct pron_feature_config {
    uint32_t sample_rate, frame_samples, window_samples, feature_count;
    uint32_t input_count;    /* of the acoustic model: the features, then any pitch cues */
    uint32_t spectral_count; /* bands or cepstra */
    uint32_t static_count;   /* those and the energy */
    uint32_t fft_points;     /* complex points: half the padded window */
    bool track_pitch;        /* set on opening; the features do not depend on it */
    const pron_feature_settings *settings;
    const pron_signal_kernels *kernels;
    const int32_t *window_q31, *fft_twiddles_q31, *unfold_twiddles_q31;
    const uint16_t *slope_starts; /* the first bin above each band's centre, and both cut-offs */
    const uint16_t *falling_q15;  /* each bin's weight in the band below it */
    const int16_t *cosines_q12, *mean_prior_q7;
    pron_plp plp;
    bool compiled_out; /* why opening failed: this build has no PLP */
} pron_feature_config;

bool pron_features_open(pron_feature_config *config, const pron_container *pack, bool simd);

/* The window's table is padded with zeros to this length. */
static inline uint32_t pron_padded_window(const pron_feature_config *config) {
    return (config->window_samples + 15u) & ~15u;
}

#endif
