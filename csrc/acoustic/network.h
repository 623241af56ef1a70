/* A streaming int8 network of convolutions over time (NNET), with TFLite's arithmetic. Tensor 0 is
 * the quantized features, and tensor n + 1 the output of layer n. */
#ifndef PRON_ACOUSTIC_NETWORK_H
#define PRON_ACOUSTIC_NETWORK_H

#include "acoustic/softmax.h"
#include "arch/network_kernels.h"
#include "base/arena.h"

#define PRON_MAX_LAYERS 64

/* A layer's record in the pack. The scales are float bits, which only the tools read. */
typedef struct pron_layer {
    uint32_t width, taps, stride, dilation, past;
    uint32_t residual; /* the tensor to add, or 0 for none */
    pron_int8_range convolved;
    uint32_t convolved_scale;
    pron_int8_sum sum;
    uint32_t sum_scale;
} pron_layer;

typedef struct pron_network_model {
    const pron_network_kernels *kernels;
    const int16_t *feature_centres;
    const pron_layer *layers;
    pron_reader filters;
    pron_softmax softmax;
    uint32_t feature_count, layer_count, frames_per_step;
    uint32_t input_multiplier, input_shift;
    int32_t input_zero;
} pron_network_model;

typedef struct pron_network pron_network;

bool pron_network_open(pron_network_model *model, pron_reader section, uint32_t feature_count,
                       bool simd);
/* The next filter of a reader that started as `model->filters`. */
pron_filter pron_network_read_filter(const pron_network_model *model, uint32_t layer,
                                     pron_reader *filters);

pron_network *pron_network_create(const pron_network_model *model, pron_arena *arena);
/* These give the next step's logits, or NULL. */
const int8_t *pron_network_push(pron_network *network, const int16_t *features);
const int8_t *pron_network_flush(pron_network *network);

static inline uint32_t pron_tensor_width(const pron_network_model *model, uint32_t tensor) {
    return tensor ? model->layers[tensor - 1].width : model->feature_count;
}

static inline int32_t pron_tensor_zero(const pron_network_model *model, uint32_t tensor) {
    if (tensor == 0)
        return model->input_zero;
    const pron_layer *layer = &model->layers[tensor - 1];
    return layer->residual ? layer->sum.range.zero : layer->convolved.zero;
}

#endif
