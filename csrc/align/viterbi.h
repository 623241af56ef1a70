/* Viterbi costs of models over a fixed span of steps, for comparing rivals. */
#ifndef PRON_ALIGN_VITERBI_H
#define PRON_ALIGN_VITERBI_H

#include "align/trellis.h"

#define PRON_UNREACHED (1 << 30) /* leaves space to add any recording's costs */

/* Steps [start, end) seen as `length` steps: some are repeated, so that long models fit too. */
typedef struct pron_stretch {
    uint32_t start, end, length;
} pron_stretch;

static inline pron_stretch pron_stretch_to(uint32_t start, uint32_t end, uint32_t shortest) {
    return (pron_stretch){start, end, end - start > shortest ? end - start : shortest};
}

/* Runs one model over the span and returns the cost of leaving it at the end. Item t of `before`
 * and `after` is the cost of having used t + 1 steps; they may be the same array. With no `before`
 * the model starts the span; `after` may be NULL. */
int32_t pron_viterbi_pass(const pron_trellis *trellis, pron_hmm hmm, pron_stretch span,
                          const int32_t *before, int32_t *after);
/* The other way: item t is the cost of entering the model at step t and leaving it at the end. */
void pron_viterbi_back(const pron_trellis *trellis, pron_hmm hmm, pron_stretch span, int32_t *from);

#endif
