/* The transformer as it lies in the pack. What opens can overflow nothing while it runs. */
#ifndef PRON_ACOUSTIC_TRANSFORMER_MODEL_H
#define PRON_ACOUSTIC_TRANSFORMER_MODEL_H

#include "arch/transformer_kernels.h"
#include "base/arena.h"
#include "base/reader.h"

#define PRON_TRANSFORMER_FRAMES_PER_STEP 2
#define PRON_STEM_TAPS 3
#define PRON_MOST_CENTRED_FEATURE_Q7 8191

typedef struct pron_transformer_shape {
    uint32_t feature_count, width, hidden_width, layer_count, output_count, tone_count;
    uint32_t block, past; /* a step sees its own block, and this many steps before that */
} pron_transformer_shape;

typedef struct pron_linear {
    pron_matrix matrix;
    pron_output_scales outputs;
} pron_linear;

typedef struct pron_transformer_layer {
    uint32_t delay; /* how many steps its blocks end before those of the layer below */
    pron_norm attention_norm, feed_norm;
    pron_linear qkv, attention_out, widen, narrow;
    const int32_t *distance_biases_q15; /* [head][key - query + past + block - 1] */
} pron_transformer_layer;

typedef struct pron_transformer_model {
    const pron_transformer_kernels *kernels;
    const pron_transformer_shape *shape;
    const int16_t *feature_means_q7;
    const int16_t *first_weights; /* [input / 64][output][input % 64] */
    pron_output_scales first_outputs;
    pron_linear second, output;
    const uint16_t *position_rates;
    pron_norm final_norm;
    pron_reader layers;
    uint32_t lag; /* all the layers' delays */
} pron_transformer_model;

bool pron_transformer_open(pron_transformer_model *model, pron_reader section,
                           uint32_t feature_count, bool simd);
/* The next layer of a reader that started as `model->layers`. */
pron_transformer_layer pron_transformer_read_layer(const pron_transformer_shape *shape,
                                                   pron_reader *layers);

/* Vectors are loaded fastest from memory that starts a cache line. */
static inline void *pron_take_lines(pron_arena *arena, size_t size) {
    uint8_t *memory = pron_arena_take(arena, size + 56, 1);
    return memory ? memory + (0 - (uintptr_t)memory) % 64 : NULL;
}

#define PRON_TAKE_LINES(arena, type, count) ((type *)pron_take_lines(arena, (count) * sizeof(type)))

static inline uint32_t pron_chunks_for(uint32_t count) {
    return (count + PRON_CHUNK - 1) / PRON_CHUNK;
}

static inline uint32_t pron_distance_count(const pron_transformer_shape *shape) {
    return shape->past + 2 * shape->block - 1;
}

#endif
