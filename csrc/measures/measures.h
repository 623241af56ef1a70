/* The classic sentence measures, which a request may ask for. PRON_NO_MEASURES compiles them out.
 */
#ifndef PRON_MEASURES_MEASURES_H
#define PRON_MEASURES_MEASURES_H

#include "align/alignment.h"
#include "base/arena.h"
#include "frontend/frame.h"
#include "measures/mappers.h"
#include "measures/natives.h"
#include "text/script.h"

typedef struct pron_measure_model {
    pron_natives natives;
    pron_mappers mappers;
} pron_measure_model;

typedef struct pron_measure_input {
    const pron_inventory *inventory;
    const pron_hmm_set *hmms;
    const pron_script *script;
    const char *text;
    const pron_trellis *trellis;
    const pron_alignment *alignment;
    const pron_track *track;
    const int16_t *cepstra;    /* PRON_CEPSTRA a frame */
    const uint8_t *recognised; /* the free phone loop's output; silences are passed over */
    uint32_t recognised_count;
    uint32_t step_us;
} pron_measure_input;

typedef struct pron_measure_work pron_measure_work;

/* True if the sections are absent too: the measures that need them are then PRON_NO_MEASURE. */
bool pron_measures_open(pron_measure_model *model, const pron_container *pack,
                        const pron_inventory *inventory);
/* NULL while the arena counts. */
pron_measure_work *pron_measures_create(pron_arena *arena, uint32_t max_segments,
                                        uint32_t max_steps);
const pron_measures *pron_measures_compute(const pron_measure_model *model, pron_measure_work *work,
                                           const pron_measure_input *input);
void pron_gop_forms(const pron_measure_model *model, const pron_gop_token *tokens, size_t count,
                    pron_normalised_gop *forms);

#endif
