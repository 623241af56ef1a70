/* A streaming transformer with 4-bit weights (XFMR). Two convolutions, the stem, turn frames into
 * steps, and a block of steps at a time goes through the layers. */
#ifndef PRON_ACOUSTIC_TRANSFORMER_H
#define PRON_ACOUSTIC_TRANSFORMER_H

#include "acoustic/transformer_model.h"

typedef struct pron_transformer pron_transformer;

pron_transformer *pron_transformer_create(const pron_transformer_model *model, pron_arena *arena);
/* These give the next step's logits in Q16, or NULL. */
const int32_t *pron_transformer_push(pron_transformer *transformer, const int16_t *features);
const int32_t *pron_transformer_flush(pron_transformer *transformer);

#endif
