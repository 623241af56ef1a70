/* The transformer's way in: its first convolution, a frame at a time, and the steps' positions. */
#ifndef PRON_ACOUSTIC_STEM_H
#define PRON_ACOUSTIC_STEM_H

#include "acoustic/transformer_model.h"

typedef struct pron_stem {
    const pron_transformer_model *model;
    int16_t *frames_q7; /* the last three, side by side */
    int32_t *taps_q16;  /* the first convolution's rows for one step */
    uint32_t frame_count;
} pron_stem;

pron_stem pron_stem_create(const pron_transformer_model *model, pron_arena *arena);
/* NULL, or the three rows that the second convolution reads for the next step. Beyond the end of
 * the audio, `features` is NULL. */
const int32_t *pron_stem_push(pron_stem *stem, const int16_t *features);
/* Sines, and then cosines. */
void pron_position_row(const pron_transformer_model *model, uint32_t step, int32_t *row_q16);

#endif
