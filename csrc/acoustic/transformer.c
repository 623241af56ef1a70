/* A block of steps goes through every layer together, so that the weights are read once for them
 * all. Steps that a delayed layer holds back wait in the residual stream for the next block. */
#include "acoustic/transformer.h"

#include "acoustic/attention.h"
#include "acoustic/stem.h"
#include "base/memory.h"

#if PRON_HAS_TRANSFORMER

typedef struct running_layer {
    pron_transformer_layer weights;
    pron_attention attention;
} running_layer;

struct pron_transformer {
    const pron_transformer_model *model;
    pron_stem stem;
    running_layer *layers;
    int32_t *residual; /* from step `finished` on */
    int8_t *inputs;    /* of the next product */
    pron_row_scale scales[PRON_MOST_ROWS];
    int32_t *outputs; /* of the last product, which between blocks is the logits */
    int32_t *spare_row;
    void *scratch;
    uint32_t frame_count;
    /* Counts of steps: out of the stem, in the residual stream, and through the last layer. */
    uint32_t arrived, entered, finished;
    uint32_t block_end; /* before any delay; beyond the last step while flushing */
    uint32_t logit_rows, logit_rows_given;
};

pron_transformer *pron_transformer_create(const pron_transformer_model *model, pron_arena *arena) {
    const pron_transformer_shape *shape = model->shape;
    const uint32_t most_inputs =
        (uint32_t)pron_max(3 * (int32_t)shape->width, (int32_t)shape->hidden_width);
    const uint32_t most_outputs =
        (uint32_t)pron_max((int32_t)most_inputs, (int32_t)model->output.matrix.output_count);
    pron_transformer *self = PRON_TAKE(arena, pron_transformer, 1);
    pron_transformer fresh = {.model = model, .block_end = shape->block};
    fresh.stem = pron_stem_create(model, arena);
    fresh.layers = PRON_TAKE(arena, running_layer, shape->layer_count);
    fresh.residual = PRON_TAKE_LINES(arena, int32_t, (shape->block + model->lag) * shape->width);
    fresh.inputs = PRON_TAKE_LINES(arena, int8_t, PRON_MOST_ROWS * most_inputs);
    fresh.outputs = PRON_TAKE_LINES(arena, int32_t, PRON_MOST_ROWS * most_outputs);
    fresh.spare_row = PRON_TAKE_LINES(arena, int32_t, shape->width);
    fresh.scratch = PRON_TAKE_LINES(arena, uint8_t, PRON_PRODUCT_SCRATCH_PER_INPUT * most_inputs);
    pron_reader reader = model->layers;
    for (uint32_t index = 0; index < shape->layer_count; index++) {
        pron_attention attention = pron_attention_create(model, arena);
        if (self)
            fresh.layers[index] =
                (running_layer){pron_transformer_read_layer(shape, &reader), attention};
    }
    if (self) {
        memset(fresh.inputs, 0, PRON_MOST_ROWS * most_inputs);
        *self = fresh;
    }
    return self;
}

static int32_t *residual_row(const pron_transformer *self, uint32_t step) {
    return self->residual + (size_t)(step - self->finished) * self->model->shape->width;
}

static void set_input(pron_transformer *self, uint32_t row, const int32_t *values, uint32_t count) {
    self->scales[row] =
        self->model->kernels->rows->quantize(values, count, self->inputs + row * PRON_CHUNK);
}

static void set_normalised_inputs(pron_transformer *self, const pron_norm *norm, uint32_t first,
                                  uint32_t count) {
    const uint32_t width = self->model->shape->width;
    for (uint32_t row = 0; row < count; row++) {
        self->model->kernels->rows->normalise(norm, residual_row(self, first + row), width,
                                              self->spare_row);
        set_input(self, row, self->spare_row, width);
    }
}

static void multiply(pron_transformer *self, const pron_linear *linear, uint32_t count) {
    self->model->kernels->multiply(&linear->matrix, self->inputs, count, self->scratch,
                                   self->outputs);
}

/* Once for each row of a product, just before it is used, while it is in the nearest cache. */
static int32_t *take_output(pron_transformer *self, const pron_linear *linear, uint32_t row) {
    const uint32_t count = linear->matrix.output_count;
    int32_t *values = self->outputs + (size_t)row * count;
    self->model->kernels->rows->rescale(&linear->outputs, self->scales[row], count, values);
    return values;
}

static void add_product(pron_transformer *self, const pron_linear *linear, uint32_t first,
                        uint32_t count) {
    multiply(self, linear, count);
    for (uint32_t row = 0; row < count; row++)
        self->model->kernels->rows->accumulate(take_output(self, linear, row),
                                               self->model->shape->width,
                                               residual_row(self, first + row));
}

static void enter_steps(pron_transformer *self) {
    const pron_transformer_model *model = self->model;
    const uint32_t count = self->arrived - self->entered, width = model->shape->width;
    multiply(self, &model->second, count);
    for (uint32_t row = 0; row < count; row++, self->entered++) {
        int32_t *values = take_output(self, &model->second, row);
        model->kernels->rows->gelu(width, values);
        pron_position_row(model, self->entered, residual_row(self, self->entered));
        model->kernels->rows->accumulate(values, width, residual_row(self, self->entered));
    }
}

static void attend(pron_transformer *self, running_layer *layer, uint32_t first_seen,
                   uint32_t first, uint32_t count) {
    const pron_transformer_layer *weights = &layer->weights;
    const uint32_t width = self->model->shape->width;
    set_normalised_inputs(self, &weights->attention_norm, first, count);
    multiply(self, &weights->qkv, count);
    for (uint32_t row = 0; row < count; row++)
        pron_attention_remember(&layer->attention, take_output(self, &weights->qkv, row));
    pron_attend(&layer->attention, weights->distance_biases_q15, first_seen, count, self->outputs);
    for (uint32_t row = 0; row < count; row++) {
        set_input(self, row, self->outputs + row * 3 * width, width);
        self->scales[row].exponent -= 24 - 16;
    }
    add_product(self, &weights->attention_out, first, count);
}

static void feed_forward(pron_transformer *self, const pron_transformer_layer *weights,
                         uint32_t first, uint32_t count) {
    const uint32_t hidden_width = self->model->shape->hidden_width;
    set_normalised_inputs(self, &weights->feed_norm, first, count);
    multiply(self, &weights->widen, count);
    for (uint32_t row = 0; row < count; row++) {
        int32_t *values = take_output(self, &weights->widen, row);
        self->model->kernels->rows->gelu(hidden_width, values);
        set_input(self, row, values, hidden_width);
    }
    add_product(self, &weights->narrow, first, count);
}

static void finish_steps(pron_transformer *self, uint32_t count) {
    const pron_transformer_model *model = self->model;
    set_normalised_inputs(self, &model->final_norm, self->finished, count);
    multiply(self, &model->output, count);
    for (uint32_t row = 0; row < count; row++)
        take_output(self, &model->output, row);
    self->logit_rows = count;
    self->logit_rows_given = 0;
    pron_drop_front(self->residual, model->shape->width * sizeof *self->residual, count,
                    self->entered - self->finished);
    self->finished += count;
}

static void run_block(pron_transformer *self) {
    const pron_transformer_shape *shape = self->model->shape;
    if (self->arrived > self->entered)
        enter_steps(self);
    int32_t end = (int32_t)self->block_end, count = 0;
    for (running_layer *layer = self->layers; layer != self->layers + shape->layer_count; layer++) {
        const uint32_t first = layer->attention.step_count;
        end -= (int32_t)layer->weights.delay;
        count = pron_min(end, (int32_t)self->entered) - (int32_t)first;
        if (count <= 0)
            continue;
        int32_t first_seen = pron_max(end - (int32_t)(shape->block + shape->past), 0);
        attend(self, layer, (uint32_t)first_seen, first, (uint32_t)count);
        feed_forward(self, &layer->weights, first, (uint32_t)count);
    }
    if (count > 0)
        finish_steps(self, (uint32_t)count);
    self->block_end += shape->block;
}

static void take_frame(pron_transformer *self, const int16_t *features) {
    const int32_t *taps = pron_stem_push(&self->stem, features);
    if (taps)
        set_input(self, self->arrived++ - self->entered, taps,
                  PRON_STEM_TAPS * self->model->shape->width);
}

static const int32_t *next_step(pron_transformer *self) {
    if (self->logit_rows_given == self->logit_rows)
        return NULL;
    return self->outputs + self->logit_rows_given++ * self->model->output.matrix.output_count;
}

/* One step a frame empties a block before the next one runs. */
const int32_t *pron_transformer_push(pron_transformer *self, const int16_t *features) {
    self->frame_count++;
    take_frame(self, features);
    if (self->arrived == self->block_end)
        run_block(self);
    return next_step(self);
}

const int32_t *pron_transformer_flush(pron_transformer *self) {
    while (self->arrived * PRON_TRANSFORMER_FRAMES_PER_STEP < self->frame_count)
        take_frame(self, NULL);
    while (self->logit_rows_given == self->logit_rows && self->finished < self->arrived)
        run_block(self);
    return next_step(self);
}

#endif
