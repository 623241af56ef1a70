#include "acoustic/transformer_model.h"

#include "acoustic/softmax.h"
#include "frontend/frame.h"

#if PRON_HAS_TRANSFORMER

#define MOST_WIDTH 2048
#define MOST_OUTPUTS 8192
#define MOST_LAYERS 64
#define MOST_PAST 512
#define MOST_LAG 64
#define MOST_EXPONENT 64

static bool is_count(uint32_t value, uint32_t unit, uint32_t most) {
    return value >= unit && value <= most && value % unit == 0;
}

static bool is_shape(const pron_transformer_shape *shape) {
    return is_count(shape->feature_count, 1, PRON_MAX_FEATURES) &&
           is_count(shape->width, PRON_CHUNK, MOST_WIDTH) &&
           is_count(shape->hidden_width, PRON_CHUNK, PRON_MOST_INPUTS) &&
           is_count(shape->layer_count, 1, MOST_LAYERS) &&
           is_count(shape->output_count, 1, MOST_OUTPUTS) &&
           (shape->tone_count == 0 || shape->tone_count == PRON_NETWORK_TONES) &&
           shape->tone_count < shape->output_count && is_count(shape->block, 1, PRON_MOST_ROWS) &&
           shape->past <= MOST_PAST;
}

/* A value beyond the limit fails the reader. */
static const int32_t *read_within(pron_reader *section, uint32_t count, int32_t limit) {
    const int32_t *values = PRON_READ(section, int32_t, count);
    uint32_t outside = 0;
    for (uint32_t i = 0; values && i < count; i++)
        outside |= (uint32_t)values[i] + (uint32_t)limit > 2 * (uint32_t)limit;
    section->failed |= outside != 0;
    return values;
}

static pron_output_scales read_output_scales(pron_reader *section, uint32_t count) {
    const int32_t *exponent = read_within(section, 1, MOST_EXPONENT);
    pron_output_scales outputs = {.exponent = exponent ? *exponent : 0};
    outputs.scales_q31 = PRON_READ(section, int32_t, count);
    outputs.biases_q16 = read_within(section, count, PRON_MOST_VALUE_Q16);
    return outputs;
}

static pron_linear read_linear(pron_reader *section, uint32_t output_count, uint32_t input_count) {
    output_count = (output_count + PRON_PANEL - 1) / PRON_PANEL * PRON_PANEL;
    pron_linear linear = {{NULL, input_count, output_count},
                          read_output_scales(section, output_count)};
    linear.matrix.levels = PRON_READ(section, uint8_t, output_count * input_count / 2);
    return linear;
}

static pron_norm read_norm(pron_reader *section, uint32_t width) {
    pron_norm norm;
    norm.gains_q16 = read_within(section, width, PRON_MOST_GAIN_Q16);
    norm.biases_q16 = read_within(section, width, PRON_MOST_VALUE_Q16);
    return norm;
}

pron_transformer_layer pron_transformer_read_layer(const pron_transformer_shape *shape,
                                                   pron_reader *layers) {
    const uint32_t width = shape->width;
    pron_transformer_layer layer;
    layer.delay = pron_read_u32(layers);
    layer.attention_norm = read_norm(layers, width);
    layer.qkv = read_linear(layers, 3 * width, width);
    layer.distance_biases_q15 =
        read_within(layers, width / PRON_CHUNK * pron_distance_count(shape), PRON_MOST_VALUE_Q16);
    layer.attention_out = read_linear(layers, width, width);
    layer.feed_norm = read_norm(layers, width);
    layer.widen = read_linear(layers, shape->hidden_width, width);
    layer.narrow = read_linear(layers, width, shape->hidden_width);
    return layer;
}

static bool first_sums_fit(const int16_t *weights, uint32_t chunk_count, uint32_t width) {
    for (uint32_t output = 0; output < width; output++) {
        int32_t size = 0;
        for (uint32_t chunk = 0; chunk < chunk_count; chunk++)
            for (uint32_t i = 0; i < PRON_CHUNK; i++)
                size += pron_abs(weights[(chunk * width + output) * PRON_CHUNK + i]);
        if (size > INT32_MAX / PRON_MOST_CENTRED_FEATURE_Q7)
            return false;
    }
    return true;
}

bool pron_transformer_open(pron_transformer_model *model, pron_reader section,
                           uint32_t feature_count, bool simd) {
    const pron_transformer_shape *shape = PRON_READ(&section, pron_transformer_shape, 1);
    if (!shape || !is_shape(shape) || shape->feature_count != feature_count)
        return false;
    const uint32_t width = shape->width, chunks = pron_chunks_for(PRON_STEM_TAPS * feature_count);
    model->kernels = pron_transformer_choose_kernels(simd);
    model->shape = shape;
    model->feature_means_q7 = PRON_READ(&section, int16_t, feature_count);
    model->first_outputs = read_output_scales(&section, width);
    model->first_weights = PRON_READ(&section, int16_t, chunks * width * PRON_CHUNK);
    model->second = read_linear(&section, width, PRON_STEM_TAPS * width);
    model->position_rates = PRON_READ(&section, uint16_t, width / 2);
    model->layers = section;
    model->lag = 0;
    for (uint32_t index = 0; index < shape->layer_count; index++) {
        uint32_t delay = pron_transformer_read_layer(shape, &section).delay;
        if (delay > MOST_LAG - model->lag)
            return false;
        model->lag += delay;
    }
    model->final_norm = read_norm(&section, width);
    model->output = read_linear(&section, shape->output_count, width);
    return !section.failed && first_sums_fit(model->first_weights, chunks, width);
}

#endif
