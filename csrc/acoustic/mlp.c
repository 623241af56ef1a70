#include "acoustic/mlp.h"

#include "arch/long_dot.h"
#include "base/fixed.h"

enum { LINEAR, RELU, SIGMOID };

typedef struct layer_header {
    uint16_t inputs, outputs, activation, weight_bits;
} layer_header;

typedef struct layer {
    const layer_header *header;
    const int32_t *bias_q10;
    const int16_t *weights;
} layer;

static bool read_layer(pron_reader *reader, layer *out) {
    out->header = PRON_READ(reader, layer_header, 1);
    if (!out->header)
        return false;
    out->bias_q10 = PRON_READ(reader, int32_t, out->header->outputs);
    out->weights = PRON_READ(reader, int16_t, (uint64_t)out->header->outputs * out->header->inputs);
    return !reader->failed;
}

bool pron_mlp_open(pron_mlp *mlp, pron_reader *reader) {
    uint32_t count = pron_read_u32(reader);
    if (count < 1 || count > 8)
        return false;
    mlp->layers = *reader;
    mlp->layer_count = (uint16_t)count;
    for (uint32_t i = 0; i < count; i++) {
        layer next;
        if (!read_layer(reader, &next))
            return false;
        const layer_header *header = next.header;
        if (header->inputs > PRON_MLP_MAX_INPUTS || header->outputs > PRON_MLP_MAX_WIDTH ||
            header->activation > SIGMOID || header->weight_bits > 30 ||
            (i > 0 && header->inputs != mlp->output_count))
            return false;
        if (i == 0)
            mlp->input_count = header->inputs;
        mlp->output_count = header->outputs;
    }
    return true;
}

static void run_layer(const layer *self, const int16_t *input_q10, int16_t *output_q10) {
    const layer_header *header = self->header;
    const int16_t *row = self->weights;
    for (uint32_t out = 0; out < header->outputs; out++, row += header->inputs) {
        int64_t sum = pron_long_dot(row, input_q10, header->inputs);
        int32_t value_q10 =
            pron_saturate16(pron_round_shift(sum, header->weight_bits) + self->bias_q10[out]);
        if (header->activation == RELU)
            value_q10 = pron_max(value_q10, 0);
        else if (header->activation == SIGMOID)
            value_q10 = (pron_sigmoid_q16(value_q10 * 64) + 32) >> 6;
        output_q10[out] = (int16_t)value_q10;
    }
}

void pron_mlp_run(const pron_mlp *mlp, const int16_t *input_q10, int16_t *output_q10) {
    int16_t hidden_q10[2][PRON_MLP_MAX_WIDTH];
    pron_reader reader = mlp->layers;
    layer next;
    for (uint32_t i = 0; i < mlp->layer_count && read_layer(&reader, &next); i++) {
        int16_t *target_q10 = i + 1 == mlp->layer_count ? output_q10 : hidden_q10[i & 1];
        run_layer(&next, input_q10, target_q10);
        input_q10 = target_q10;
    }
}
