/* A small perceptron with 16-bit weights, for the models that run once a phone or a syllable. */
#ifndef PRON_ACOUSTIC_MLP_H
#define PRON_ACOUSTIC_MLP_H

#include "base/reader.h"

#define PRON_MLP_MAX_INPUTS 512
#define PRON_MLP_MAX_WIDTH 128 /* of every layer's output */

typedef struct pron_mlp {
    pron_reader layers;
    uint16_t layer_count, input_count, output_count;
} pron_mlp;

/* Reads one perceptron and moves the reader past it. */
bool pron_mlp_open(pron_mlp *mlp, pron_reader *reader);
/* Values saturate at +-32. */
void pron_mlp_run(const pron_mlp *mlp, const int16_t *input_q10, int16_t *output_q10);

#endif
