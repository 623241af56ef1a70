/* Running a network as frames arrive. A layer gives a row as soon as its input has the last row
 * that it looks at, so each tensor needs a ring only as long as its readers lag. */
#include "acoustic/network.h"

#include "base/fixed.h"
#include "base/memory.h"

#ifndef PRON_NO_NETWORK

typedef struct ring {
    int8_t *rows;
    uint32_t row_size, capacity, count;
} ring;

struct pron_network {
    const pron_network_model *model;
    pron_filter *filters;
    ring *tensors;
    int8_t *window;
    void *scratch;
};

static int8_t *ring_row(const ring *tensor, uint32_t row) {
    return tensor->rows + (size_t)(row % tensor->capacity) * tensor->row_size;
}

static uint32_t look_ahead(const pron_layer *layer) {
    return (layer->taps - 1) * layer->dilation - layer->past;
}

static uint32_t ring_capacity(const pron_network_model *model, uint32_t tensor) {
    uint32_t capacity = 1, lag = 0;
    for (uint32_t index = tensor; index < model->layer_count; index++) {
        const pron_layer *layer = &model->layers[index];
        lag += look_ahead(layer);
        if (index == tensor)
            capacity = layer->past + lag + 1;
        if (layer->residual && layer->residual == tensor && lag >= capacity)
            capacity = lag + 1;
    }
    return capacity;
}

pron_network *pron_network_create(const pron_network_model *model, pron_arena *arena) {
    pron_network *network = PRON_TAKE(arena, pron_network, 1);
    pron_filter *filters = PRON_TAKE(arena, pron_filter, model->layer_count);
    ring *tensors = PRON_TAKE(arena, ring, model->layer_count + 1);
    for (uint32_t index = 0; index <= model->layer_count; index++) {
        ring tensor = {NULL, pron_round_up(pron_tensor_width(model, index), PRON_OUTPUT_BLOCK),
                       ring_capacity(model, index), 0};
        tensor.rows = pron_arena_take(arena, tensor.capacity, tensor.row_size);
        if (network)
            tensors[index] = tensor;
    }
    pron_reader reader = model->filters;
    uint32_t widest = 0;
    for (uint32_t index = 0; index < model->layer_count; index++) {
        pron_filter filter = pron_network_read_filter(model, index, &reader);
        widest = filter.input_count > widest ? filter.input_count : widest;
        if (network)
            filters[index] = filter;
    }
    int8_t *window = PRON_TAKE(arena, int8_t, widest);
    void *scratch = pron_arena_take(arena, widest, PRON_SCRATCH_PER_INPUT);
    if (network)
        *network = (pron_network){model, filters, tensors, window, scratch};
    return network;
}

/* Halves round away from zero, as in TFLite's QUANTIZE. */
static void quantize_features(const pron_network_model *model, const int16_t *features,
                              int8_t *row) {
    const uint64_t half = (uint64_t)1 << (model->input_shift - 1);
    for (uint32_t index = 0; index < model->feature_count; index++) {
        int32_t value = features[index] - model->feature_centres[index];
        uint64_t product = (uint64_t)(uint32_t)pron_abs(value) * model->input_multiplier;
        int32_t size = (int32_t)((product + half) >> model->input_shift);
        row[index] =
            pron_to_int8(value < 0 ? -size : size, (pron_int8_range){model->input_zero, INT8_MIN});
    }
}

/* The taps of a layer's next row, side by side; those beyond either end of the audio are zeros. */
static void gather_window(pron_network *network, uint32_t index) {
    const pron_layer *layer = &network->model->layers[index];
    const ring *input = &network->tensors[index];
    uint32_t width = pron_tensor_width(network->model, index);
    uint32_t row = input[1].count * layer->stride - layer->past; /* wraps before the start */
    int8_t *next = network->window;
    for (uint32_t tap = 0; tap < layer->taps; tap++, row += layer->dilation, next += width) {
        if (row < input->count)
            memcpy(next, ring_row(input, row), width);
        else
            memset(next, pron_tensor_zero(network->model, index), width);
    }
    while (next != network->window + network->filters[index].input_count)
        *next++ = 0;
}

static const int8_t *run_layer(pron_network *network, uint32_t index) {
    const pron_network_kernels *kernels = network->model->kernels;
    const pron_layer *layer = &network->model->layers[index];
    ring *output = &network->tensors[index + 1];
    int8_t *row = ring_row(output, output->count);
    gather_window(network, index);
    kernels->convolve(&network->filters[index], network->window, network->scratch, row);
    if (layer->residual)
        kernels->add(&layer->sum, ring_row(&network->tensors[layer->residual], output->count),
                     output->row_size, row);
    output->count++;
    return row;
}

static bool owes_row(const pron_network *network, uint32_t index, uint32_t rows_ahead) {
    const ring *input = &network->tensors[index];
    return input[1].count * network->model->layers[index].stride + rows_ahead < input->count;
}

/* Carries a new row of `tensor` as far as it goes. */
static const int8_t *propagate(pron_network *network, uint32_t tensor, const int8_t *row) {
    for (uint32_t index = tensor; index < network->model->layer_count; index++) {
        if (!owes_row(network, index, look_ahead(&network->model->layers[index])))
            return NULL;
        row = run_layer(network, index);
    }
    return row;
}

const int8_t *pron_network_push(pron_network *network, const int16_t *features) {
    int8_t *row = ring_row(network->tensors, network->tensors->count++);
    quantize_features(network->model, features, row);
    return propagate(network, 0, row);
}

const int8_t *pron_network_flush(pron_network *network) {
    for (uint32_t index = 0; index < network->model->layer_count; index++) {
        while (owes_row(network, index, 0)) {
            const int8_t *logits = propagate(network, index + 1, run_layer(network, index));
            if (logits)
                return logits;
        }
    }
    return NULL;
}

#endif
