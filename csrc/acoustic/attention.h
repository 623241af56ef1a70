/* One layer's attention, over a ring of the keys and values that a block can see. */
#ifndef PRON_ACOUSTIC_ATTENTION_H
#define PRON_ACOUSTIC_ATTENTION_H

#include "acoustic/transformer_model.h"

typedef struct pron_attention {
    const pron_transformer_model *model;
    int16_t *keys_q6;   /* [head][slot][channel] */
    int16_t *values_q9; /* [head][slot / 64][channel][slot % 64] */
    int32_t *logits_q15;
    int16_t *shares_q15, *slot_shares_q15;
    uint32_t slot_count, step_count;
} pron_attention;

pron_attention pron_attention_create(const pron_transformer_model *model, pron_arena *arena);
/* Keeps the next step's key and value. A row is its query, its key and its value, in Q16. */
void pron_attention_remember(pron_attention *attention, const int32_t *row);
/* Each of the last `count` steps attends to all from step `first` on. Its query is replaced by its
 * mix of their values, in Q24. */
void pron_attend(const pron_attention *attention, const int32_t *distance_biases_q15,
                 uint32_t first, uint32_t count, int32_t *rows);

#endif
