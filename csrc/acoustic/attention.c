#include "acoustic/attention.h"

#include "base/memory.h"

#if PRON_HAS_TRANSFORMER

#define HEAD_WIDTH PRON_CHUNK
/* The product of a query and a key stays under 2^30, and is their logit in Q15 once divided by 8.
 */
#define MOST_KEY_Q6 4095

pron_attention pron_attention_create(const pron_transformer_model *model, pron_arena *arena) {
    const pron_transformer_shape *shape = model->shape;
    const uint32_t slots = pron_chunks_for(shape->past + shape->block) * PRON_CHUNK;
    pron_attention attention = {.model = model, .slot_count = slots};
    attention.keys_q6 = PRON_TAKE_LINES(arena, int16_t, slots * shape->width);
    attention.values_q9 = PRON_TAKE_LINES(arena, int16_t, slots * shape->width);
    attention.logits_q15 = PRON_TAKE_LINES(arena, int32_t, slots);
    attention.shares_q15 = PRON_TAKE_LINES(arena, int16_t, slots);
    attention.slot_shares_q15 = PRON_TAKE_LINES(arena, int16_t, slots);
    if (attention.values_q9) /* empty slots are read too, with a share of 0 */
        memset(attention.values_q9, 0, slots * shape->width * sizeof(int16_t));
    return attention;
}

void pron_attention_remember(pron_attention *self, const int32_t *row) {
    const pron_row_kernels *kernels = self->model->kernels->rows;
    const size_t width = self->model->shape->width, slot = self->step_count++ % self->slot_count;
    for (size_t first = 0; first < width; first += HEAD_WIDTH) {
        int16_t *key_q6 = self->keys_q6 + first * self->slot_count + slot * HEAD_WIDTH;
        kernels->shorten(row + width + first, HEAD_WIDTH, 10, MOST_KEY_Q6, key_q6);
        int16_t value_q9[HEAD_WIDTH];
        kernels->shorten(row + 2 * width + first, HEAD_WIDTH, 7, INT16_MAX, value_q9);
        int16_t *column = self->values_q9 + first * self->slot_count +
                          slot / PRON_CHUNK * PRON_CHUNK * HEAD_WIDTH + slot % PRON_CHUNK;
        for (size_t channel = 0; channel < HEAD_WIDTH; channel++)
            column[channel * PRON_CHUNK] = value_q9[channel];
    }
}

/* The steps that are seen, as they lie in the ring: some up to its end, and the rest from 0. */
typedef struct seen_slots {
    uint32_t first, to_the_end, count;
} seen_slots;

static void attend_with_head(const pron_attention *self, size_t head, seen_slots seen,
                             const int32_t *biases_q15, int32_t *query) {
    const pron_transformer_kernels *kernels = self->model->kernels;
    const int16_t *keys_q6 = self->keys_q6 + head * self->slot_count * HEAD_WIDTH;
    const int16_t *values_q9 = self->values_q9 + head * self->slot_count * HEAD_WIDTH;
    const uint32_t rest = seen.count - seen.to_the_end;
    int16_t query_q6[HEAD_WIDTH];
    kernels->rows->shorten(query, HEAD_WIDTH, 10, MOST_KEY_Q6, query_q6);
    memcpy(self->logits_q15, biases_q15, seen.count * sizeof *biases_q15);
    kernels->add_dots(keys_q6 + seen.first * HEAD_WIDTH, query_q6, seen.to_the_end,
                      self->logits_q15);
    kernels->add_dots(keys_q6, query_q6, rest, self->logits_q15 + seen.to_the_end);
    kernels->rows->softmax(self->logits_q15, seen.count, self->shares_q15);
    memcpy(self->slot_shares_q15 + seen.first, self->shares_q15, seen.to_the_end * sizeof(int16_t));
    memcpy(self->slot_shares_q15, self->shares_q15 + seen.to_the_end, rest * sizeof(int16_t));
    memset(query, 0, HEAD_WIDTH * sizeof *query);
    for (size_t slot = 0; slot < self->slot_count; slot += PRON_CHUNK)
        kernels->add_dots(values_q9 + slot * HEAD_WIDTH, self->slot_shares_q15 + slot, HEAD_WIDTH,
                          query);
}

void pron_attend(const pron_attention *self, const int32_t *distance_biases_q15, uint32_t first,
                 uint32_t count, int32_t *rows) {
    const pron_transformer_shape *shape = self->model->shape;
    seen_slots seen = {first % self->slot_count, 0, self->step_count - first};
    seen.to_the_end =
        (uint32_t)pron_min((int32_t)seen.count, (int32_t)(self->slot_count - seen.first));
    memset(self->slot_shares_q15, 0, self->slot_count * sizeof(int16_t));
    for (size_t head = 0; head < shape->width / HEAD_WIDTH; head++) {
        const int32_t *own_q15 = distance_biases_q15 + head * pron_distance_count(shape);
        for (uint32_t row = 0; row < count; row++) {
            uint32_t furthest = seen.count - count + row;
            attend_with_head(self, head, seen,
                             own_q15 + (shape->past + shape->block - 1 - furthest),
                             rows + row * 3 * shape->width + head * HEAD_WIDTH);
        }
    }
}

#endif
