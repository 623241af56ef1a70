#include "acoustic/stem.h"

#include "base/memory.h"

#if PRON_HAS_TRANSFORMER

#define QUARTER_TURN 16384

static uint32_t input_count_of(const pron_transformer_shape *shape) {
    return pron_chunks_for(PRON_STEM_TAPS * shape->feature_count) * PRON_CHUNK;
}

pron_stem pron_stem_create(const pron_transformer_model *model, pron_arena *arena) {
    const uint32_t input_count = input_count_of(model->shape);
    const uint32_t tap_count = PRON_STEM_TAPS * model->shape->width;
    pron_stem stem = {.model = model};
    stem.frames_q7 = PRON_TAKE_LINES(arena, int16_t, input_count);
    stem.taps_q16 = PRON_TAKE_LINES(arena, int32_t, tap_count);
    if (stem.frames_q7) {
        memset(stem.frames_q7, 0, input_count * sizeof *stem.frames_q7);
        memset(stem.taps_q16, 0, tap_count * sizeof *stem.taps_q16);
    }
    return stem;
}

static void shift_in(pron_stem *stem, const int16_t *features) {
    const uint32_t count = stem->model->shape->feature_count;
    pron_drop_front(stem->frames_q7, count * sizeof *features, 1, PRON_STEM_TAPS);
    int16_t *newest_q7 = stem->frames_q7 + (PRON_STEM_TAPS - 1) * count;
    for (uint32_t i = 0; i < count; i++) {
        int32_t centred_q7 = features ? features[i] - stem->model->feature_means_q7[i] : 0;
        newest_q7[i] = (int16_t)pron_clamp(centred_q7, -PRON_MOST_CENTRED_FEATURE_Q7,
                                           PRON_MOST_CENTRED_FEATURE_Q7);
    }
}

static void convolve_frames(const pron_stem *stem, int32_t *row) {
    const pron_transformer_model *model = stem->model;
    const uint32_t width = model->shape->width;
    memset(row, 0, width * sizeof *row);
    for (size_t input = 0; input < input_count_of(model->shape); input += PRON_CHUNK)
        model->kernels->add_dots(model->first_weights + input * width, stem->frames_q7 + input,
                                 width, row);
    model->kernels->rows->rescale(&model->first_outputs, (pron_row_scale){1, 16 - 7}, width, row);
    model->kernels->rows->gelu(width, row);
}

/* A frame completes the row of the frame before it. An odd row is its step's last tap, and the next
 * step's first. */
const int32_t *pron_stem_push(pron_stem *stem, const int16_t *features) {
    const uint32_t width = stem->model->shape->width, frame = stem->frame_count++;
    int32_t *middle = stem->taps_q16 + width, *last = middle + width;
    shift_in(stem, features);
    if (frame == 0)
        return NULL;
    if (frame % 2) {
        memcpy(stem->taps_q16, last, width * sizeof *last);
        convolve_frames(stem, middle);
        return NULL;
    }
    convolve_frames(stem, last);
    return stem->taps_q16;
}

/* A fitted quintic, within 0.0002. */
static int32_t sine_q16(uint32_t turn_q16) {
    int32_t x_q14 =
        QUARTER_TURN - pron_abs((int32_t)(turn_q16 % (2 * QUARTER_TURN)) - QUARTER_TURN);
    int32_t square_q14 = x_q14 * x_q14 >> 14;
    int32_t slope_q15 = 51460 - ((21060 - (2373 * square_q14 >> 14)) * square_q14 >> 14);
    int32_t size_q16 = slope_q15 * x_q14 >> 13;
    return turn_q16 & 2 * QUARTER_TURN ? -size_q16 : size_q16;
}

void pron_position_row(const pron_transformer_model *model, uint32_t step, int32_t *row_q16) {
    const size_t half = model->shape->width / 2;
    for (size_t i = 0; i < half; i++) {
        uint32_t turn_q16 = (uint16_t)step * (uint32_t)model->position_rates[i];
        row_q16[i] = sine_q16(turn_q16);
        row_q16[half + i] = sine_q16(turn_q16 + QUARTER_TURN);
    }
}

#endif
